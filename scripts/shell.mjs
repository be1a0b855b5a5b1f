// These scripts run before anything is installed, so they are JavaScript, typed in JSDoc, and use Node alone.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const root = path.dirname(import.meta.dirname);

/** Downloads that are no dependency of the project: code-server and the corpus. */
export const cache =
  process.env.FP_LANTERN_CACHE ??
  path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache"), "fp-lantern");

/**
 * Ends the script with a message.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs a program in view, and ends the script if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 * @returns {void}
 */
export function run(command, args, options = {}) {
  // On Windows, `npm` and `code` are batch files, which only a shell starts.
  const shell = process.platform === "win32" && !command.endsWith(".exe");
  const quote = (/** @type {string} */ word) => (shell && /\s/.test(word) ? `"${word}"` : word);
  const { status, error } = spawnSync(quote(command), args.map(quote), {
    cwd: root,
    stdio: "inherit",
    shell,
    ...options,
  });
  if (status !== 0) fail(`Failed: ${[command, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
}

/**
 * Runs shell commands at the same time, in view. Once all have ended, it ends the script if any failed.
 * @param {string[]} commands
 * @returns {Promise<void>}
 */
export async function runSideBySide(commands) {
  const endings = await Promise.all(
    commands.map((command) => once(spawn(command, { cwd: root, stdio: "inherit", shell: true }), "exit")),
  );
  const failed = commands.filter((_, index) => endings[index]?.[0] !== 0);
  if (failed.length > 0) fail(failed.map((command) => `Failed: ${command}`).join("\n"));
}

/**
 * Runs the command that an installed package provides.
 * @param {string} name
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 * @returns {void}
 */
export function runTool(name, args, options) {
  const folder = path.join(root, "node_modules", name);
  const { bin } = readJson(path.join(folder, "package.json"));
  run(
    process.execPath,
    [path.join(folder, typeof bin === "string" ? bin : String(Object.values(bin)[0])), ...args],
    options,
  );
}

/**
 * @param {string} file
 * @returns {Record<string, any>}
 */
export function readJson(file) {
  return JSON.parse(fs.readFileSync(file, "utf8"));
}

/**
 * @param {string} name
 * @returns {string | undefined}
 */
export function onPath(name) {
  const names = process.platform === "win32" ? [`${name}.cmd`, `${name}.exe`] : [name];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((file) => path.join(folder, file)))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}

/**
 * Installs the dependencies unless they are there and match the lockfile.
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 * @returns {void}
 */
export function installDependencies(options) {
  const installed = path.join(root, "node_modules", ".package-lock.json");
  const present = fs.existsSync(installed) ? readJson(installed).packages : {};
  const wanted = Object.entries(readJson(path.join(root, "package-lock.json")).packages);
  const isMissing = wanted.some(
    ([name, entry]) => name !== "" && !entry.optional && present[name]?.version !== entry.version,
  );
  if (isMissing) run("npm", ["ci", "--ignore-scripts", "--include=dev"], options);
}

/**
 * Installs packages in a cache folder of their own, once. `finish` completes the installation, if npm alone does not.
 * @param {string} name
 * @param {string[]} packages
 * @param {(folder: string) => void} [finish]
 * @returns {string} the folder
 */
export function cachedInstall(name, packages, finish) {
  const folder = path.join(cache, name);
  const mark = path.join(folder, "installed");
  if (fs.existsSync(mark) && fs.readFileSync(mark, "utf8") === packages.join()) return folder;
  console.log(`Installing ${packages.join(" ")} in ${folder}`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  run("npm", ["install", "--ignore-scripts", "--loglevel=error", ...packages], { cwd: folder });
  finish?.(folder);
  fs.writeFileSync(mark, packages.join());
  return folder;
}

/** @returns {void} */
export function build() {
  installDependencies();
  run(process.execPath, ["esbuild.mjs"]);
}

/**
 * Installs a program that the tests need, if this is Debian's root. Anyone else is told how to.
 * @param {string} name
 * @param {string} elsewhere
 * @returns {void}
 */
export function installFromDebian(name, elsewhere) {
  if (process.getuid?.() !== 0 || !onPath("apt-get"))
    fail(`The tests need ${name}, and it is not on PATH.\nOn Debian, run: sudo apt-get install ${name}\n${elsewhere}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-y", "-qq", name], { env });
}
