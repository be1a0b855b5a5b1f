import { importsIn, testsIn, type TestCall } from "../analysis/tests.ts";
import type { Source } from "../project/workspace.ts";
import { runnerOf } from "../tracing/runners/index.ts";

/** The file's tests, if it has a runner that can be traced. */
export function traceableTestsIn({ file }: Source): TestCall[] {
  const tests = testsIn(file);
  return tests.length > 0 && runnerOf(file.fileName, importsIn(file)) ? tests : [];
}
