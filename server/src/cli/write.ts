import fs from "node:fs";
import path from "node:path";
import { STOP_SIGNALS } from "../project/child-process.ts";
import { decode, encode, encodingOf } from "../project/disk-text.ts";
import type { FileChange } from "../project/file-change.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { shown } from "./selection.ts";

const holdOff = (): void => {};

/** Writes every change or none. Files are written in place, which keeps their mode, their links and their encoding. */
export function writeAll(changes: readonly FileChange[]): void {
  const originals = changes.map(original);
  const undo: (() => void)[] = [];
  // With a listener, a signal waits until this synchronous work is over.
  for (const signal of STOP_SIGNALS) process.on(signal, holdOff);
  try {
    changes.forEach(({ path: file, after }, index) => {
      const bytes = originals[index];
      const folder = fs.mkdirSync(path.dirname(file), { recursive: true });
      undo.push(() =>
        bytes ? fs.writeFileSync(file, bytes) : fs.rmSync(folder ?? file, { recursive: true, force: true }),
      );
      fs.writeFileSync(file, encode(after, bytes ? encodingOf(bytes) : "utf-8"));
    });
  } catch (error) {
    const failures = undo.toReversed().flatMap((step) => failureOf(step) ?? []);
    throw new UserError(
      `${messageOf(error)}. ${failures.length === 0 ? "Nothing was changed." : `Undoing it failed too: ${failures.join("; ")}`}`,
    );
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, holdOff);
  }
}

function failureOf(step: () => void): string | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function original({ path: file, before }: FileChange): Buffer | undefined {
  const bytes = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  if ((bytes && decode(bytes)) !== before)
    throw new UserError(`${shown(file)} changed while FP Lantern was running. Nothing was changed.`);
  if (bytes && !(fs.statSync(file).mode & 0o200))
    throw new UserError(`${shown(file)} is read-only. Nothing was changed.`);
  return bytes;
}
