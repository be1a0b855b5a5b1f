import type { Value, ValueId } from "./format.ts";

/** A value on one line of about `room` characters. */
export function preview(values: readonly Value[], id: ValueId, room: number): string {
  const value = values[id];
  if (!value) return "?";
  if (!("entries" in value)) {
    const text = value.text.length > Math.max(room, 12) ? `${value.text.slice(0, Math.max(room, 12))}…` : value.text;
    return value.kind === "string" ? JSON.stringify(text) : text;
  }
  const parts: string[] = [];
  let left = room - value.label.length - 4;
  for (const [key, child] of value.entries) {
    if (left <= 0) break;
    const name = value.kind === "list" ? "" : `${key}: `;
    const part = name + preview(values, child, left - name.length);
    parts.push(part);
    left -= part.length + 2;
  }
  if (parts.length < value.entries.length || value.omitted) parts.push("…");
  const inside = parts.join(", ");
  const body = value.kind === "list" ? `[${inside}]` : inside ? `{ ${inside} }` : "{}";
  return value.label ? `${value.label} ${body}` : body;
}
