import fs from "node:fs";
import { UserError } from "./user-error.ts";

export type Encoding = "utf-8" | "utf-8 with mark" | "utf-16le" | "utf-16be";

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf-8 with mark" : "utf-8";
}

/** The text without its byte-order mark, or `undefined` if writing it back would not give the same bytes. */
export function decode(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder(encodingOf(bytes).replace(" with mark", ""), { fatal: true }).decode(bytes);
    // UTF-16 without a mark is also valid UTF-8, with a NUL beside every letter.
    return text.slice(0, 2).includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-8 with mark") return Buffer.from(`\ufeff${text}`);
  const bytes = Buffer.from(`\ufeff${text}`, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}

export const UNKNOWN_ENCODING = "is neither UTF-8 nor UTF-16 with a byte-order mark. Save it as UTF-8.";

export function readText(file: string): string {
  const text = decode(fs.readFileSync(file));
  if (text === undefined) throw new UserError(`${file} ${UNKNOWN_ENCODING}`);
  return text;
}

/** For searching and for configuration, where a stray byte does no harm. `undefined` if it cannot be read. */
export function peekText(file: string): string | undefined {
  try {
    const bytes = fs.readFileSync(file);
    return decode(bytes) ?? bytes.toString("latin1");
  } catch {
    return undefined;
  }
}
