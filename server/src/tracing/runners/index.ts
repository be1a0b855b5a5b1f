// Finds the runner of a test file, and reads what came of its run.
import path from "node:path";
import { fieldsOf, readManifest } from "../../project/manifest.ts";
import { ancestors, findUp, isFile, realPath } from "../../project/paths.ts";
import { UserError } from "../../project/user-error.ts";
import type { Ending } from "../format.ts";
import { counted } from "../views/counted.ts";
import { jest } from "./jest.ts";
import type { Runner, TestOrder } from "./runner.ts";
import { vitest } from "./vitest.ts";

const RUNNERS: readonly Runner[] = [vitest, jest];

export interface Launch {
  readonly hasWorkers?: boolean | undefined;
  readonly cwd: string;
  /** What follows Node's own flags. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

export function importsRunner(text: string): boolean {
  return RUNNERS.some(({ imported }) => imported.test(text));
}

/** The runner that the file imports, or else the one whose settings are nearest, or else the one that is installed. */
export function runnerOf(file: string, text: string): Runner | undefined {
  const installed = RUNNERS.filter((runner) => homeOf(runner, file));
  const isSetUpIn = (folder: string, { id, settingsFiles }: Runner): boolean =>
    settingsFiles.some((name) => name.startsWith(id) && isFile(`${folder}/${name}`)) ||
    scriptOf(id, folder) !== undefined;
  const nearest = ancestors(path.dirname(file)).flatMap((folder) => installed.filter((one) => isSetUpIn(folder, one)));
  return installed.find(({ imported }) => imported.test(text)) ?? nearest[0] ?? installed[0];
}

function homeOf({ id }: Runner, file: string): string | undefined {
  const manifest = findUp(path.dirname(file), `node_modules/${id}/package.json`);
  return manifest && realPath(path.dirname(manifest));
}

/** The command in the package's own scripts that starts the runner. */
function scriptOf(id: string, folder: string): string | undefined {
  const scripts = fieldsOf(readManifest(`${folder}/package.json`).scripts);
  return [scripts.test, scripts["test:unit"], scripts[id]]
    .flatMap((script) => (typeof script === "string" ? script.split(/&&|\|\||;/) : []))
    .find((command) => new RegExp(`(^|[\\s/])${id}(\\.js)?(\\s|$)`).test(command));
}

export function launchOf(runner: Runner, order: Omit<TestOrder, "version">): Launch {
  const home = homeOf(runner, order.file) ?? "";
  const folders = ancestors(path.dirname(order.file));
  const hasSettings = (folder: string): boolean =>
    runner.settingsFiles.some((name) => isFile(`${folder}/${name}`)) ||
    runner.id in readManifest(`${folder}/package.json`) ||
    scriptOf(runner.id, folder) !== undefined;
  const cwd =
    folders.find(hasSettings) ?? folders.find((folder) => isFile(`${folder}/package.json`)) ?? path.dirname(order.file);
  // The test script may name other settings, and set variables.
  const script = scriptOf(runner.id, cwd) ?? "";
  const settings = /(?:--config|-c)[= ]["']?([^\s"']+)/.exec(script)?.[1];
  const variables = [...script.matchAll(/(?:^|\s)([A-Z_][A-Z\d_]*)=(?:"([^"$]*)"|'([^']*)'|([^\s"'$]+))(?=\s)/g)];
  const { args, env } = runner.launch({ ...order, version: String(readManifest(`${home}/package.json`).version) });
  const flags = script.match(/(?<=\bnode\b.*)--experimental-vm-modules/) ?? [];
  return {
    hasWorkers: runner.hasWorkers,
    cwd,
    args: [...flags, path.join(home, runner.script), ...(settings ? [`--config=${settings}`] : []), ...args],
    env: { ...Object.fromEntries(variables.map(([, name, ...values]) => [name, values.join("")])), ...env },
  };
}

/** What the runner's results say, where that is more than its exit code does. It throws if no test has that name. */
export function endingOfTests(resultsFile: string, hasPattern: boolean, exit: Ending): Ending {
  if (exit.outcome === "stopped") return exit;
  const { testResults } = readManifest(resultsFile);
  const files = Array.isArray(testResults) ? testResults.map(fieldsOf) : [];
  const tests = files.flatMap(({ assertionResults: all }) => (Array.isArray(all) ? all.map(fieldsOf) : []));
  const ran = tests.filter(({ status }) => status === "passed" || status === "failed");
  const [first, ...others] = ran.filter(({ status }) => status === "failed");
  if (first) {
    const more = others.length > 0 ? `, and so did ${others.length} more of ${counted(ran.length, "test")}` : "";
    return { outcome: "failed", message: `The test "${String(first.title)}" failed${more}. The output says why.` };
  }
  if (ran.length === 0 && hasPattern && tests.length > 0) {
    const names = tests.slice(0, 5).map(({ title }) => `"${String(title)}"`);
    throw new UserError(
      `No test of that name was run. The file has ${names.join(", ")}${tests.length > 5 ? " and more" : ""}.`,
    );
  }
  if (exit.outcome === "finished") return exit;
  const what = ran.length === 0 ? "The runner ran no test" : "The tests passed, but the runner reported an error";
  return { outcome: "failed", message: `${what}. The output says why.` };
}
