import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Run, Trace } from "../../server/src/tracing/format.ts";
import { Details } from "./details.tsx";
import { host, type Selection } from "./host.ts";
import type { View } from "./messages.ts";
import { placeOf, siteOfRow } from "./rows.ts";
import { StepList } from "./step-list.tsx";

/** A menu of more runs than this would be of no use, and slow. */
const MAX_RUNS_LISTED = 500;

export function App({ view }: { view: View }): VNode {
  if (view.kind === "trace") return <TraceView view={view} />;
  return (
    <>
      <Toolbar view={view}>{view.name}</Toolbar>
      {view.kind === "running" ? (
        <Notice icon="loading codicon-modifier-spin">Running…</Notice>
      ) : (
        <Notice icon="error">{view.message}</Notice>
      )}
    </>
  );
}

function Toolbar({ view, children }: { view: View; children: ComponentChildren }): VNode {
  const [type, icon, label] =
    view.kind === "running"
      ? (["stop", "debug-stop", "Stop"] as const)
      : (["rerun", "refresh", "Trace again"] as const);
  return (
    <header>
      <div class="subject">{children}</div>
      {view.canRerun && (
        <button type="button" onClick={() => host.postMessage({ type })}>
          <span class={`codicon codicon-${icon}`} aria-hidden="true" />
          {label}
        </button>
      )}
    </header>
  );
}

function Notice({ icon, children }: { icon: string; children: ComponentChildren }): VNode {
  return (
    <p class="notice" role={icon === "error" ? "alert" : "status"}>
      <span class={`codicon codicon-${icon}`} aria-hidden="true" />
      <span>{children}</span>
    </p>
  );
}

function TraceView({ view }: { view: View & { kind: "trace" } }): VNode {
  const { id, trace } = view;
  const kept = host.getState();
  const [selection, setSelection] = useState<Selection>(
    kept?.id === id ? kept : { id, run: Math.max(view.run, 0), row: 0 },
  );
  const select = (run: number, row: number): void => {
    host.setState({ id, run, row });
    setSelection({ id, run, row });
    const site = siteOfRow(trace.runs[run], row);
    if (site !== undefined) host.postMessage({ type: "reveal", site });
  };
  const run = trace.runs[selection.run];
  const { ending } = trace;
  const listed = [...trace.runs.entries()].filter(([index]) => index < MAX_RUNS_LISTED || index === view.run);

  return (
    <>
      <Toolbar view={view}>
        {trace.runs.length > 1 ? (
          <select
            aria-label="Run"
            value={selection.run}
            onChange={(event) => select(Number(event.currentTarget.value), 0)}
          >
            {listed.map(([index, one]) => (
              <option
                key={index}
                value={index}
              >{`Run ${index + 1} of ${trace.runs.length}: ${titleOf(one, trace)}`}</option>
            ))}
          </select>
        ) : run ? (
          titleOf(run, trace)
        ) : (
          view.name
        )}
      </Toolbar>
      {ending.message && <Notice icon={ending.outcome === "failed" ? "error" : "warning"}>{ending.message}</Notice>}
      {trace.notices.map((notice) => (
        <Notice key={notice} icon="warning">
          {notice}
        </Notice>
      ))}
      {listed.length < trace.runs.length && (
        <Notice icon="warning">The menu lists the first {MAX_RUNS_LISTED} runs.</Notice>
      )}
      {(view.run < 0 || !run) && ending.outcome === "finished" && (
        <Notice icon="info">
          {view.run < 0 ? "This run was not reached." : "No Reader, State or Writer program was run."} Tracing runs the
          file from top to bottom, so call the function that holds the run from there.
        </Notice>
      )}
      {run && (
        <div class="run">
          <StepList
            key={selection.run}
            trace={trace}
            run={run}
            selected={selection.row}
            onSelect={(row) => select(selection.run, row)}
          />
          <Details trace={trace} run={run} row={selection.row} />
        </div>
      )}
      {trace.output && (
        <details class="output" open={ending.outcome === "failed"}>
          <summary>Program output</summary>
          <pre>{trace.output}</pre>
        </details>
      )}
    </>
  );
}

function titleOf(run: Run, trace: Trace): string {
  return `${run.kind} at ${placeOf(trace, run.site)}, ${run.steps.length} ${run.steps.length === 1 ? "step" : "steps"}`;
}
