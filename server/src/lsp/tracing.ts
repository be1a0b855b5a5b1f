import { programAt, programNamed, runOf } from "../explain/programs.ts";
import { STOP_SIGNALS } from "../project/child-process.ts";
import { copyTrace, exportChromeTrace } from "../tracing/export.ts";
import { usersNode } from "../tracing/node.ts";
import { recordTrace } from "../tracing/run.ts";
import { TRACE_PROGRESS, type Handle, type TraceProgress } from "./protocol.ts";
import { pathOf, type Session } from "./session.ts";

const PROGRESS_PAUSE_MS = 200;

export function serveTracing(session: Session, handle: Handle): void {
  const { connection, workspace, traces } = session;

  handle("fpLantern/programAt", async ({ uri, offset }) =>
    workspace.use(() => programAt(workspace.source(pathOf(uri)), offset)),
  );

  handle("fpLantern/trace", async ({ uri, trace, run, test }, token) => {
    const stop = new AbortController();
    token.onCancellationRequested(() => stop.abort());
    const { trace: settings, nodePath } = await session.settings(uri);
    if (token.isCancellationRequested) stop.abort();
    const file = pathOf(uri);
    // A program is found again by its name, since it may have moved since it was first traced.
    const added =
      run &&
      runOf(
        workspace.use(() => programNamed(workspace.source(file), run.name)),
        run.answers,
      );
    let steps = 0;
    const reporting = setInterval(
      () => void connection.sendNotification(TRACE_PROGRESS, { trace, steps } satisfies TraceProgress),
      PROGRESS_PAUSE_MS,
    );
    // Exiting by this path also ends what the program has started outside its process group.
    const exit = (): never => process.exit(1);
    for (const signal of STOP_SIGNALS) process.once(signal, exit);
    try {
      const order = {
        entry: { file, run: added, test },
        node: usersNode(nodePath),
        traceFile: pathOf(trace),
        settings,
        stop: stop.signal,
        onProgress: (count: number) => void (steps = count),
      };
      traces.recorded(order.traceFile, await recordTrace(order, workspace));
      return added ? { line: added.site.line, column: added.site.column } : null;
    } finally {
      clearInterval(reporting);
      for (const signal of STOP_SIGNALS) process.off(signal, exit);
    }
  });

  handle("fpLantern/askTrace", async ({ trace, query }) => (await traces.viewer(pathOf(trace))).answer(query));

  handle("fpLantern/exportTrace", async ({ trace, to, format }) => {
    if (format === "fptrace") await copyTrace(pathOf(trace), pathOf(to));
    else await exportChromeTrace((await traces.viewer(pathOf(trace))).trace, pathOf(to));
    return null;
  });

  handle("fpLantern/closeTrace", async ({ trace }) => {
    traces.close(pathOf(trace));
    return null;
  });
}
