import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Details, LogPage } from "../../server/src/tracing/views/queries.ts";
import { Section } from "./controls.tsx";
import { useNavigator } from "./navigator.ts";
import { ValueTree } from "./value-tree.tsx";

/** The log so far, with the selected row's entries marked. */
export function Log({ run, log }: { run: number; log: NonNullable<Details["log"]> }): VNode {
  const navigator = useNavigator();
  const [earlier, setEarlier] = useState<LogPage>({ from: log.from, entries: [] });
  const showEarlier = (): Promise<void> =>
    navigator.ask({ kind: "log", run, to: earlier.from }).then(
      ({ from, entries }) => setEarlier({ from, entries: [...entries, ...earlier.entries] }),
      (error: unknown) => navigator.report(error),
    );
  return (
    <Section title="Log">
      {log.length === 0 && <span class="note">Nothing yet</span>}
      {earlier.from > 0 && (
        <button type="button" class="link" onClick={showEarlier}>
          … {earlier.from.toLocaleString("en-US")} earlier
        </button>
      )}
      {[...earlier.entries, ...log.entries].map((part, index) => (
        <ValueTree
          key={part.key}
          root={`log ${part.key}`}
          part={earlier.from + index >= log.marked ? { ...part, change: "added" } : part}
        />
      ))}
    </Section>
  );
}
