import path from "node:path";
import { findUp, relative } from "../project/paths.ts";
import { textOf, wordOf } from "../tracing/runners/shell.ts";
import type { SelectionFlags } from "./selection.ts";

/** Command lines that go on from this run: on its paths, and started as it was. */
export interface Commands {
  /** With this run's rules. */
  again(command: "check" | "fix", ...flags: string[]): string;
  forRule(command: "check" | "fix", rule: string): string;
  rule(id: string): string;
}

export function commandsAfter(
  paths: readonly string[],
  flags: SelectionFlags & { readonly format?: boolean | undefined },
  program: readonly string[] = programOf(process.argv[1] ?? "fp-lantern", process.cwd()),
): Commands {
  const { rule = [], recommended, target, runtimeFolder, format } = flags;
  const line = (...words: string[]): string => textOf([...program, ...words].map(wordOf));
  const places = paths.map((place) => (place.startsWith("-") ? `./${place}` : place));
  const shared = target === undefined ? [] : ["--target", target];
  const named = [...rule.flatMap((id) => ["--rule", id]), ...(recommended ? ["--recommended"] : [])];
  const ofFix = [
    ...(runtimeFolder === undefined ? [] : ["--runtime-folder", runtimeFolder]),
    ...(format === false ? ["--no-format"] : []),
  ];
  return {
    again: (command, ...more) =>
      line(command, ...places, ...named, ...shared, ...(command === "fix" ? ofFix : []), ...more),
    forRule: (command, id) => line(command, ...places, "--rule", id, ...shared),
    rule: (id) => line("rule", id),
  };
}

/** The words that start this script again. Without `--no-install`, npx could fetch a stranger's package of our name. */
export function programOf(script: string, folder: string): string[] {
  const isInstalled = /[\\/]node_modules[\\/]/.test(script);
  if (isInstalled && findUp(folder, "node_modules/.bin/fp-lantern")) return ["npx", "--no-install", "fp-lantern"];
  if (path.basename(script) === "fp-lantern") return ["fp-lantern"];
  const near = relative(folder, script);
  return ["node", near.length < script.length ? near : script];
}
