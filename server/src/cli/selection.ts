import fs from "node:fs";
import { globSync } from "tinyglobby";
import { decode, UNKNOWN_ENCODING } from "../compiler/disk-text.ts";
import { isOwnSource, normalize, relative, SKIPPED_FOLDERS } from "../compiler/paths.ts";
import { UserError } from "../compiler/user-error.ts";
import { MAX_FILE_LENGTH, Workspace } from "../compiler/workspace.ts";
import { rules } from "../rules/index.ts";
import type { Rule, Site } from "../rules/rule.ts";

export interface SelectionFlags {
  readonly rule?: string[] | undefined;
  readonly json?: boolean | undefined;
}

/** What `check` and `fix` work on. */
export interface Selection {
  readonly workspace: Workspace;
  readonly files: readonly string[];
  readonly rules: readonly Rule[];
  readonly takes: (site: Site) => boolean;
}

export function withSelection<T>(
  paths: readonly string[],
  flags: SelectionFlags,
  work: (selection: Selection) => T,
): T {
  const unknown = flags.rule?.find((id) => !rules.some((rule) => rule.id === id));
  if (unknown !== undefined)
    throw new UserError(`There is no rule "${unknown}". The rules are ${rules.map(({ id }) => id).join(", ")}.`);
  const places = paths.length > 0 ? paths : ["."];
  const found = [...new Set(places.flatMap(filesAt))];
  if (found.length === 0) throw new UserError(`There is no TypeScript source in ${places.join(", ")}.`);
  const files = found.filter(isReadable);
  const workspace = new Workspace([process.cwd(), ...places.filter((place) => fs.statSync(place).isDirectory())]);
  try {
    workspace.open(files);
    return work({
      workspace,
      files,
      rules: rules.filter(({ id }) => flags.rule?.includes(id) ?? true),
      takes: (site) => flags.rule !== undefined || site.shown === "hint",
    });
  } finally {
    workspace.close();
  }
}

function filesAt(place: string): string[] {
  if (!fs.existsSync(place)) throw new UserError(`${place} does not exist.`);
  const path = normalize(place);
  if (path.includes("/node_modules/")) throw new UserError(`${place} is inside node_modules, which is never changed.`);
  if (fs.statSync(path).isDirectory()) {
    const options = { cwd: path, absolute: true, followSymbolicLinks: false, ignore: [...SKIPPED_FOLDERS] };
    return globSync("**/*.{ts,tsx,mts,cts}", options).filter(isOwnSource).toSorted();
  }
  if (!isOwnSource(path))
    throw new UserError(`${place} is not TypeScript source (.ts, .tsx, .mts or .cts, and no declaration file).`);
  return [path];
}

function isReadable(file: string): boolean {
  const fault =
    fs.statSync(file).size > MAX_FILE_LENGTH
      ? "is over 5 MB."
      : decode(fs.readFileSync(file)) === undefined
        ? UNKNOWN_ENCODING
        : undefined;
  if (fault) console.error(`Skipped: ${shown(file)} ${fault}`);
  return !fault;
}

export function shown(file: string): string {
  return relative(process.cwd(), file);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
