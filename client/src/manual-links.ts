import fs from "node:fs";
import type { Middleware } from "vscode-languageclient/node";

let manual: string[] | undefined;

/** VS Code opens a link to a file at a line, but not at a heading. */
export const withManualLines: NonNullable<Middleware["handleDiagnostics"]> = (uri, diagnostics, next) => {
  for (const { code } of diagnostics) {
    if (typeof code !== "object") continue;
    manual ??= fs.existsSync(code.target.fsPath) ? fs.readFileSync(code.target.fsPath, "utf8").split(/\r?\n/) : [];
    code.target = code.target.with({ fragment: `L${manual.indexOf(`## ${code.value}`) + 1}` });
  }
  next(uri, diagnostics);
};
