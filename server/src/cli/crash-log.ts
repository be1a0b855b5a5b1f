import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Crash } from "../project/crashes.ts";
import { safeText } from "./safe-text.ts";

/** Keeps the compiler's stacks off the terminal. */
export class CrashLog {
  /** It is made at the first crash. */
  file: string | undefined;
  private readonly tell: (message: string) => void;

  constructor(tell: (message: string) => void) {
    this.tell = tell;
  }

  readonly record = ({ details, message }: Crash): void => {
    this.file ??= path.join(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-")), "compiler-crash.log");
    fs.appendFileSync(this.file, `${details}\n\n`);
    if (message) this.tell(safeText(`${message} The stack is in ${this.file}`));
  };
}
