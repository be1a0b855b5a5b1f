// The child process that runs a project's formatter.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { findUp } from "../project/paths.ts";
import { messageOf } from "../project/user-error.ts";
import type { Answer, Document, Formatter } from "./formatters.ts";

interface Order {
  readonly formatter: Formatter & { readonly home: string };
  readonly document: Document;
  readonly timeout: number;
}

/** What Prettier 2 and 3 share. In 2, `format` is synchronous. */
interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

async function prettier({ formatter: { home }, document: { path: file, text } }: Order): Promise<Answer> {
  const tool = createRequire(`${fs.realpathSync(home)}/package.json`)("./") as Prettier;
  const ignorePath = findUp(path.dirname(file), ".prettierignore");
  if (ignorePath && (await tool.getFileInfo(file, { ignorePath })).ignored) return null;
  return tool.format(text, { ...(await tool.resolveConfig(file, { editorconfig: true })), filepath: file });
}

async function biome({ formatter: { home }, document: { path: file, text }, timeout }: Order): Promise<Answer> {
  // Its launcher would start Node again for every file.
  const { resolve } = createRequire(`${fs.realpathSync(home)}/package.json`);
  const isMusl = process.platform === "linux" && fs.existsSync("/etc/alpine-release");
  const name = `@biomejs/cli-${process.platform}-${process.arch}${isMusl ? "-musl" : ""}`;
  const binary = resolve(`${name}/biome${process.platform === "win32" ? ".exe" : ""}`);
  // It is ended from here, before this process is.
  const options = {
    input: text,
    encoding: "utf8",
    timeout: timeout / 2,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  } as const;
  const { stdout, stderr, status, error } = spawnSync(binary, ["format", `--stdin-file-path=${file}`], options);
  if (error) throw error;
  if (/is ignored|was not formatted because|is disabled/.test(stderr)) return null;
  return status === 0 ? stdout : { failure: /[×✖] (.*)/.exec(stderr)?.[1] ?? `it exited with ${status}` };
}

process.on("message", async (order: Order) => {
  const answer = await (order.formatter.name === "Biome" ? biome : prettier)(order).catch((error: unknown) => ({
    failure: messageOf(error).split("\n")[0] ?? "",
  }));
  process.send?.(answer);
});
