import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { cell, kindOf, NONE, siteOf, type Trace } from "./reader/trace.ts";
import { changesState, isFailure, laneOf, textOf, titleOf } from "./views/row-text.ts";

const PIECE = 1 << 16;

/** Writes beside the file first, so that a failure leaves what was there. */
async function replaceFile(file: string, write: (draft: string) => Promise<unknown>): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  try {
    await write(draft);
    await fs.promises.rename(draft, file);
  } finally {
    await fs.promises.rm(draft, { force: true });
  }
}

export function copyTrace(from: string, file: string): Promise<void> {
  return replaceFile(file, (draft) => fs.promises.copyFile(from, draft));
}

/** Chrome's trace-event JSON, which Perfetto opens. */
export function exportChromeTrace(trace: Trace, file: string): Promise<void> {
  return replaceFile(file, (draft) =>
    pipeline(Readable.from(inPieces(chromeText(trace))), fs.createWriteStream(draft)),
  );
}

/** Joins short texts, since a stream is slow with a million of them. */
export function* inPieces(texts: Iterable<string>): Generator<string> {
  let piece = "";
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

function* chromeText(trace: Trace): Generator<string> {
  let lead = '{"traceEvents":[\n';
  for (const event of chromeEvents(trace)) {
    yield lead + JSON.stringify({ pid: 1, ...event });
    lead = ",\n";
  }
  yield "\n]}\n";
}

/** Slices on a track must nest, so each async run has a track of its own. */
function* chromeEvents(trace: Trace): Generator<object> {
  const { rows, runs, values } = trace;
  yield { ph: "M", name: "process_name", args: { name: path.basename(trace.entry) } };
  yield { ph: "M", name: "thread_name", tid: 1, args: { name: "Synchronous runs" } };
  const tracks: number[] = [];
  for (const [index, run] of runs.entries()) {
    const tid = run.isAsync ? index + 2 : (tracks[run.parent ?? NONE] ?? 1);
    tracks.push(tid);
    if (run.isAsync)
      yield { ph: "M", name: "thread_name", tid, args: { name: `Run ${index + 1}: ${titleOf(trace, run.row)}` } };
  }
  for (let row = 0; row < rows.count; row++) {
    const [kind, run, site] = [kindOf(trace, row), cell(rows.run, row), siteOf(trace, row)];
    if (kind === "result") continue;
    const tid = tracks[run] ?? 1;
    const [ts, finish] = [cell(rows.start, row), cell(rows.finish, row)];
    const args = {
      value: textOf(trace, row),
      at: site && `${site.file}:${site.line}`,
      failed: isFailure(trace, row) || undefined,
    };
    yield { ph: "X", name: titleOf(trace, row), cat: laneOf(trace, row) ?? kind, tid, ts, dur: finish - ts, args };
    const state = changesState(trace, row) ? values.held[cell(rows.after, row)] : undefined;
    if (typeof state === "number") yield { ph: "C", name: `Run ${run + 1}`, ts: finish, args: { state } };
  }
}
