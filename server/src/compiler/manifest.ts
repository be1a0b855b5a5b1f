import { parse } from "jsonc-parser";
import { peekText } from "./disk-text.ts";

export type Json = Readonly<Record<string, unknown>>;

/** The value if it is a JSON object, else an empty one. */
export function fieldsOf(value: unknown): Json {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Json) : {};
}

/** Every string in a JSON value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** A package.json, as far as it can be read. */
export function readManifest(file: string | undefined): Json {
  return fieldsOf(file && parse(peekText(file) ?? ""));
}
