/** Each limit's default. Its name is also its setting's, and gives its flag and its environment variable. */
export const DEFAULT_LIMITS = {
  maxSteps: 2_000_000,
  timeoutSeconds: 60,
  maxValueParts: 1_000_000,
  maxTextLength: 10_000,
  maxRereadParts: 2000,
  maxFileMegabytes: 500,
  maxCalls: 100,
};

export type Limit = keyof typeof DEFAULT_LIMITS;

/** `*` stands for any text. Case and punctuation do not count. `tokens` is left out, as that is a parser's state. */
export const DEFAULT_SECRET_KEYS: readonly string[] = [
  "*password*",
  "*passwd*",
  "*passphrase*",
  "*secret*",
  "*token",
  "*accessToken*",
  "*refreshToken*",
  "*authorization*",
  "*cookie*",
  "*credential*",
  "*apiKey*",
  "*accessKey*",
  "*privateKey*",
];

export interface TraceSettings extends Readonly<Record<Limit, number>> {
  readonly secretKeys: readonly string[];
  /** Whether a test's calls of the project's own functions are steps. */
  readonly calls: boolean;
  /** The shell command that starts the test runner, in place of the project's scripts. */
  readonly command: string | undefined;
}

export const LIMITS = Object.keys(DEFAULT_LIMITS) as readonly Limit[];

/** `maxSteps` is `max-steps`. */
export function flagOf(setting: keyof TraceSettings): string {
  return setting === "timeoutSeconds" ? "timeout" : setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** From an editor's configuration, where the editor has already marked what is not valid. */
export function settingsFrom(given: Readonly<Record<string, unknown>>): TraceSettings {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of LIMITS) {
    const value = given[name];
    if (typeof value === "number" && value >= 1) limits[name] = Math.floor(value);
  }
  const { secretKeys, calls, command } = given;
  const isList = Array.isArray(secretKeys) && secretKeys.every((key) => typeof key === "string");
  return {
    ...limits,
    secretKeys: isList ? secretKeys : DEFAULT_SECRET_KEYS,
    calls: calls !== false,
    command: typeof command === "string" && command.trim() !== "" ? command : undefined,
  };
}

/** From flags or environment variables. `refuse` is told of a limit that is not a number. */
export function settingsFromText(
  textOf: (flag: string) => string | undefined,
  refuse: (flag: string, problem: string) => void,
): TraceSettings {
  const given: Record<string, unknown> = {};
  for (const name of LIMITS) {
    const text = textOf(flagOf(name));
    if (text === undefined) continue;
    if (/^[1-9]\d*$/.test(text)) given[name] = Number(text);
    else refuse(flagOf(name), `needs a whole number above 0, not "${text}".`);
  }
  const keys = textOf(flagOf("secretKeys"));
  return settingsFrom({ ...given, secretKeys: keys?.split(",").filter((key) => key.trim() !== "") });
}
