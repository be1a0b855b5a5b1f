import path from "node:path";
import { pathToFileURL } from "node:url";
import * as ts from "typescript/ast";
import { calleeName, collect, usesOf } from "../compiler/syntax.ts";
import { Draft } from "../edits/draft.ts";
import type { Site } from "./format.ts";
import { HOOKS } from "./recorder/contract.ts";

/** Calls that may build a step or start a run. Other calls of these names pass through the hooks unharmed. */
const TRACED_CALLS = /^(of|from[A-Z]\w*|from|ask|local|get|put|modify|tell|map|fail|none|float|int|pick|run|runWith)$/;

/** Marks each step with its place in the source, and adds that place to `sites`. No line moves. */
export function instrument(file: ts.SourceFile, sites: Site[]): string {
  const draft = new Draft();
  keepOwnLocation(file, draft);
  for (const call of collect(file, ts.isCallExpression).toReversed()) {
    const name = calleeName(call) ?? "";
    if (!TRACED_CALLS.test(name)) continue;
    const site = sites.push(siteOf(call)) - 1;
    if (name.startsWith("run")) {
      // The site is named after the arguments are computed, since they may hold runs of their own.
      draft.close(file, call.arguments.pos, `...${HOOKS}.running(${site}, [`);
      draft.open(file, call.end - 1, "])");
    }
    // A wrapper would end an optional chain early.
    if (!ts.isOptionalChain(call)) draft.wrap(call, `${HOOKS}.built(${site}, `, ")");
  }
  return draft.changes()[0]?.after ?? file.text;
}

function siteOf(call: ts.CallExpression): Site {
  const file = call.getSourceFile();
  const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  const { line, character } = file.getLineAndCharacterOfPosition(name.getStart());
  const start = name.getStart() - character;
  const code = /^.*/.exec(file.text.slice(start, start + 300))?.[0].trim() ?? "";
  const owner = ts.findAncestor(call, isOwner);
  const ownerName = owner && ts.getNameOfDeclaration(owner as ts.Declaration)?.getText();
  return { file: file.fileName, line: line + 1, column: character + 1, code, ...(ownerName && { owner: ownerName }) };
}

function isOwner(node: ts.Node): boolean {
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isPropertyDeclaration(node)) return true;
  if (!ts.isVariableDeclaration(node) || !ts.isIdentifier(node.name)) return false;
  return (
    ts.isSourceFile(node.parent.parent.parent) ||
    (node.initializer !== undefined && ts.isArrowFunction(node.initializer))
  );
}

/** The bundle runs from a scratch folder, but the code must still find the files beside its source. */
function keepOwnLocation(file: ts.SourceFile, draft: Draft): void {
  const own = {
    url: pathToFileURL(file.fileName).href,
    filename: path.resolve(file.fileName),
    dirname: path.resolve(file.fileName, ".."),
  };
  if (file.text.includes("import.meta")) {
    for (const meta of collect(file, ts.isMetaProperty)) {
      if (meta.name.text === "meta") draft.replace(meta, `Object(${JSON.stringify(own)})`);
    }
  }
  for (const key of ["filename", "dirname"] as const) {
    const uses = file.text.includes(`__${key}`) ? usesOf(`__${key}`, file) : [];
    const isDeclared = uses.some(
      (use) => !ts.isShorthandPropertyAssignment(use.parent) && "name" in use.parent && use.parent.name === use,
    );
    for (const use of isDeclared ? [] : uses) {
      draft.replace(use, (ts.isShorthandPropertyAssignment(use.parent) ? `__${key}: ` : "") + JSON.stringify(own[key]));
    }
  }
}
