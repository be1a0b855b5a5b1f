import type { ValueId } from "../format.ts";
import { isGroup, keyAt, type Group, type Values } from "../reader/values.ts";
import { counted } from "./counted.ts";

const SHORTEST_TEXT = 12;

export function cut(text: string, room: number): string {
  return text.length > room ? `${text.slice(0, room).toWellFormed()}…` : text;
}

/** A value on one line of about `room` characters. */
export function preview(values: Values, id: ValueId, room: number): string {
  const value = values.get(id);
  if (!isGroup(value)) {
    const text = cut(value.text, Math.max(room, SHORTEST_TEXT));
    const rest = value.omitted && text === value.text ? `… (${counted(value.omitted, "more character")})` : "";
    return (value.kind === "string" ? JSON.stringify(text) : text) + rest;
  }
  const parts: string[] = [];
  const label = cut(value.label, 60);
  let left = room - label.length - 4;
  for (const [index, child] of value.items.entries()) {
    if (left <= 0) break;
    const name = value.kind === "list" ? "" : cut(keyAt(value, index), 40) + (value.kind === "map" ? " => " : ": ");
    const part = name + preview(values, child, left - name.length);
    parts.push(part);
    left -= part.length + 2;
  }
  if (parts.length < value.items.length || value.omitted) parts.push("…");
  const inside = parts.join(", ");
  const body = value.kind === "list" ? `[${inside}]` : inside ? `{ ${inside} }` : "{}";
  return label ? `${label} ${body}` : body;
}

export function headingOf({ kind, label, items, omitted }: Group): string {
  const name = cut(label, 60) || (kind === "list" ? "Array" : "Object");
  const heading = kind === "object" ? name : `${name}(${items.length + omitted})`;
  return omitted ? `${heading}, ${omitted.toLocaleString("en-US")} not recorded` : heading;
}

/** As it would be written in code: `items[2].name`. */
export function pathText(path: readonly string[]): string {
  const parts = path.map((key) =>
    /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(key)
      ? `.${key}`
      : /^(\d+|".*")$/.test(key)
        ? `[${key}]`
        : `[${JSON.stringify(key)}]`,
  );
  return cut(parts.join("").replace(/^\./, ""), 200) || "state";
}
