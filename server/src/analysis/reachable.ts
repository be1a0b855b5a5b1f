import type { Source } from "../project/workspace.ts";

const MAX_FILES = 200;

function importsOf({ file, checker }: Source): string[] {
  const symbols = file.imports.length > 0 ? checker.getSymbolAtLocation(file.imports) : [];
  return symbols
    .flatMap((symbol) => symbol?.declarations[0]?.path ?? [])
    .filter((name) => !name.includes("/node_modules/"));
}

/** Whether the file, or one of the project's that its imports lead to, has such a text. Past 200 files it is taken to. */
export function reachesText(start: Source, test: (text: string) => boolean): boolean {
  const { project, workspace } = start;
  const seen = new Set<string>([start.file.fileName]);
  // Texts first: each file's imports cost a question to the compiler.
  if (test(start.file.text)) return true;
  for (const name of seen) {
    const file = project.program.getSourceFile(name);
    for (const next of file ? importsOf({ ...start, file }) : []) {
      if (seen.size < seen.add(next).size && (seen.size > MAX_FILES || test(workspace.text(next) ?? ""))) return true;
    }
  }
  return false;
}
