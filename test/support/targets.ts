import fs from "node:fs";
import path from "node:path";
import { cachedInstall, root } from "../../scripts/shell.mjs";
import { LIBRARIES as PACKAGES_OF } from "../corpus/packages.mjs";
import { homeOf } from "./tools.ts";

/** The real packages for each way that a project may be set up. */
export const SETUPS = {
  ...PACKAGES_OF,
  "effect 3": ["effect@3.22.6"],
  neverthrow: ["neverthrow@8.2.0"],
  "neverthrow 6.0": ["neverthrow@6.0.0"],
  "neverthrow 7": ["neverthrow@7.2.0"],
  "true-myth": ["true-myth@9.4.0"],
  redux: ["redux@5.0.1", "@reduxjs/toolkit@2.9.0"],
  jest: [
    "jest@29.7.0",
    "ts-jest@29.4.6",
    "typescript@5.9.3",
    "@types/jest@29.5.14",
    "@babel/preset-typescript@7.27.1",
    "@babel/plugin-transform-modules-commonjs@7.27.1",
  ],
  "react 18": ["react@18.3.1", "react-dom@18.3.1", "happy-dom@17.6.3"],
  "react 19": ["react@19.2.0", "react-dom@19.2.0", "happy-dom@17.6.3"],
  "fp-ts alone": ["fp-ts@2.16.11"],
};
export type Setup = keyof typeof SETUPS | "bundled";
export const LIBRARIES = ["effect", "fp-ts"] as const;

export const modulesOf = (setup: keyof typeof SETUPS) =>
  path.join(cachedInstall(`targets/${setup.replace(" ", "-")}`, SETUPS[setup]), "node_modules");

/** Makes the project depend on the packages, so that they are found as a user's would be. */
export function dependOn(setup: Setup, folder: string) {
  if (setup === "bundled") return;
  const names = SETUPS[setup].map((entry) => entry.slice(0, entry.lastIndexOf("@")));
  for (const name of names) {
    const place = path.join(folder, "node_modules", name);
    fs.mkdirSync(path.dirname(place), { recursive: true });
    fs.symlinkSync(path.join(modulesOf(setup), name), place, "junction");
  }
  const manifest = path.join(folder, "package.json");
  const dependencies = Object.fromEntries(names.map((name) => [name, "*"]));
  fs.writeFileSync(manifest, JSON.stringify({ ...JSON.parse(fs.readFileSync(manifest, "utf8")), dependencies }));
}

/** A copy of examples/libraries, with all that it would install. */
export function copyLibraryExamples(folder: string) {
  fs.cpSync(path.join(root, "examples/libraries"), folder, {
    recursive: true,
    filter: (name) => !name.endsWith("node_modules"),
  });
  for (const setup of ["fp-ts", "effect", "neverthrow", "redux"] as const) dependOn(setup, folder);
  fs.symlinkSync(path.join(root, "node_modules/vitest"), path.join(folder, "node_modules/vitest"), "junction");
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
