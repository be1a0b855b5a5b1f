import fs from "node:fs";
import path from "node:path";
import { cachedInstall } from "../../scripts/shell.mjs";

export const PACKAGES = [
  { name: "@tanstack/form-core", version: "1.33.5" },
  {
    name: "kepler.gl",
    version: "3.2.6",
    // Its peers' ranges conflict.
    with: ["--legacy-peer-deps"],
    // Its own options, and its packages mapped to their source.
    options: {
      jsx: "react",
      noImplicitAny: false,
      noImplicitReturns: true,
      noUnusedLocals: true,
      resolveJsonModule: true,
      paths: { "@kepler.gl/*": ["./src/*/src", "./src/*"] },
    },
  },
  {
    name: "xrpl",
    version: "5.3.0",
    with: ["@types/ws@8.18.1"],
    behaviour: "./xrpl-behaviour.mjs",
  },
  { name: "matrix-js-sdk", version: "37.5.0" },
];
/** For the benchmarks: one package that is written with each library, its largest file, and a type of that library. */
export const LIBRARY_USERS = [
  {
    name: "@typed/fp",
    version: "0.14.0",
    with: ["fp-ts@3.0.0-alpha.17"],
    file: "src/ReaderStream.ts",
    type: 'import("fp-ts/Option").Option<number>',
  },
  {
    name: "@effect/cluster",
    version: "0.60.2",
    file: "src/Sharding.ts",
    type: 'import("effect").Option.Option<number>',
  },
  {
    name: "@radixdlt/application",
    version: "4.0.22",
    // It imports its sibling packages without depending on them.
    with: [
      "--legacy-peer-deps",
      ...[
        "account@3.0.14",
        "crypto@2.1.17",
        "networking@2.1.18",
        "primitives@3.0.9",
        "tx-parser@2.1.19",
        "util@1.0.29",
      ].map((name) => `@radixdlt/${name}`),
    ],
    file: "src/radix.ts",
    type: 'import("neverthrow").Result<number, Error>',
  },
];
export const LIBRARIES = { effect: ["effect@4.2.1"], "fp-ts": ["fp-ts@2.16.11", "monocle-ts@2.3.13"] };
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  module: "preserve",
  allowImportingTsExtensions: true,
  types: ["node"],
};

/** A fresh copy of the package's source in a folder of that name, beside its dependencies and any library's. */
export function copyOf({ name, version, with: extra = [], options }, folderName) {
  const home = cachedInstall(`corpus/${name.split("/").at(-1)}`, [`${name}@${version}`, "@types/node@20", ...extra]);
  const folder = path.join(home, folderName);
  fs.rmSync(folder, { recursive: true, force: true });
  const filter = (file) => path.basename(file) !== "dist";
  for (const part of ["src", "package.json"])
    fs.cpSync(path.join(home, "node_modules", name, part), path.join(folder, part), { recursive: true, filter });
  const config = { compilerOptions: { ...COMPILER_OPTIONS, ...options }, include: ["src"] };
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config));
  if (folderName in LIBRARIES) {
    const library = cachedInstall(`targets/${folderName}`, LIBRARIES[folderName]);
    fs.symlinkSync(path.join(library, "node_modules"), path.join(folder, "node_modules"), "junction");
  }
  return folder;
}
