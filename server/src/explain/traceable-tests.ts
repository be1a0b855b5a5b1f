import { reachesText } from "../analysis/reachable.ts";
import { testsIn, type TestCall } from "../analysis/tests.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { runnerOf } from "../tracing/runners/index.ts";

const HAS_STEPS =
  /["'](fp-ts|effect|neverthrow|@fp-lantern\/runtime)(\/[^"']*)?["']|[sS]tate\b[^()]*,\s*action\b|\b(createSlice|createReducer|combineReducers|useReducer)\b/;

/** The file's tests, if it has a runner and its imports lead to code that has steps. */
export function traceableTestsIn(source: Source): TestCall[] {
  const { file } = source;
  const tests = testsIn(file);
  if (tests.length === 0 || !runnerOf(file.fileName, file.text)) return [];
  return reachesText(source, (text) => HAS_STEPS.test(text) || isRuntimeText(text)) ? tests : [];
}
