import type { CodeLens } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { spanOf } from "../analysis/syntax.ts";
import { runsIn } from "../explain/runs.ts";
import { traceableTestsIn } from "../explain/traceable-tests.ts";
import type { Source } from "../project/workspace.ts";
import { TRACE_COMMAND, type TraceTarget } from "./protocol.ts";
import { rangeOf } from "./session.ts";

/** "Trace" stands above each test. In any other file, it stands above each `.run`. */
export function traceLenses(source: Source, document: TextDocument): CodeLens[] {
  const { uri } = document;
  const lens = (range: CodeLens["range"], target: TraceTarget): CodeLens => ({
    range,
    command: { title: "Trace", command: TRACE_COMMAND, arguments: [target] },
  });
  const tests = traceableTestsIn(source);
  if (tests.length > 0)
    return tests.map(({ call, pattern }) => lens(rangeOf(document, spanOf(call.expression)), { uri, test: pattern }));
  return runsIn(source).map((span) => {
    const range = rangeOf(document, span);
    return lens(range, { uri, at: { line: range.start.line + 1, column: range.start.character + 1 } });
  });
}
