// Finds and runs a project's own formatter. That is the workspace's code, so it runs in a process of its own.
import { fork, type ChildProcess, type ForkOptions } from "node:child_process";
import { once } from "node:events";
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
  // The project's check runs where its settings are. A package below may have another version for its own use.
  const homeOf = (name: string, root: string): string | undefined => {
    const manifest =
      findUp(root, `node_modules/${name}/package.json`) ?? findUp(folder, `node_modules/${name}/package.json`);
    return manifest && path.dirname(manifest);
  };
  const prettier = (root: string): Formatter => ({ name: "Prettier", home: homeOf("prettier", root), root });
  const found = ancestors(folder).flatMap((root): Formatter[] => {
    const has = (name: string): boolean => isFile(`${root}/${name}`);
    const biome = ["biome.json", "biome.jsonc"].find(has);
    const formats = biome && fieldsOf(readManifest(`${root}/${biome}`).formatter).enabled !== false;
    const hasSettings = PRETTIER_SETTINGS.some(has) || readManifest(`${root}/package.json`).prettier !== undefined;
    return [
      ...(formats ? [{ name: "Biome", home: homeOf("@biomejs/biome", root), root } as const] : []),
      ...(hasSettings ? [prettier(root)] : []),
    ];
  });
  const home = homeOf("prettier", folder);
  const unconfigured =
    home && declaredVersion("prettier", folder) ? prettier(path.dirname(path.dirname(home))) : undefined;
  return found.find((one) => one.home) ?? found[0] ?? unconfigured;
}

const TIMEOUT_MS = 15_000;

/** The formatter, loaded once for all the documents that it is asked about. */
export class FormatterProcess {
  private readonly formatter: Formatter;
  private readonly child: ChildProcess;
  /** It rejects with the reason, once the process has gone. */
  private readonly ended: Promise<never>;

  constructor(formatter: Formatter) {
    this.formatter = formatter;
    const options: ForkOptions = { cwd: formatter.root, execArgv: [], stdio: ["ignore", "ignore", "ignore", "ipc"] };
    this.child = fork(path.join(installRoot, "dist", "formatter.cjs"), options);
    process.once("exit", this.stop);
    this.ended = new Promise((_, reject) =>
      this.child.on("error", reject).on("exit", () => reject(new Error("it ended early"))),
    );
    this.ended.catch(() => {});
  }

  /** It rejects if the formatter crashes or hangs. */
  async format(document: Document): Promise<Answer> {
    const timeout = Number(process.env.FP_LANTERN_FORMAT_TIMEOUT_MS) || TIMEOUT_MS;
    const signal = AbortSignal.timeout(timeout);
    this.child.send({ formatter: this.formatter, document, timeout });
    try {
      const [reply] = (await Promise.race([once(this.child, "message", { signal }), this.ended])) as [Answer];
      return reply;
    } catch (error) {
      throw signal.aborted ? new Error(`it did not finish in ${timeout / 1000} s`) : error;
    }
  }

  readonly stop = (): void => {
    process.off("exit", this.stop);
    this.child.kill("SIGKILL");
  };
}
