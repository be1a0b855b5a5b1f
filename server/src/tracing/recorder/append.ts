import fs from "node:fs";

/** Taken now, before a test can mock it. */
const { writeSync } = fs;

/** Writes all of the text, though one call may write only a part. */
export function append(descriptor: number, text: string): void {
  let written = writeSync(descriptor, text);
  if (written === Buffer.byteLength(text)) return;
  const bytes = Buffer.from(text);
  while (written < bytes.length) written += writeSync(descriptor, bytes, written);
}
