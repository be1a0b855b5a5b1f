// Gives the traced process each file that it asks for, with its hooks. A socket outlasts the wrappers of a test script,
// which pass on no descriptor but the first three.
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import readline from "node:readline";
import { normalize } from "../project/paths.ts";
import { messageOf } from "../project/user-error.ts";
import type { SourceAnswer, SourceRequest } from "./recorder/contract.ts";

export interface SourceServer extends Disposable {
  readonly address: string;
}

/** `folder` is one that only this user can enter. */
export async function serveSources(
  folder: string,
  textOf: (request: SourceRequest) => Promise<string>,
): Promise<SourceServer> {
  const answer = async (line: string): Promise<SourceAnswer> => {
    try {
      const request = JSON.parse(line) as SourceRequest;
      return { text: await textOf({ ...request, file: normalize(request.file) }) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
  const server = net.createServer((socket) => {
    // A process may ask for several files at once, and tells the answers apart by their order.
    let last: Promise<unknown> = Promise.resolve();
    readline
      .createInterface(socket.unref().on("error", () => {}))
      .on("error", () => {})
      .on("line", (line) => (last = last.then(async () => socket.write(`${JSON.stringify(await answer(line))}\n`))));
  });
  const address = process.platform === "win32" ? `\\\\.\\pipe\\${path.basename(folder)}` : path.join(folder, "s");
  await once(server.listen(address), "listening");
  return { address, [Symbol.dispose]: () => void server.close() };
}
