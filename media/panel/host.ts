import type { FromPanel } from "./messages.ts";

/** What is selected in which trace. The editor keeps it while the panel is hidden. */
export interface Selection {
  readonly id: string;
  readonly run: number;
  readonly row: number;
}

interface Host {
  postMessage(message: FromPanel): void;
  getState(): Selection | undefined;
  setState(selection: Selection): void;
}

declare function acquireVsCodeApi(): Host;

export const host: Host = acquireVsCodeApi();
