// What came of a test file's run, from the JSON that Jest and Vitest both write.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { fieldsOf, readManifest } from "../../project/manifest.ts";
import { UserError } from "../../project/user-error.ts";
import type { Ending, Site, VerdictLine } from "../format.ts";
import { counted } from "../views/counted.ts";
import { HOW_TO_NAME_A_COMMAND } from "./index.ts";

const MAX_MESSAGE = 2000;
const STACK_FRAME = /^\s+at /;

export interface TestResult {
  readonly title: string;
  /** With those of its suites. */
  readonly name: string;
  readonly status: unknown;
  /** The first error, with its stack. */
  readonly failure: string;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const hasRun = ({ status }: TestResult): boolean => status === "passed" || status === "failed";

export function readResults(resultsFile: string): TestResult[] {
  return listOf(readManifest(resultsFile).testResults)
    .flatMap((file) => listOf(fieldsOf(file).assertionResults).map(fieldsOf))
    .map(({ title, ancestorTitles, status, failureMessages }) => ({
      title: String(title),
      name: [...listOf(ancestorTitles).filter(Boolean), title].join(" > "),
      status,
      failure: stripVTControlCharacters(String(listOf(failureMessages)[0] ?? "")),
    }));
}

/** `text` is that of the test file. */
export function verdictsOf(
  results: readonly TestResult[],
  file: string,
  text: string,
  masked: (text: string) => string,
): VerdictLine[] {
  const code = text.split("\n");
  const siteIn = (frames: readonly string[]): Site | undefined => {
    const frame = frames.find((one) => one.includes(`${path.basename(file)}:`));
    const line = Number(/:(\d+):\d+\)?$/.exec(frame ?? "")?.[1]);
    const own = code[line - 1];
    return own === undefined ? undefined : { file, line, column: 1, code: masked(own).trim().slice(0, 300) };
  };
  return results.filter(hasRun).map(({ name, status, failure }) => {
    if (status === "passed") return { type: "verdict", test: masked(name), passed: true };
    const lines = failure.split("\n");
    const message = masked(lines.filter((line) => !STACK_FRAME.test(line)).join("\n")).trim();
    const at = siteIn(lines.filter((line) => STACK_FRAME.test(line)));
    return { type: "verdict", test: masked(name), passed: false, message: message.slice(0, MAX_MESSAGE), at };
  });
}

/** What the results say, where that is more than the exit code does. It throws if no test has that name. */
export function endingOfTests(tests: readonly TestResult[], hasPattern: boolean, exit: Ending): Ending {
  if (exit.outcome === "stopped") return exit;
  const ran = tests.filter(hasRun);
  const [first, ...others] = ran.filter(({ status }) => status === "failed");
  if (first) {
    const more = others.length > 0 ? `, and so did ${others.length} more of ${counted(ran.length, "test")}` : "";
    return { outcome: "failed", message: `The test "${first.title}" failed${more}.` };
  }
  if (ran.length === 0 && exit.outcome === "finished" && hasPattern && tests.length > 0) {
    const names = tests.slice(0, 5).map(({ title }) => `"${title}"`);
    throw new UserError(
      `No test of that name was run. The file has ${names.join(", ")}${tests.length > 5 ? " and more" : ""}.`,
    );
  }
  if (exit.outcome === "finished" && tests.length > 0) return exit;
  const message =
    ran.length === 0
      ? `The runner ran no test. The output says why. ${HOW_TO_NAME_A_COMMAND}`
      : "The tests passed, but the runner reported an error. The output says why.";
  return { outcome: "failed", message };
}

/** The runner says where it wrote the results, which is a scratch folder. */
export function withoutReportNote(output: string, resultsFile: string): string {
  const end = path.join(path.basename(path.dirname(resultsFile)), path.basename(resultsFile));
  const isNote = (line: string): boolean => line.includes(end);
  return output
    .split("\n")
    .filter((line) => !isNote(line))
    .join("\n");
}
