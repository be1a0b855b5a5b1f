import { parseArgs, type ParseArgsConfig } from "node:util";
import { FIX_ALL_PROCESS } from "../lsp/protocol.ts";
import { version } from "../project/installation.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { rules } from "../rules/index.ts";
import { TARGET_IDS } from "../targets/choice.ts";
import { DEFAULT_LIMITS, flagOf, LIMITS } from "../tracing/settings.ts";
import { check } from "./check.ts";
import { fixFiles } from "./fix.ts";
import { trace, TRACE_OPTIONS } from "./trace.ts";

const HELP = `FP Lantern ${version}: everyday functional programming for TypeScript.

Usage
  fp-lantern check [paths] [--rule id] [--recommended] [--json | --sarif] [--target id]
      Lists the sites that a fix applies to, and why any cannot be fixed.
  fp-lantern fix [paths] [--rule id] [--recommended] [--write] [--json] [--target id]
                         [--runtime-folder path] [--no-format]
      Prints a diff of the fixes, each type-checked. --write applies them.
      It runs the project's own formatter on what it writes, unless given --no-format.
  fp-lantern trace file [--out x.fptrace] [--chrome x.json] [--quiet] [--secret-keys a,b] [limits]
                        [--program name [--arg code]... [--env code] [--state code]]
                        [--test name] [--all] [--no-calls] [-- command]
      Runs the file and prints its steps: those of FP libraries and reducers, and in a test each call of your functions.
      A test file runs under Vitest or Jest, started as the project's scripts do, or by the command after --.
      --test picks tests by a part of their name. Where some fail, only those are printed, unless given --all.
      --no-calls leaves out the calls.
      Given a .fptrace file, prints that.
      --program also runs one of the file's programs. --chrome writes a file for Perfetto.
${LIMITS.map((name) => `      --${flagOf(name).padEnd(20)}${DEFAULT_LIMITS[name]} by default`).join("\n")}
  fp-lantern lsp --stdio
      Starts the language server.
  fp-lantern --help | --version

Rules
${rules.map(({ id, title }) => `  ${id.padEnd(22)}${title}`).join("\n")}

Targets
  ${TARGET_IDS.join(", ")}. By default, the library that the file or its package uses.

Paths default to the current folder. Without --rule, fix takes only the recommended sites, which an editor marks,
and leaves out the rules that change behaviour. --rule, which can be repeated, takes every safe site of that rule,
unless --recommended is given too.
fp-lantern.json sets each rule's level and the files to ignore.

Exit codes: 0 done, 1 check found a warning or an error, or the traced program failed, 2 could not run.
`;

const text = { type: "string" } as const;
const flag = { type: "boolean" } as const;
const selection = { rule: { type: "string", multiple: true }, recommended: flag, json: flag, target: text } as const;

async function main([command, ...args]: string[]): Promise<number | undefined> {
  // What follows `trace file --` is another program's command line.
  const dashes = command === "trace" ? args.indexOf("--") : -1;
  const testCommand =
    dashes > 0 &&
    parseArgs({ args: args.slice(0, dashes), options: TRACE_OPTIONS, strict: false }).positionals.length > 0
      ? args.splice(dashes).slice(1)
      : undefined;
  const asksFor = (...names: string[]): boolean => [command, ...args].some((word) => names.includes(word ?? ""));
  if (asksFor("--help", "-h") || command === "help") return print(HELP);
  if (asksFor("--version", "-v")) return print(`${version}\n`);

  const parse = <T extends ParseArgsConfig["options"]>(
    options: T,
  ): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> => {
    try {
      return parseArgs({ args, options, allowPositionals: true });
    } catch (error) {
      throw new UserError(`${messageOf(error).split(". ")[0]}. See fp-lantern --help.`);
    }
  };
  switch (command) {
    case "check": {
      const { positionals, values } = parse({ ...selection, sarif: flag });
      return check(positionals, values);
    }
    case "fix": {
      const { positionals, values } = parse({ ...selection, write: flag, "runtime-folder": text, "no-format": flag });
      return fixFiles(positionals, {
        ...values,
        runtimeFolder: values["runtime-folder"],
        format: !values["no-format"],
      });
    }
    case "trace": {
      const { positionals, values } = parse(TRACE_OPTIONS);
      return trace(positionals, { ...values, command: testCommand });
    }
    case "lsp": {
      // Clients add `--clientProcessId`, which the server's library reads for itself.
      if (!parse({ stdio: flag, clientProcessId: text }).values.stdio) throw new UserError("lsp needs --stdio.");
      (await import("../lsp/server.ts")).serve();
      return undefined;
    }
    case FIX_ALL_PROCESS:
      (await import("../lsp/fix-all-process.ts")).serveFixAll();
      return undefined;
    default:
      throw new UserError(
        command === undefined
          ? `Name a command.\n\n${HELP}`
          : `There is no command "${command}". See fp-lantern --help.`,
      );
  }
}

function print(output: string): number {
  process.stdout.write(output);
  return 0;
}

// `fp-lantern check | head` closes the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const isExpected = error instanceof UserError || (error instanceof Error && "syscall" in error);
  console.error(`fp-lantern: ${isExpected || !(error instanceof Error) ? messageOf(error) : error.stack}`);
  process.exitCode = 2;
}
