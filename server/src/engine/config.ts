import path from "node:path";
import picomatch from "picomatch";
import { fieldsOf, readJson } from "../project/manifest.ts";
import { contains, findUp, relative } from "../project/paths.ts";
import { onDisk } from "../project/still-disk.ts";
import { UserError } from "../project/user-error.ts";
import { rules } from "../rules/index.ts";
import { LEVELS, type Level, type Rule } from "../rules/rule.ts";
import { nearestName } from "./nearest-name.ts";

export const CONFIG_FILE = "fp-lantern.json";

/** The settings from one source: an `fp-lantern.json`, or the editor's settings. */
export interface Config {
  readonly levels: ReadonlyMap<string, Level>;
  readonly ignores: (file: string) => boolean;
}

/** `origin` names the place in an error. Globs start from `folder`. */
export function parseConfig(value: unknown, folder: string, origin: string): Config {
  const { rules: wanted = {}, ignore = [] } = fieldsOf(value);
  const fault = (text: string): never => {
    throw new UserError(`${origin}: ${text}`);
  };
  if (fieldsOf(wanted) !== wanted) fault('"rules" must be an object, such as { "nested-copy": "warning" }.');
  const levels = new Map<string, Level>();
  for (const [id, given] of Object.entries(fieldsOf(wanted))) {
    if (!rules.some((rule) => rule.id === id)) fault(noSuchRule(id));
    const level = LEVELS.find((one) => one === given);
    levels.set(id, level ?? fault(`${JSON.stringify(given)} is not a level for ${id}. Use ${LEVELS.join(", ")}.`));
  }
  const isGlob = (glob: unknown): glob is string => typeof glob === "string" && /^[^!]/.test(glob);
  const globs =
    Array.isArray(ignore) && ignore.every(isGlob)
      ? ignore
      : fault('"ignore" must be a list of globs, such as ["legacy/**"]. None may be empty or start with "!".');
  // A folder's name also matches every file in it.
  const stems = globs.map((glob) => glob.replaceAll("\\", "/").replace(/^\.?\/|\/$/g, "") || ".");
  const matches = picomatch(
    stems.flatMap((stem) => [stem, `${stem}/**`]),
    { dot: true },
  );
  return { levels, ignores: (file) => contains(folder, file) && matches(relative(folder, file)) };
}

export function noSuchRule(id: string): string {
  const ids = rules.map((rule) => rule.id);
  const meant = nearestName(id, ids);
  return `There is no rule "${id}". ${meant ? `Did you mean "${meant}"?` : `The rules are ${ids.join(", ")}.`}`;
}

function readConfig(file: string): Config {
  const json = readJson(file);
  const stray = Object.keys(json).find((key) => !["$schema", "rules", "ignore"].includes(key));
  if (stray !== undefined) throw new UserError(`${file}: "${stray}" is not a setting. Use "rules" and "ignore".`);
  return parseConfig(json, path.dirname(file), file);
}

/**
 * Each rule's level in a file. The nearest `fp-lantern.json` wins over the user's `own` settings.
 * A rule that is `named` on the command line runs even if it is off, though not in an ignored file.
 */
export function levelsIn(file: string, own?: Config, named = false): (rule: Rule) => Level {
  const nearest = findUp(path.dirname(file), CONFIG_FILE);
  const configs = [...(nearest ? [onDisk(`config ${nearest}`, () => readConfig(nearest))] : []), ...(own ? [own] : [])];
  if (configs.some(({ ignores }) => ignores(file))) return () => "off";
  return (rule) => {
    const level = configs.map(({ levels }) => levels.get(rule.id)).find((one) => one) ?? rule.level;
    return named && level === "off" ? "action" : level;
  };
}
