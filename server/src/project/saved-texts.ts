import fs from "node:fs";
import { peekText } from "./disk-text.ts";
import { onDisk } from "./still-disk.ts";

/** The texts of files on disk. A search for callers reads them all, and asking whether one has changed costs far less. */
export class SavedTexts {
  private readonly known = new Map<string, { readonly stamp: string; readonly text: string | undefined }>();

  get(file: string): string | undefined {
    return onDisk(`text ${file}`, () => {
      const stamp = stampOf(file);
      const earlier = this.known.get(file);
      if (stamp !== undefined && earlier?.stamp === stamp) return earlier.text;
      const text = peekText(file);
      if (stamp !== undefined) this.known.set(file, { stamp, text });
      return text;
    });
  }

  clear(): void {
    this.known.clear();
  }
}

/** A file system's clock ticks slowly, so a file that was written a moment ago may change again with no sign. */
const SETTLING_MS = 2000;

function stampOf(file: string): string | undefined {
  try {
    const { ctimeMs, size, ino } = fs.statSync(file);
    return Date.now() - ctimeMs < SETTLING_MS ? undefined : `${ctimeMs} ${size} ${ino}`;
  } catch {
    return undefined;
  }
}
