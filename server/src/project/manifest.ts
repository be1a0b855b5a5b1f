import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { peekText } from "./disk-text.ts";
import { onDisk } from "./still-disk.ts";
import { UserError } from "./user-error.ts";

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
  return file ? onDisk(`manifest ${file}`, () => fieldsOf(parse(peekText(file) ?? ""))) : {};
}

/** A JSON object that may have comments. Any fault is an error that names its line. */
export function readJson(file: string): Json {
  const text = peekText(file);
  if (text === undefined) throw new UserError(`${file} cannot be read.`);
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    const fault = printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    throw new UserError(`${file} is not valid JSON: ${fault} on line ${line}.`);
  }
  if (json !== undefined && fieldsOf(json) !== json) throw new UserError(`${file} must hold a JSON object.`);
  return fieldsOf(json);
}
