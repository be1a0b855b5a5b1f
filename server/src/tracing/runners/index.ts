// Finds the runner of a test file, and the commands that may start it.
import path from "node:path";
import { readManifest } from "../../project/manifest.ts";
import { ancestors, findUp, isFile, realPath } from "../../project/paths.ts";
import { UserError } from "../../project/user-error.ts";
import { jest } from "./jest.ts";
import type { Runner } from "./runner.ts";
import { scriptsIn, testCommandsOf, testCommandsOfScript, type TestCommand } from "./scripts.ts";
import { commandsIn, textOf, wordOf, type Word } from "./shell.ts";
import { vitest } from "./vitest.ts";

const RUNNERS: readonly Runner[] = [vitest, jest];

/** By a module that their tests import, or by their command. */
const OTHER_RUNNERS = new Map([
  ["mocha", "Mocha"],
  ["ava", "AVA"],
  ["uvu", "uvu"],
  ["tap", "tap"],
  ["tape", "tape"],
  ["jasmine", "Jasmine"],
  ["karma", "Karma"],
  ["ng", "Angular's test builder"],
  ["bun:test", "Bun's test runner"],
  ["@playwright/test", "Playwright"],
]);

export const HOW_TO_NAME_A_COMMAND =
  "To name the command yourself, use `fp-lantern trace FILE -- COMMAND`, or set fpLantern.trace.command.";

/** A package such as `@scope/vitest` adds to the runner of that name. */
const isImported = ({ modules }: Runner, imports: readonly string[]): boolean =>
  imports.some((name) => modules.some((own) => name === own || (name.startsWith("@") && name.endsWith(`/${own}`))));

export function importsRunner(imports: readonly string[]): boolean {
  return RUNNERS.some((runner) => isImported(runner, imports)) || imports.some((name) => OTHER_RUNNERS.has(name));
}

/** The runner that the file imports, or else the one whose settings are nearest, or else the one that is installed. */
export function runnerOf(file: string, imports: readonly string[]): Runner | undefined {
  if (imports.some((name) => OTHER_RUNNERS.has(name))) return undefined;
  const installed = RUNNERS.filter((runner) => homeOf(runner, file));
  if (installed.length < 2) return installed[0];
  const isSetUpIn = (folder: string, runner: Runner): boolean =>
    hasOwnSettings(folder, runner) || scriptCommandsIn(folder, runner).length > 0;
  const nearest = ancestors(path.dirname(file)).flatMap((folder) => installed.filter((one) => isSetUpIn(folder, one)));
  return installed.find((runner) => isImported(runner, imports)) ?? nearest[0] ?? installed[0];
}

export function missingRunner(file: string, imports: readonly string[]): UserError {
  const folder = path.dirname(file);
  const words = commandsIn(scriptsIn(folder).get("test") ?? "", folder).flatMap((command) => command.words);
  const other = [...imports, ...words.map(({ value }) => value)].map((name) => OTHER_RUNNERS.get(name)).find(Boolean);
  return new UserError(
    other
      ? `${path.basename(file)} is run by ${other}. Only tests of Vitest and Jest can be traced.`
      : `${path.basename(file)} is traced as a test file, which needs Vitest or Jest. Neither is installed for it.`,
  );
}

export function homeOf({ id }: Runner, file: string): string | undefined {
  const manifest = findUp(path.dirname(file), `node_modules/${id}/package.json`);
  return manifest && realPath(path.dirname(manifest));
}

function hasOwnSettings(folder: string, { id, settingsFiles }: Runner): boolean {
  const isOwn = (name: string): boolean => name.startsWith(id) && isFile(`${folder}/${name}`);
  return settingsFiles.some(isOwn) || id in readManifest(`${folder}/package.json`);
}

/** `test` comes first, then the scripts that are named after it, then the rest. */
function scriptCommandsIn(folder: string, runner: Runner): TestCommand[] {
  if (!isFile(`${folder}/package.json`)) return [];
  const rank = (name: string): number =>
    name === "test" ? 0 : name === "test:unit" ? 1 : name.startsWith("test") ? 2 : 3;
  return [...scriptsIn(folder).keys()]
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((name) => testCommandsOfScript(name, folder, runner));
}

/** A script's arguments, without those that a traced run sets itself, and the paths among them that pick files. */
function splitArgs(args: readonly Word[], runner: Runner): { kept: Word[]; filters: string[] } {
  const [kept, filters]: [Word[], string[]] = [[], []];
  // Only the runner knows how many values each of its flags takes, so whatever follows one stays with it.
  let mayBeValue = false;
  for (let at = runner.commands.includes(args[0]?.value ?? "") ? 1 : 0; at < args.length; at++) {
    const word = args[at] as Word;
    const [name = "", value] = word.value.split("=");
    const flag = name.replace(/(?<!^--no)(?<=\w)-(\w)/g, (_all, letter: string) => letter.toUpperCase());
    const isDropped = [name, flag].some((one) => runner.droppedSwitches.test(one) || runner.droppedOptions.test(one));
    if (name.startsWith("-")) mayBeValue = !isDropped && value === undefined;
    if (value === undefined && runner.droppedOptions.test(flag)) at++;
    if (!name.startsWith("-") && !mayBeValue) filters.push(word.value);
    else if (!isDropped) kept.push(word);
  }
  return { kept, filters };
}

/** The commands to try, the likeliest first. The runner itself then says whether a command's settings include the file. */
export function testCommandsFor(file: string, runner: Runner): TestCommand[] {
  const folders = ancestors(path.dirname(file));
  const plainIn = (cwd: string): TestCommand => ({
    cwd,
    variables: [],
    wrappers: [],
    program: [wordOf(runner.id)],
    args: [],
  });
  const hasSettings = (folder: string): boolean =>
    ["package.json", ...runner.settingsFiles].some((name) => isFile(`${folder}/${name}`));
  const all = folders.flatMap((folder) => {
    const commands = scriptCommandsIn(folder, runner).map((command) => {
      const { kept, filters } = splitArgs(command.args, runner);
      const picks = (filter: string): boolean => file.includes(path.posix.normalize(filter.split("*")[0] || "/"));
      return { command: { ...command, args: kept }, isForOthers: filters.length > 0 && !filters.some(picks) };
    });
    return [
      ...commands.toSorted((a, b) => Number(a.isForOthers) - Number(b.isForOthers)).map(({ command }) => command),
      ...(hasOwnSettings(folder, runner) ? [plainIn(folder)] : []),
    ];
  });
  const keyOf = ({ cwd, variables, wrappers, program, args }: TestCommand): string =>
    `${cwd} ${textOf([...variables, ...wrappers, ...program, ...args])}`;
  return [...all, plainIn(folders.find(hasSettings) ?? path.dirname(file))].filter(
    (one, index, list) => list.findIndex((other) => keyOf(other) === keyOf(one)) === index,
  );
}

/** A command that the user named. One that does not show its runner is trusted to pass its arguments on to `usual`. */
export function namedCommand(text: string, cwd: string, usual: Runner): { runner: Runner; command: TestCommand } {
  const commands = commandsIn(text, cwd);
  for (const runner of [usual, ...RUNNERS]) {
    const [found] = commands.flatMap((one) => testCommandsOf(one, runner));
    if (found) return { runner, command: { ...found, args: splitArgs(found.args, runner).kept } };
  }
  const [only, other] = commands;
  if (!only || other) throw new UserError(`\`${text}\` must be one command, which starts Vitest or Jest.`);
  return { runner: usual, command: { ...only, wrappers: [], program: only.words, args: [], isOpaque: true } };
}
