// The child process that runs a project's formatter. It reads its order from stdin, and answers on stdout.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { findUp } from "../project/paths.ts";
import { messageOf } from "../project/user-error.ts";
import type { Answer, Document, Formatter } from "./formatters.ts";

interface Order {
  readonly formatter: Formatter & { readonly home: string };
  readonly documents: readonly Document[];
  readonly timeout: number;
}

/** What Prettier 2 and 3 share. In 2, `format` is synchronous. */
interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

type Format = (document: Document) => Promise<string | null>;

function prettier({ formatter: { home } }: Order): Format {
  const tool = createRequire(`${fs.realpathSync(home)}/package.json`)("./") as Prettier;
  return async ({ path: file, text }) => {
    const ignorePath = findUp(path.dirname(file), ".prettierignore");
    if (ignorePath && (await tool.getFileInfo(file, { ignorePath })).ignored) return null;
    return tool.format(text, { ...(await tool.resolveConfig(file, { editorconfig: true })), filepath: file });
  };
}

function biome({ formatter: { home }, timeout }: Order): Format {
  // Its launcher would start Node again for every file.
  const { resolve } = createRequire(`${fs.realpathSync(home)}/package.json`);
  const name = `@biomejs/cli-${process.platform}-${process.arch}`;
  const isMusl = process.platform === "linux" && fs.existsSync("/etc/alpine-release");
  const binary = resolve(`${name}${isMusl ? "-musl" : ""}/biome${process.platform === "win32" ? ".exe" : ""}`);
  return ({ path: file, text }) =>
    new Promise((done, fail) => {
      const options = { timeout: timeout / 2, killSignal: "SIGKILL", maxBuffer: 2 ** 28 } as const;
      const child = execFile(binary, ["format", `--stdin-file-path=${file}`], options, (error, stdout, stderr) => {
        if (/is ignored|was not formatted because|is disabled/.test(stderr)) done(null);
        else if (error) fail(new Error(stderr.match(/[×✖] (.*)/)?.[1] ?? error.message));
        else done(stdout);
      });
      child.stdin?.on("error", () => {}).end(text);
    });
}

async function answer(order: Order): Promise<Answer[]> {
  const format = (order.formatter.name === "Biome" ? biome : prettier)(order);
  const answers: Answer[] = [];
  const waiting = order.documents.entries();
  const work = async (): Promise<void> => {
    for (const [index, document] of waiting)
      answers[index] = await format(document).catch((error: unknown) => ({
        failure: messageOf(error).split("\n")[0] ?? "",
      }));
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  return answers;
}

answer(JSON.parse(fs.readFileSync(0, "utf8")) as Order).then(
  (answers) => process.stdout.write(`\n${JSON.stringify(answers)}`, () => process.exit(0)),
  (error: unknown) => process.stderr.write(messageOf(error), () => process.exit(1)),
);
