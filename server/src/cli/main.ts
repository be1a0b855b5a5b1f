import { parseArgs } from "node:util";
import { FIX_ALL_PROCESS } from "../lsp/protocol.ts";
import { version } from "../project/installation.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { noSuchCommand, parse } from "./arguments.ts";
import { check } from "./check.ts";
import { fixFiles } from "./fix.ts";
import { helpText } from "./help.ts";
import { tell } from "./safe-text.ts";
import { PLAIN_SCREEN, screenOf } from "./terminal/screen.ts";
import { trace, TRACE_OPTIONS } from "./trace.ts";

async function main([command, ...args]: string[]): Promise<number | undefined> {
  // What follows `trace file --` is another program's command line.
  const dashes = command === "trace" ? args.indexOf("--") : -1;
  const testCommand =
    dashes > 0 &&
    parseArgs({ args: args.slice(0, dashes), options: TRACE_OPTIONS, strict: false }).positionals.length > 0
      ? args.splice(dashes).slice(1)
      : undefined;
  const asksFor = (...names: string[]): boolean => [command, ...args].some((word) => names.includes(word ?? ""));
  if (asksFor("--help", "-h") || command === "help") return print(helpText(screenOf(process.stdout) ?? PLAIN_SCREEN));
  if (asksFor("--version", "-v")) return print(`${version}\n`);

  switch (command) {
    case "check": {
      const { positionals, values } = parse(command, args);
      return check(positionals, values);
    }
    case "fix": {
      const { positionals, values } = parse(command, args);
      return fixFiles(positionals, {
        ...values,
        runtimeFolder: values["runtime-folder"],
        format: !values["no-format"],
      });
    }
    case "trace": {
      const { positionals, values } = parse(command, args);
      return trace(positionals, { ...values, command: testCommand });
    }
    case "rule":
      return (await import("./rule.ts")).printRule(parse(command, args).positionals);
    case "lsp": {
      if (!parse(command, args).values.stdio) throw new UserError("lsp needs --stdio.");
      (await import("../lsp/server.ts")).serve();
      return undefined;
    }
    case FIX_ALL_PROCESS:
      (await import("../lsp/fix-all-process.ts")).serveFixAll();
      return undefined;
    default:
      throw new UserError(
        command === undefined ? `Name a command.\n\n${helpText(PLAIN_SCREEN)}` : noSuchCommand(command),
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
  tell(`fp-lantern: ${isExpected || !(error instanceof Error) ? messageOf(error) : error.stack}`);
  process.exitCode = 2;
}
