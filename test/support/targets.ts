import fs from "node:fs";
import path from "node:path";
import { cachedInstall } from "../../scripts/shell.mjs";
import { LIBRARIES as PACKAGES_OF } from "../corpus/packages.mjs";
import { homeOf } from "./tools.ts";

/** The real packages for each way that a project may be set up. */
export const SETUPS = {
  ...PACKAGES_OF,
  "effect 3": ["effect@3.22.6"],
  neverthrow: ["neverthrow@8.2.0"],
  "fp-ts alone": ["fp-ts@2.16.11"],
};
export type Setup = keyof typeof SETUPS | "bundled";
export const LIBRARIES = ["effect", "fp-ts"] as const;

export const modulesOf = (setup: keyof typeof SETUPS) =>
  path.join(cachedInstall(`targets/${setup.replace(" ", "-")}`, SETUPS[setup]), "node_modules");

/** Makes the project depend on the packages, so that they are found as a user's would be. */
export function dependOn(setup: Setup, folder: string) {
  if (setup === "bundled") return;
  const names = SETUPS[setup].map((entry) => entry.split("@")[0]);
  fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  for (const name of names)
    fs.symlinkSync(path.join(modulesOf(setup), name), path.join(folder, "node_modules", name), "junction");
  const manifest = path.join(folder, "package.json");
  const dependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  fs.writeFileSync(manifest, JSON.stringify({ ...JSON.parse(fs.readFileSync(manifest, "utf8")), dependencies }));
}

/** The errors of any target's validation. */
export function errorsOf(checked: any): any[] {
  return checked.toErrors?.() ?? checked.failure ?? checked.left ?? [];
}

/** Vitest's global set-up: test files run side by side, and must not install into one folder at once. */
export default function installAll() {
  homeOf("biome");
  for (const setup of Object.keys(SETUPS)) modulesOf(setup as keyof typeof SETUPS);
}
