import type { VNode } from "preact";
import type { Run, Trace, ValueId } from "../../server/src/tracing/format.ts";
import { siteOfRow } from "./rows.ts";
import { ValueTree } from "./value-tree.tsx";

const MAX_LOG_SHOWN = 200;

interface Field {
  readonly label: string;
  readonly ids: readonly (ValueId | undefined)[];
  readonly against?: ValueId | undefined;
}

/** All that is known at the selected row. */
export function Details({ trace, run, row }: { trace: Trace; run: Run; row: number }): VNode {
  const code = trace.sites[siteOfRow(run, row) ?? -1]?.code;
  return (
    <div class="details" role="region" aria-label="Selected step">
      {code && <code class="source">{code}</code>}
      <div class="fields">
        {fieldsOf(run, row)
          .filter(({ ids }) => ids[0] !== undefined)
          .map(({ label, ids, against }) => (
            <section key={`${row} ${label}`} aria-label={label}>
              <h2>{label}</h2>
              {ids.map(
                (id, index) =>
                  id !== undefined && (
                    <ValueTree
                      key={index}
                      values={trace.values}
                      id={id}
                      against={against}
                      depth={ids.length > 1 ? 1 : 0}
                    />
                  ),
              )}
            </section>
          ))}
      </div>
    </div>
  );
}

function fieldsOf({ steps, result, environment, state }: Run, row: number): Field[] {
  const step = steps[row];
  if (step) {
    return [
      { label: "Gives", ids: [step.value] },
      { label: "Log entry", ids: [step.entry] },
      { label: "State before", ids: [step.before], against: step.after },
      { label: "State after", ids: [step.after], against: step.before },
      { label: "Environment", ids: [step.environment] },
    ];
  }
  const log = steps.flatMap(({ entry }) => entry ?? []);
  return [
    { label: result?.ended === "threw" ? "Threw" : result?.ended ? "Failed with" : "Result", ids: [result?.value] },
    {
      label: log.length > MAX_LOG_SHOWN ? `Log, last ${MAX_LOG_SHOWN} of ${log.length}` : "Log",
      ids: log.slice(-MAX_LOG_SHOWN),
    },
    { label: "First state", ids: [state], against: result?.state },
    { label: "Final state", ids: [result?.state], against: state },
    { label: "Environment", ids: [environment] },
  ];
}
