import fs from "node:fs";
import type { FixOptions } from "../engine/attempts.ts";
import { levelsIn, noSuchRule } from "../engine/config.ts";
import type { Job, Listener } from "../engine/jobs.ts";
import { isFile, isOwnSource, normalize, projectPath, relative } from "../project/paths.ts";
import { sourceFilesIn, unreadable } from "../project/source-files.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { UserError } from "../project/user-error.ts";
import { Workspace } from "../project/workspace.ts";
import { rules } from "../rules/index.ts";
import { isMarked, type Rule } from "../rules/rule.ts";
import { assertKnownTarget } from "../targets/choice.ts";
import type { TargetOptions } from "../targets/target.ts";
import { CrashLog } from "./crash-log.ts";
import { progressLine } from "./progress.ts";
import { tell } from "./safe-text.ts";

export interface SelectionFlags extends TargetOptions {
  readonly rule?: string[] | undefined;
  readonly recommended?: boolean | undefined;
  readonly json?: boolean | undefined;
}

/** What `check` and `fix` work on. */
export interface Selection {
  readonly workspace: Workspace;
  readonly files: readonly string[];
  readonly scope: Scope;
  /** Rule by rule, then file by file. */
  readonly jobs: readonly Job[];
  readonly listener: Listener;
}

/** How much of the project a run speaks for. */
export interface Scope {
  /** The files and folders that were named. */
  readonly places: readonly string[];
  /** The source files there, the ignored ones too. */
  readonly found: readonly string[];
  /** Those that cannot be read. */
  readonly skipped: readonly string[];
  /** Whether all of a rule's sites are sought. */
  readonly coversRule: (id: string) => boolean;
}

/** `failed` says that a rule threw somewhere, or a project could not load. The other rules and files have still had their turn. */
export async function withSelection<T>(
  verb: string,
  paths: readonly string[],
  flags: SelectionFlags,
  work: (selection: Selection) => T | Promise<T>,
): Promise<{ result: T; failed: boolean }> {
  const unknown = flags.rule?.find((id) => !rules.some((rule) => rule.id === id));
  if (unknown !== undefined) throw new UserError(noSuchRule(unknown));
  assertKnownTarget(flags.target);
  const places = paths.length > 0 ? paths : ["."];
  const { files, scope, jobs } = withStillDisk(() => jobsAt(places, flags));
  const progress = progressLine(verb);
  let failed = false;
  const onFault = (message: string): void => {
    progress.clear();
    tell(`fp-lantern: ${message}`);
    failed = true;
  };
  const log = new CrashLog(onFault);
  const roots = [process.cwd(), ...places.filter((place) => fs.statSync(place).isDirectory())];
  const workspace = new Workspace(roots, log.record);
  try {
    progress.show(0);
    const result = await work({ workspace, files, scope, jobs, listener: { onFault, onProgress: progress.show } });
    return { result, failed };
  } finally {
    progress.clear();
    workspace.close();
    if (log.file && !failed) tell(`The TypeScript compiler crashed, and was started again. See ${log.file}`);
  }
}

function jobsAt(places: readonly string[], flags: SelectionFlags): Pick<Selection, "files" | "scope" | "jobs"> {
  const found = [...new Set(places.flatMap(filesAt).map(projectPath))];
  if (found.length === 0 && !places.every((place) => isFile(normalize(place))))
    throw new UserError(`There is no TypeScript source in ${places.join(", ")}.`);
  const isNamed = flags.rule !== undefined;
  const chosen = rules.filter(({ id }) => flags.rule?.includes(id) ?? true);
  const levels = new Map(found.map((file) => [file, levelsIn(file, undefined, isNamed)]));
  const wanted = found.filter((file) => chosen.some((rule) => levels.get(file)?.(rule) !== "off"));
  const skipped = wanted.filter((file) => !isReadable(file));
  const files = wanted.filter((file) => !skipped.includes(file));
  const coversRule = (id: string): boolean =>
    (flags.rule?.includes(id) ?? true) &&
    !(flags.recommended && rules.some((rule) => rule.id === id && rule.kind === "refactoring"));
  const takes: Job["takes"] = ({ level }) => isNamed || isMarked(level);
  const optionsFor = (rule: Rule): FixOptions => ({
    ...flags,
    recommendedOnly: flags.recommended || (rule.kind === "refactoring" && rule.listedOnlyWhenNamed && !isNamed),
  });
  const jobs = chosen
    .flatMap((rule) =>
      files.map((file) => ({ rule, level: levels.get(file)?.(rule) ?? "off", file, options: optionsFor(rule), takes })),
    )
    .filter(({ level }) => isNamed || isMarked(level));
  return { files, scope: { places, found, skipped, coversRule }, jobs };
}

function filesAt(place: string): string[] {
  if (!fs.existsSync(place)) throw new UserError(`${place} does not exist.`);
  const path = normalize(place);
  if (path.includes("/node_modules/")) throw new UserError(`${place} is inside node_modules, which is never changed.`);
  if (fs.statSync(path).isDirectory()) return sourceFilesIn(path);
  // A commit hook passes every file that has changed.
  return isOwnSource(path) ? [path] : [];
}

function isReadable(file: string): boolean {
  const fault = unreadable(file);
  if (fault) tell(`Skipped: ${shown(file)} ${fault}`);
  return !fault;
}

export function shown(file: string): string {
  return relative(process.cwd(), file);
}
