import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { nativeBinary } from "../../server/src/project/installation.ts";

export const root = path.resolve(import.meta.dirname, "../..");
export const cliPath = path.join(root, "dist/cli.mjs");

export type Files = Record<string, string | Buffer>;

export function tsconfig(options = {}, rest = {}) {
  const base = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    lib: ["es2022"],
    module: "preserve",
    types: [],
  };
  return JSON.stringify({ compilerOptions: { ...base, ...options }, include: ["src"], ...rest });
}

export function scratchFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-test-")));
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

const cliIn = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [cliPath, ...args], { cwd, encoding: "utf8" });

/** A project on disk that lasts for one test. */
export function project(
  files: Files,
  defaults: Files = { "tsconfig.json": tsconfig(), "package.json": '{ "type": "module" }' },
) {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, { ...defaults, ...files });
  const at = (name: string) => path.join(folder, name);
  return {
    folder,
    at,
    read: (name: string) => fs.readFileSync(at(name), "utf8"),
    has: (name: string) => fs.existsSync(at(name)),
    cliIn,
    cli: (...args: string[]) => cliIn(folder, ...args),
    /** What the plain compiler says, with none of the server in between. */
    typeErrors: (config = ".") =>
      spawnSync(nativeBinary("tsc"), ["-p", config], { cwd: folder, encoding: "utf8" }).stdout,
  };
}

/** Installs the built runtime package. */
export function installRuntime(folder: string) {
  for (const part of ["package.json", "dist"]) {
    fs.cpSync(path.join(root, "runtime", part), path.join(folder, "node_modules/@fp-lantern/runtime", part), {
      recursive: true,
    });
  }
}

/** Takes the indentation of the test off a block of code. */
export function code(text: string) {
  const lines = text.replace(/^\n/, "").trimEnd().split("\n");
  const indent = /^ */.exec(lines[0])[0];
  return `${lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join("\n")}\n`;
}

/** Linux only. */
export function childrenOf(pid: number) {
  return (fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? []).map(Number);
}

/** Linux only. A process that has ended but was not yet collected does not count. */
export function isRunning(pid: number) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** What the CLI prints on a terminal, with its escape sequences. Linux only. */
export function onTerminal(cwd: string, args: string, env = {}) {
  const command = `"${process.execPath}" "${cliPath}" ${args}`;
  const options = { cwd, env: { PATH: process.env.PATH, TERM: "xterm-256color", ...env } };
  return spawnSync("script", ["-qec", command, "/dev/null"], options).stdout.toString().replaceAll("\r\n", "\n");
}
