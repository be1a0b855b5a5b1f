// Reads a shell script as the simple commands in it. Nothing is expanded: the shell does that when one is run.
import path from "node:path";
import { parse, type Command, type Script, type Statement } from "unbash";

export interface Word {
  /** As it was written, with its quotes and variables. */
  readonly text: string;
  readonly value: string;
}

export interface ShellCommand {
  readonly cwd: string;
  /** `NAME=value` for each variable that it sets, or that the script exported before it. */
  readonly variables: readonly Word[];
  readonly words: readonly Word[];
}

export function wordOf(value: string): Word {
  return { value, text: /^[\w@%+=:,./-]+$/.test(value) ? value : `'${value.replaceAll("'", `'\\''`)}'` };
}

export const textOf = (words: readonly Word[]): string => words.map(({ text }) => text).join(" ");

type Part = Script | Statement | Statement["command"];
type Argument = Command["prefix" | "suffix"][number];

function wordsAmong(parts: readonly Argument[]): Word[] {
  return parts.flatMap((part) => {
    if (part.type === "Word") return [{ text: part.text, value: part.value }];
    if (part.type !== "Assignment" || part.value.type !== "Word") return [];
    return [{ text: part.text, value: `${part.name}=${part.value.value}` }];
  });
}

/** In order, each with the folder and the variables that `cd` and `export` have given it. */
export function commandsIn(script: string, folder: string): ShellCommand[] {
  const found: ShellCommand[] = [];
  const visit = (part: Part, shell: { cwd: string; exported: readonly Word[] }): void => {
    if (part.type === "Statement") visit(part.command, shell);
    else if (part.type === "Script" || part.type === "AndOr" || part.type === "Pipeline") {
      for (const inner of part.commands) visit(inner, shell);
    } else if (part.type === "Subshell" || part.type === "BraceGroup") {
      const own = part.type === "Subshell" ? { ...shell } : shell;
      for (const inner of part.body.commands) visit(inner, own);
    } else if (part.type === "Command" && part.name) {
      const words = wordsAmong([part.name, ...part.suffix]);
      const rest = words.slice(1);
      if (part.name.value === "cd") shell.cwd = path.resolve(shell.cwd, rest[0]?.value ?? ".");
      else if (part.name.value === "export")
        shell.exported = [...shell.exported, ...rest.filter(({ value }) => value.includes("="))];
      else found.push({ cwd: shell.cwd, variables: [...shell.exported, ...wordsAmong(part.prefix)], words });
    }
  };
  visit(parse(script), { cwd: folder, exported: [] });
  return found;
}
