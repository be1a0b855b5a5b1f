// Asks the tracing process for files, with their hooks.
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import { append } from "./append.ts";
import { SOURCES_DESCRIPTOR, type SourceAnswer, type SourceRequest } from "./contract.ts";

/** Taken now, before a test can mock it. */
const { readSync } = fs;

export function sourceOf(request: SourceRequest): string {
  append(SOURCES_DESCRIPTOR, `${JSON.stringify(request)}\n`);
  const pieces: Buffer[] = [];
  while (pieces.at(-1)?.at(-1) !== 10) {
    const piece = Buffer.allocUnsafe(2 ** 16);
    const size = readSync(SOURCES_DESCRIPTOR, piece, 0, piece.length, null);
    if (size === 0) throw new Error("FP Lantern has gone.");
    pieces.push(piece.subarray(0, size));
  }
  const answer = JSON.parse(Buffer.concat(pieces).toString()) as SourceAnswer;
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
