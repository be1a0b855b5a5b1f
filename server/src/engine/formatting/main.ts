// The child process that runs a project's formatter.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { findUp } from "../../project/paths.ts";
import { messageOf } from "../../project/user-error.ts";
import { biome } from "./biome.ts";
import type { FormatterName } from "./formatters.ts";
import { outputOf, type Answer, type Order } from "./order.ts";

/** What Prettier 2 and 3 share. In 2, `format` is synchronous. */
interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

async function prettier({ home, file, text }: Order): Promise<string> {
  const tool = createRequire(`${fs.realpathSync(home)}/package.json`)("./") as Prettier;
  const ignorePath = findUp(path.dirname(file), ".prettierignore");
  if (ignorePath && (await tool.getFileInfo(file, { ignorePath })).ignored) return text;
  return tool.format(text, { ...(await tool.resolveConfig(file, { editorconfig: true })), filepath: file });
}

/** Before 1.0, Vite+ had an `oxfmt` command of its own for this. */
function oxfmt({ home, file, text }: Order): string {
  const command = fs.existsSync(`${home}/bin/oxfmt`) ? [`${home}/bin/oxfmt`] : [`${home}/bin/vp`, "fmt"];
  return outputOf(process.execPath, [...command, `--stdin-filepath=${file}`], { input: text });
}

const TOOLS: Record<FormatterName, (order: Order) => string | Promise<string>> = {
  Prettier: prettier,
  Biome: biome,
  oxfmt,
  "Vite+": oxfmt,
};

async function answer(order: Order): Promise<Answer> {
  try {
    return await TOOLS[order.name](order);
  } catch (error) {
    return { failure: messageOf(error).split("\n")[0] ?? "" };
  }
}

process.on("message", async (order: Order) => process.send?.(await answer(order)));
