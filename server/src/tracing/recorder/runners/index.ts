// What the recorder must know of each test runner, from inside its processes.
import type { RunnerId } from "../contract.ts";
import { serveSourcesTo } from "./reading.ts";
import { serveTsJest } from "./ts-jest.ts";

export interface RunnerSide {
  /** Called in the process that transforms the files. */
  prepare(): void;
  /** Whether the tests run in that process too. */
  readonly runsTestsItself: boolean;
  /** A global that only the tests' own global object has. */
  readonly mark: PropertyKey;
  /** The name of the test that is running, from the value of that. */
  currentTest(marked: unknown): unknown;
}

const field = (owner: unknown, ...path: PropertyKey[]): unknown =>
  path.reduce(
    (value: unknown, key) => (Object(value) === value ? Reflect.get(value as object, key) : undefined),
    owner,
  );

export const RUNNER_SIDES: Readonly<Record<RunnerId, RunnerSide>> = {
  vitest: {
    // Its cache of modules must see the same text, or a later run would be given the hooks.
    prepare: () =>
      serveSourcesTo(/^(loadAndTransform|\w*\.?readFileConcurrently) .*\/node_modules\/[\w-]*vite[\w-]*\//),
    runsTestsItself: false,
    mark: "__vitest_worker__",
    currentTest(worker) {
      const task = field(worker, "current");
      return field(task, "type") === "test" ? field(task, "name") : undefined;
    },
  },
  jest: {
    prepare() {
      serveSourcesTo(/\/node_modules\/(jest-runtime|@jest\/transform)\//);
      serveTsJest();
    },
    runsTestsItself: true,
    mark: Symbol.for("$$jest-matchers-object"),
    currentTest: (matchers) => field(matchers, "state", "currentTestName"),
  },
};
