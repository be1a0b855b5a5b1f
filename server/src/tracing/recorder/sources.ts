// Asks the tracing process for files, with their hooks.
import Module, { createRequire } from "node:module";
import net from "node:net";
import readline from "node:readline";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import type { SourceAnswer, SourceRequest } from "./contract.ts";

const GONE = JSON.stringify({ error: "FP Lantern has gone." } satisfies SourceAnswer);

/** A socket cannot be read synchronously. So a thread talks to it, while this one waits. */
const RELAY = `
  const { address, port, signal } = require("node:worker_threads").workerData;
  const answer = (line) => { port.postMessage(line); Atomics.store(signal, 0, 1); Atomics.notify(signal, 0); };
  const gone = () => answer('${GONE}');
  const socket = require("node:net").connect(address).on("close", gone);
  require("node:readline").createInterface(socket).on("line", answer).on("error", () => {});
  port.on("message", (line) => (socket.destroyed ? gone() : socket.write(line + "\\n")));`;

let address = "";
let relay: { readonly port: MessagePort; readonly signal: Int32Array } | undefined;

export function askForSourcesAt(given: string): void {
  address = given;
}

function startRelay(): NonNullable<typeof relay> {
  const { port1, port2: port } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const options = { eval: true, env: {}, execArgv: [], workerData: { address, port, signal }, transferList: [port] };
  new Worker(RELAY, options).unref();
  return { port: port1, signal };
}

export function sourceOf(request: SourceRequest): string {
  const { port, signal } = (relay ??= startRelay());
  Atomics.store(signal, 0, 0);
  port.postMessage(JSON.stringify(request));
  // The wake-up that belongs to the answer before may still be on its way.
  while (Atomics.load(signal, 0) === 0) Atomics.wait(signal, 0, 0);
  return textIn(String(receiveMessageOnPort(port)?.message));
}

let socket: net.Socket | undefined;
/** Answers come in the order of their requests. */
const waiting: ((line: string) => void)[] = [];

/** For a reader that can do other work while the file gets its hooks. */
export async function sourceLater(file: string): Promise<string> {
  if (!socket) {
    socket = net.connect(address).on("close", () => waiting.splice(0).forEach((hear) => hear(GONE)));
    readline
      .createInterface(socket)
      .on("error", () => {})
      .on("line", (line) => waiting.shift()?.(line));
  }
  if (socket.destroyed) return textIn(GONE);
  socket.ref().write(`${JSON.stringify({ file } satisfies SourceRequest)}\n`);
  const line = await new Promise<string>((hear) => waiting.push(hear));
  if (waiting.length === 0) socket.unref();
  return textIn(line);
}

function textIn(line: string): string {
  const answer = JSON.parse(line) as SourceAnswer;
  if ("error" in answer) throw new Error(answer.error);
  return answer.text;
}

/** A file's own `require`, for names that the bundler could not follow. It loads TypeScript too. */
export function ownRequire(file: string): NodeJS.Require {
  const loaders = Reflect.get(Module, "_extensions") as Record<string, (module: object, name: string) => void>;
  for (const ending of [".ts", ".cts", ".tsx"]) {
    loaders[ending] ??= (module, name) =>
      (module as { _compile(text: string, name: string): void })._compile(
        sourceOf({ file: name, isCompiled: true }),
        name,
      );
  }
  return createRequire(file);
}
