import type { Listing, Path, Queries, Query } from "../../server/src/tracing/views/queries.ts";
import type { FromPanel, ToPanel } from "./messages.ts";

/** Where the user is in a trace. The editor keeps it while the panel is hidden, and across a reload. */
export interface Position {
  readonly subject: string;
  readonly row: number;
  readonly listing: Listing;
  readonly pins: readonly Path[];
}

interface Host {
  postMessage(message: FromPanel): void;
  getState(): Position | undefined;
  setState(position: Position): void;
}

declare function acquireVsCodeApi(): Host;

export const host: Host = acquireVsCodeApi();

/** Gives a function that stops listening. */
export function listen(hear: (message: ToPanel) => void): () => void {
  const listener = ({ data }: MessageEvent<ToPanel>): void => hear(data);
  window.addEventListener("message", listener);
  return () => window.removeEventListener("message", listener);
}

export type Answer<Q extends Query> = Queries[Q["kind"]]["result"];

const waiting = new Map<number, PromiseWithResolvers<unknown>>();
// A page that was just rebuilt may still get the answers that the one before it asked for.
let tickets = Date.now();

listen((message) => {
  if (message.type !== "answer") return;
  const asker = waiting.get(message.ticket);
  waiting.delete(message.ticket);
  if (message.error === undefined) asker?.resolve(message.result);
  else asker?.reject(new Error(message.error));
});

export function ask<Q extends Query>(trace: string, query: Q): Promise<Answer<Q>> {
  const asker = Promise.withResolvers<unknown>();
  waiting.set(++tickets, asker);
  host.postMessage({ type: "ask", trace, ticket: tickets, query });
  return asker.promise as Promise<Answer<Q>>;
}
