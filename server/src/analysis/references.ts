import path from "node:path";
import * as ts from "typescript/ast";
import type { Project } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { isTemplate, mentioning, type TextFile } from "./mentions.ts";
import { withParentheses } from "./syntax.ts";

export interface Reference {
  readonly node: ts.Node;
  readonly source: Source;
}

/** The name by which other files import this one. */
export function moduleName(file: string): string {
  const name = path.basename(file).replace(/\.[cm]?[jt]sx?$/, "");
  return name === "index" ? path.basename(path.dirname(file)) : name;
}

/** References to a declaration in its own project and in every project that holds one of the `others` naming it. */
export function findReferences(name: ts.Node, home: Source, others: readonly TextFile[]): Reference[] {
  const found = new Map<string, Reference>();
  // Keyed by the object: opening a file can add it to a project that was searched already.
  const searched = new Map<Project, Set<string>>();
  const search = (target: ts.Node, from: Source): void => {
    const { project } = from;
    const start = target.getStart();
    const key = `${target.getSourceFile().fileName} ${start}`;
    const done = searched.get(project) ?? new Set();
    if (done.has(key)) return;
    searched.set(project, done.add(key));
    const file = project.program.getSourceFile(target.getSourceFile().fileName);
    if (!file) return;
    const entries = project.languageService.getReferencedSymbolsForNode(ts.getTouchingPropertyName(file, start), start);
    for (const handle of entries.flatMap((entry) => entry.references)) {
      const node = handle.resolve(project);
      if (!node) continue;
      const source = { ...from, file: node.getSourceFile() };
      const place = `${source.file.fileName} ${node.getStart()}`;
      if (!found.has(place)) found.set(place, { node, source });
      // `const { f } = module` starts a variable of its own, whose uses are uses of `f`.
      if (ts.isBindingElement(node.parent) && node.parent.name) search(node.parent.name, source);
    }
  };

  search(name, home);
  const words = new Set([name.getText()]);
  for (const word of words) {
    const files = mentioning(others, word).map((file) => file.path);
    for (const source of home.workspace.sources(files.filter((file) => !isTemplate(file)))) {
      home.workspace.assertCurrent(source.file.fileName, source.file.text);
      search(name, source);
    }
    for (const { node, source } of found.values()) {
      const exported = exportedName(node);
      if (exported) words.add(exported === "default" ? moduleName(source.file.fileName) : exported);
    }
  }
  return [...found.values()];
}

export function exportedName(reference: ts.Node): string | undefined {
  const { parent } = withParentheses(reference);
  if (ts.isExportSpecifier(parent)) return parent.name.text;
  const isDefault = parent.getModifiers()?.some(ts.isDefaultKeyword);
  return isDefault || ts.isExportAssignment(parent) ? "default" : undefined;
}

export function isDefaultExport(references: readonly Reference[]): boolean {
  return references.some(({ node }) => exportedName(node) === "default");
}
