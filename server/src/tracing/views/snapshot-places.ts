// A snapshot is text, so a part of the actual value is taken for wrong if the snapshot has no line that prints it.
import type { ValueId } from "../format.ts";
import { isGroup, keyAt, type Values } from "../reader/values.ts";

const MAX_PARTS = 2000;

export interface Stray {
  readonly path: readonly string[];
  readonly id: ValueId;
  readonly holder: ValueId;
}

/** Only the lists and plain objects in it are searched: a serializer may print any other in its own way. */
export function straysOf(values: Values, actual: ValueId, snapshot: string): Stray[] {
  const lines = new Set(snapshot.split("\n").map((line) => line.trim().replace(/,$/, "")));
  const strays: Stray[] = [];
  let room = MAX_PARTS;
  const visit = (holder: ValueId, path: readonly string[]): void => {
    const group = values.get(holder);
    if (!isGroup(group) || group.label !== "" || group.kind === "map") return;
    for (const [index, id] of group.items.entries()) {
      if (room-- <= 0) return;
      const [value, key] = [values.get(id), keyAt(group, index)];
      if (isGroup(value)) visit(id, [...path, key]);
      else if (value.kind !== "note" && !/["\\\n]|\(masked\)/.test(value.text)) {
        const text = value.kind === "string" ? `"${value.text}"` : value.text;
        if (!lines.has(group.keys ? `"${key}": ${text}` : text)) strays.push({ path: [...path, key], id, holder });
      }
    }
  };
  visit(actual, []);
  return strays;
}
