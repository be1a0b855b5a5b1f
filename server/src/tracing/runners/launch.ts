// Turns a test command into a process that has the recorder in it.
import fs from "node:fs";
import path from "node:path";
import { installRoot } from "../../project/installation.ts";
import { readManifest } from "../../project/manifest.ts";
import { ancestors, isFile } from "../../project/paths.ts";
import type { Node } from "../node.ts";
import { homeOf } from "./index.ts";
import type { Runner, TestOrder } from "./runner.ts";
import type { TestCommand } from "./scripts.ts";
import { textOf, wordOf } from "./shell.ts";

export const RECORDER = path.join(installRoot, "dist", "recorder.cjs");

export interface Launch {
  readonly cwd: string;
  readonly command: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** As the user would type it, without the flags that tracing adds. */
export function commandText(
  { variables, wrappers, program, args, script, isOpaque }: TestCommand,
  runner: Runner,
): string {
  const own = isOpaque ? [] : runner.commands.slice(0, 1).map(wordOf);
  const text = `\`${textOf([...variables, ...wrappers, ...program, ...own, ...args])}\``;
  return script === undefined ? text : `${text}, from the script "${script}"`;
}

export function launchOf(test: TestCommand, runner: Runner, order: Omit<TestOrder, "version">, node: Node): Launch {
  const { cwd, variables, wrappers } = test;
  const home = homeOf(runner, order.file) ?? "";
  const added = runner.launch({ ...order, version: String(readManifest(`${home}/package.json`).version) });
  const args = [...(test.isOpaque ? [] : runner.commands.slice(0, 1).map(wordOf)), ...test.args];
  const bins = ancestors(cwd).map((folder) => path.join(folder, "node_modules", ".bin"));
  const isPlainNode = path.isAbsolute(node.command) && Object.keys(node.env).length === 0;
  const PATH = [...bins, ...(isPlainNode ? [path.dirname(node.command)] : []), process.env.PATH].join(path.delimiter);
  const direct = [node.command, path.join(home, runner.script)];
  const preload = `--require ${JSON.stringify(RECORDER)}`;

  // Windows has no such shell. There the runner gets the script's flags and variables, and no wrapper runs.
  if (process.platform === "win32") {
    const assigned = [...variables, ...wrappers].flatMap(({ value }) => {
      const [, name, text = ""] = /^(\w+)=(.*)/s.exec(value) ?? [];
      const expanded = text.replace(/\$\{?(\w+)\}?/g, (_all, other: string) => process.env[other] ?? "");
      return name ? [[name, expanded] as const] : [];
    });
    const env: Record<string, string> = { ...Object.fromEntries(assigned), ...added.env };
    const flags = test.program.filter(({ value }) => value.startsWith("--"));
    return {
      cwd,
      command: node.command,
      args: [...flags.map(({ value }) => value), ...direct.slice(1), ...args.map(({ value }) => value), ...added.args],
      env: { ...env, NODE_OPTIONS: `${env.NODE_OPTIONS ?? process.env.NODE_OPTIONS ?? ""} ${preload}` },
    };
  }

  // The package manager's own command may set variables, as pnpm's does NODE_PATH.
  const hasBin = Object.keys(node.env).length === 0 && bins.some((bin) => isFile(path.join(bin, runner.id)));
  const program = textOf(test.program) === runner.id && !hasBin ? direct.map(wordOf) : test.program;
  // It runs inside the wrappers, which may set NODE_OPTIONS, or expand a `$` in their arguments.
  const starter = path.join(order.folder, "start.sh");
  fs.writeFileSync(
    starter,
    `export NODE_OPTIONS="$NODE_OPTIONS "${wordOf(preload).text}\nexec "$@" ${textOf(added.args.map(wordOf))}\n`,
  );
  const exports = variables.map(({ text }) => `export ${text}; `).join("");
  const line = `${exports}exec ${textOf([...wrappers, wordOf("/bin/sh"), wordOf(starter), ...program, ...args])}`;
  const lifecycle: Launch["env"] = test.script === undefined ? {} : { npm_lifecycle_event: test.script };
  return { cwd, command: "/bin/sh", args: ["-c", line], env: { PATH, ...lifecycle, ...added.env } };
}
