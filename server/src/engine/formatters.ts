// Finds and runs a project's own formatter. That is the workspace's code, so it runs in a process of its own.
import { execFile } from "node:child_process";
import path from "node:path";
import { installRoot } from "../project/installation.ts";
import { fieldsOf, readManifest } from "../project/manifest.ts";
import { ancestors, findUp, isFile } from "../project/paths.ts";
import { declaredVersion } from "../project/toolchain.ts";

export interface Formatter {
  readonly name: "Prettier" | "Biome";
  /** Where its package is, if it is installed. */
  readonly home: string | undefined;
  /** The folder of its settings. */
  readonly root: string;
}

export interface Document {
  readonly path: string;
  readonly text: string;
}

/** The formatted text, `null` for a file that the project has told it to ignore, or why it could not be formatted. */
export type Answer = string | null | { readonly failure: string };

const PRETTIER_SETTINGS = [
  ...["", ".json", ".json5", ".yaml", ".yml", ".toml"].map((ending) => `.prettierrc${ending}`),
  ...["js", "cjs", "mjs", "ts", "cts", "mts"].flatMap((ending) => [
    `.prettierrc.${ending}`,
    `prettier.config.${ending}`,
  ]),
];

/** The one whose settings are nearest, or else one that the project depends on. Many have Prettier only by way of another tool. */
export function formatterFor(file: string): Formatter | undefined {
  const folder = path.dirname(file);
  const homeOf = (name: string): string | undefined => {
    const manifest = findUp(folder, `node_modules/${name}/package.json`);
    return manifest && path.dirname(manifest);
  };
  const prettier = (root: string): Formatter => ({ name: "Prettier", home: homeOf("prettier"), root });
  const found = ancestors(folder).flatMap((root): Formatter[] => {
    const has = (name: string): boolean => isFile(`${root}/${name}`);
    const biome = ["biome.json", "biome.jsonc"].find(has);
    const formats = biome && fieldsOf(readManifest(`${root}/${biome}`).formatter).enabled !== false;
    const hasSettings = PRETTIER_SETTINGS.some(has) || readManifest(`${root}/package.json`).prettier !== undefined;
    return [
      ...(formats ? [{ name: "Biome", home: homeOf("@biomejs/biome"), root } as const] : []),
      ...(hasSettings ? [prettier(root)] : []),
    ];
  });
  const home = homeOf("prettier");
  const unconfigured =
    home && declaredVersion("prettier", folder) ? prettier(path.dirname(path.dirname(home))) : undefined;
  return found.find((one) => one.home) ?? found[0] ?? unconfigured;
}

const START_MS = 15_000;
const PER_DOCUMENT_MS = 1000;

/** It rejects if the formatter does not run at all, or does not end. */
export function runFormatter(
  formatter: Formatter,
  documents: readonly Document[],
  signal?: AbortSignal,
): Promise<Answer[]> {
  const timeout = Number(process.env.FP_LANTERN_FORMAT_TIMEOUT_MS) || START_MS + documents.length * PER_DOCUMENT_MS;
  return new Promise((resolve, reject) => {
    const options = { cwd: formatter.root, timeout, signal, killSignal: "SIGKILL", maxBuffer: 2 ** 30 } as const;
    const script = path.join(installRoot, "dist", "formatter.cjs");
    const child = execFile(process.execPath, [script], options, (error, stdout, stderr) => {
      // A project's settings are code, and may print. The answer is the last line.
      const answer = stdout.slice(stdout.lastIndexOf("\n") + 1);
      if (!error && answer.startsWith("[")) resolve(JSON.parse(answer) as Answer[]);
      else
        reject(
          new Error(
            error?.killed
              ? `it did not finish in ${timeout / 1000} s`
              : stderr.trim().split("\n")[0] || "it ended early",
          ),
        );
    });
    child.stdin?.on("error", () => {}).end(JSON.stringify({ formatter, documents, timeout }));
  });
}
