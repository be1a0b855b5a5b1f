import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Value, ValueId } from "../../server/src/tracing/format.ts";
import { preview } from "../../server/src/tracing/preview.ts";

interface Props {
  readonly values: readonly Value[];
  readonly id: ValueId;
  readonly name?: string;
  /** The value to compare with, so that what differs is marked. -1 if it has no counterpart. */
  readonly against: ValueId | undefined;
  readonly depth: number;
}

export function ValueTree({ values, id, name, against, depth }: Props): VNode {
  const value = values[id];
  const other = values[against ?? -1];
  const differs = against !== undefined && against !== id;
  const [isOpen, setOpen] = useState(depth === 0 || (differs && other !== undefined && depth < 3));
  const key = name !== undefined && <span class="key">{name}: </span>;
  if (!value || !("entries" in value) || (value.entries.length === 0 && !value.omitted)) {
    return (
      <div class={differs ? "leaf changed" : "leaf"}>
        {key}
        <span class={value?.kind}>{preview(values, id, Infinity)}</span>
      </div>
    );
  }
  const counterparts = other && "entries" in other ? new Map(other.entries) : undefined;
  const size = value.entries.length + (value.omitted ?? 0);
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary class={differs && !(isOpen && counterparts) ? "changed" : ""}>
        {key}
        <span class="note">
          {isOpen ? value.label || (value.kind === "list" ? `Array(${size})` : "Object") : preview(values, id, 60)}
        </span>
      </summary>
      {isOpen &&
        value.entries.map(([field, child], index) => (
          <ValueTree
            key={index}
            values={values}
            id={child}
            name={field}
            against={counterparts && (counterparts.get(field) ?? -1)}
            depth={depth + 1}
          />
        ))}
      {isOpen && value.omitted && <div class="leaf note">{value.omitted} more, not recorded</div>}
    </details>
  );
}
