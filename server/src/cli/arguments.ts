// Reads a command line, and says what was probably meant where it cannot.
import { parseArgs, type ParseArgsConfig } from "node:util";
import { nearestName } from "../engine/nearest-name.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { TRACE_OPTIONS } from "./trace.ts";

const text = { type: "string" } as const;
const flag = { type: "boolean" } as const;
const selection = { rule: { type: "string", multiple: true }, recommended: flag, json: flag, target: text } as const;

const OPTIONS = {
  check: { ...selection, sarif: flag, github: flag, "write-baseline": flag, "no-baseline": flag },
  fix: { ...selection, write: flag, "runtime-folder": text, "no-format": flag },
  trace: TRACE_OPTIONS,
  rule: {},
  // Clients add `--clientProcessId`, which the server's library reads for itself.
  lsp: { stdio: flag, clientProcessId: text },
} as const satisfies Record<string, ParseArgsConfig["options"]>;

type Command = keyof typeof OPTIONS;
type Parsed<C extends Command> = ReturnType<typeof parseArgs<{ options: (typeof OPTIONS)[C]; allowPositionals: true }>>;

export function parse<C extends Command>(command: C, args: string[]): Parsed<C> {
  const options = OPTIONS[command];
  const { tokens } = parseArgs({ args, options: options as ParseArgsConfig["options"], strict: false, tokens: true });
  for (const token of tokens)
    if (token.kind === "option" && !Object.hasOwn(options, token.name))
      throw new UserError(noSuchFlag(command, args[token.index]?.split("=")[0] ?? token.rawName));
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UserError(`${messageOf(error).split(/\.\s/)[0]}. See fp-lantern --help.`);
  }
}

function noSuchFlag(command: Command, typed: string): string {
  const name = typed.replace(/^-+/, "");
  const owner = Object.entries(OPTIONS).find(([other, options]) => other !== command && Object.hasOwn(options, name));
  const meant = nearestName(name, [...Object.keys(OPTIONS[command]), "help", "version"]);
  const advice =
    owner && meant !== name
      ? `It belongs to fp-lantern ${owner[0]}.`
      : meant
        ? `Did you mean --${meant}?`
        : "See fp-lantern --help.";
  return `${command} has no flag ${typed}. ${advice}`;
}

export function noSuchCommand(typed: string): string {
  const meant = nearestName(typed, [...Object.keys(OPTIONS), "help", "--help", "--version"]);
  return `There is no command "${typed}". ${meant ? `Did you mean "${meant}"?` : "See fp-lantern --help."}`;
}
