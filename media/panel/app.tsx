import type { VNode } from "preact";
import { counted } from "../../server/src/tracing/views/counted.ts";
import type { Summary } from "../../server/src/tracing/views/queries.ts";
import { Icon, IconButton, Notice } from "./controls.tsx";
import { Debugger } from "./debugger.tsx";
import { host } from "./host.ts";
import type { Action, View } from "./messages.ts";

const act = (action: Action) => (): void => host.postMessage({ type: "act", action });

export function App({ view }: { view: View }): VNode {
  const { trace, error, activity } = view;
  const summary = trace?.summary;
  return (
    <>
      <Header view={view} />
      <div class="notices">
        {error && <Notice icon="error">{error}</Notice>}
        {summary && <Notices summary={summary} />}
      </div>
      {trace && trace.summary.runs > 0 ? (
        <Debugger key={trace.id} trace={trace.id} subject={view.subject} summary={trace.summary} />
      ) : (
        <div class="empty">
          {!error && !activity && summary?.ending.outcome !== "failed" && <Welcome view={view} />}
        </div>
      )}
      {summary?.output && (
        <details class="output" open={summary.ending.outcome === "failed" && summary.runs === 0}>
          <summary>Program output</summary>
          <pre tabIndex={0}>
            {summary.command && `Ran ${summary.command}.\n`}
            {summary.output}
          </pre>
        </details>
      )}
    </>
  );
}

function Header({ view: { name, isLive, tracesOnSave, trace, activity } }: { view: View }): VNode {
  const status = !activity
    ? trace && `${trace.summary.tests ?? counted(trace.summary.runs, "run")}, ${counted(trace.summary.steps, "step")}`
    : activity.kind === "running"
      ? `Running… ${activity.steps > 0 ? counted(activity.steps, "step") : ""}`
      : "Reading…";
  return (
    <header>
      <h1>{name}</h1>
      {activity && <Icon name="loading codicon-modifier-spin" />}
      <span class="status" role="status" aria-busy={activity !== undefined}>
        {status}
      </span>
      {activity?.kind === "running" ? (
        <button type="button" onClick={act("stop")}>
          <Icon name="debug-stop" />
          Stop
        </button>
      ) : (
        <IconButton
          icon="refresh"
          label={isLive ? "Trace again" : "Read the file again"}
          isDisabled={!name}
          onClick={act("refresh")}
        />
      )}
      {isLive && (
        <IconButton icon="save" label="Re-trace on save" isPressed={tracesOnSave} onClick={act("toggleOnSave")} />
      )}
      <IconButton icon="export" label="Export" isDisabled={!trace} onClick={act("export")} />
    </header>
  );
}

function Notices({ summary: { ending, notices, runs, first } }: { summary: Summary }): VNode {
  return (
    <>
      {ending.message && <Notice icon={ending.outcome === "failed" ? "error" : "warning"}>{ending.message}</Notice>}
      {notices.map((notice, index) => (
        <Notice key={index} icon="warning">
          {notice}
        </Notice>
      ))}
      {runs > 0 && first === undefined && ending.outcome === "finished" && (
        <Notice icon="info">
          This run was not reached, so the file's other runs are shown. Call the function that holds it from the top of
          the file, or use Trace the Program at the Cursor.
        </Notice>
      )}
    </>
  );
}

function Welcome({ view: { trace, isLive } }: { view: View }): VNode {
  return (
    <>
      <h2>{trace ? "Nothing that has steps was run" : "There is no trace yet"}</h2>
      {trace && isLive && <p>Tracing runs the file from top to bottom, and records each run that it reaches.</p>}
      <ul>
        <li>
          Click <b>Trace</b> above a Vitest or Jest test.
        </li>
        <li>
          Or click <b>Trace</b> above a <code>.run(…)</code> that the top level of its file leads to.
        </li>
        <li>
          Or put the cursor in a program, and use <b>FP Lantern: Trace the Program at the Cursor</b>. It asks for the
          state or environment.
        </li>
      </ul>
    </>
  );
}
