import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { sourceLater, sourceOf } from "../sources.ts";
import { framesAbove } from "../stack-sites.ts";

/**
 * Gives the runner's transformer each of the project's files with its hooks, in place of what is on disk. So the runner's
 * own settings, aliases and mocks all hold. Any other reader, such as a test, gets the file as it is.
 */
export function serveSourcesTo(transformer: RegExp): void {
  const isServed = (file: unknown, reader: (...args: never[]) => unknown): file is string => {
    if (!isProjectFile(file)) return false;
    const [caller] = framesAbove(reader);
    return transformer.test(`${caller?.getFunctionName()} ${caller?.getFileName()}`.replaceAll("\\", "/"));
  };
  const like = (real: string | Buffer, text: string): string | Buffer =>
    typeof real === "string" ? text : Buffer.from(text);
  const [{ readFileSync }, { readFile }] = [fs, fs.promises];
  function readNow(this: unknown, ...args: Parameters<typeof readFileSync>): string | Buffer {
    const [[file], real] = [args, readFileSync.apply(this, args)];
    return isServed(file, readNow) ? like(real, sourceOf({ file })) : real;
  }
  function readLater(this: unknown, ...args: Parameters<typeof readFile>): Promise<string | Buffer> {
    const [[file], real] = [args, readFile.apply(this, args)];
    return isServed(file, readLater) ? real.then(async (text) => like(text, await sourceLater(file))) : real;
  }
  Object.assign(fs, { readFileSync: readNow });
  Object.assign(fs.promises, { readFile: readLater });
  syncBuiltinESMExports();
}

export function isProjectFile(file: unknown): file is string {
  return typeof file === "string" && /(?<!\.d)\.[cm]?[jt]sx?$/.test(file) && !/[\\/]node_modules[\\/]/.test(file);
}
