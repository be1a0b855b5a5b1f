import path from "node:path";
import { pathToFileURL } from "node:url";
import * as ts from "typescript/ast";
import {
  bare,
  calleeName,
  collect,
  collectOwn,
  isFunctionValue,
  operatorOf,
  usesOf,
  walk,
  withParentheses,
} from "../analysis/syntax.ts";
import { Draft } from "../edits/draft.ts";
import { withEdits } from "../edits/text-edits.ts";
import { HOOKS, type Hook, type SourceSite } from "./recorder/contract.ts";

const MAX_CODE = 300;
const MAX_NAME = 60;
const CHOICES = new Set(["||", "??", "&&", ",", "=", "||=", "??="]);

/**
 * Passes each value that may be a program through a hook that knows its place, and adds that place to `sites`. It goes
 * by syntax, so it also works where types are missing. No line moves.
 */
export function instrument(file: ts.SourceFile, sites: SourceSite[]): string {
  const draft = new Draft();
  keepOwnLocation(file, draft);
  const add = (site: SourceSite): number => sites.push(site) - 1;
  const pass = (node: ts.Node, hook: Hook, site: number): void =>
    draft.wrap(node, ` ${HOOKS}.${hook}(${site}, (`, "))");

  const nodes: ts.Node[] = [];
  walk(file, (node) => (ts.isDecorator(node) ? "skip" : void nodes.push(node)));
  for (const node of nodes.toReversed()) {
    if (ts.isCallExpression(node)) {
      const isRun = /^run(With)?$/.test(calleeName(node) ?? "");
      if (!isRun && !mayPassProgram(node)) continue;
      const site = add(callSite(node, isRun));
      if (isRun) {
        // The site is named after the arguments are computed, since they may hold runs of their own.
        draft.close(file, node.arguments.pos, `...${HOOKS}.running(${site}, [`);
        draft.open(file, node.end - 1, "])");
      }
      // A wrapper would end an optional chain early.
      if (!ts.isOptionalChain(node)) pass(node, "built", site);
    } else if (ts.isYieldExpression(node) && node.asteriskToken && node.expression) {
      const operand = bare(node.expression);
      const site = add(ts.isCallExpression(operand) ? callSite(operand, false) : siteAt(operand));
      pass(node.expression, "into", site);
      if (ts.isCallExpression(operand)) pass(node, "back", site);
    } else if (ts.isThrowStatement(node)) {
      pass(node.expression, "thrown", add(siteAt(node)));
    } else if (ts.isVariableDeclaration(node) && isTopLevel(node) && ts.isIdentifier(node.name)) {
      if (node.initializer && ts.isCallExpression(bare(node.initializer)))
        pass(node.initializer, "named", add({ ...siteAt(node.name), name: node.name.text }));
    } else {
      const name = nameOfFunction(node);
      const results = name ? resultsOf(node).filter(mayBeProgram) : [];
      const site = name && results.length > 0 ? add({ ...siteAt(name), name: name.getText() }) : -1;
      for (const result of results) pass(result, "returned", site);
    }
  }
  return withEdits(file.text, draft.files()[0]?.edits ?? []);
}

/** Whether the call's result goes anywhere that a program or a failure could. */
function mayPassProgram(call: ts.CallExpression): boolean {
  const { kind } = call.expression;
  if (kind === ts.SyntaxKind.SuperKeyword || kind === ts.SyntaxKind.ImportKeyword) return false;
  if (/^(require|eval)$/.test(calleeName(call) ?? "")) return false;
  const { parent } = withParentheses(call);
  const operator = operatorOf(parent);
  if (operator !== undefined) return CHOICES.has(operator);
  return !(ts.isExpressionStatement(parent) || ts.isIfStatement(parent) || ts.isTemplateSpan(parent));
}

function mayBeProgram(expression: ts.Expression): boolean {
  const node = bare(expression);
  return (
    ts.isCallExpression(node) ||
    ts.isConditionalExpression(node) ||
    ts.isIdentifier(node) ||
    CHOICES.has(operatorOf(node) ?? "")
  );
}

/** A curried function's name is that of its inner functions too. A callback has none. */
function nameOfFunction(node: ts.Node): ts.Node | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) return node.name;
  if (!isFunctionValue(node)) return undefined;
  if (ts.isFunctionExpression(node) && node.name) return node.name;
  const whole = withParentheses(node);
  const { parent } = whole;
  if (ts.isArrowFunction(parent) && parent.body === whole) return nameOfFunction(parent);
  const isNamed =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent);
  return isNamed ? parent.name : undefined;
}

function resultsOf(fn: ts.Node): ts.Expression[] {
  const { body, asteriskToken } = fn as ts.FunctionExpression | ts.ArrowFunction;
  if (!body || asteriskToken) return [];
  if (!ts.isBlock(body)) return [body as ts.Expression];
  return collectOwn(body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []);
}

function isTopLevel(declaration: ts.VariableDeclaration): boolean {
  return ts.isSourceFile(declaration.parent.parent.parent);
}

function callSite(call: ts.CallExpression, isRun: boolean): SourceSite {
  const callee = bare(call.expression);
  const member = ts.isPropertyAccessExpression(callee) ? callee : undefined;
  const site = siteAt(member?.name ?? callee);
  if (isRun) return { ...site, name: member && shortText(member.expression) };
  return {
    ...site,
    callee: calleeName(call),
    isPlain: ts.isIdentifier(callee),
    name: shortText(call) ?? `${calleeName(call) ?? ""}(…)`,
  };
}

/** Text that is cut could hold half of a secret, which would not be masked. */
function shortText(node: ts.Node): string | undefined {
  const text = node.end - node.getStart() <= MAX_NAME ? node.getText() : undefined;
  return text?.includes("\n") ? undefined : text;
}

export function siteAt(node: ts.Node): SourceSite {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
  const start = node.getStart() - character;
  const code = /^.*/.exec(file.text.slice(start, start + MAX_CODE))?.[0].trim() ?? "";
  return { file: file.fileName, line: line + 1, column: character + 1, code, owner: ownerOf(node)?.getText() };
}

function ownerOf(node: ts.Node): ts.Node | undefined {
  for (let above = node.parent; !ts.isSourceFile(above); above = above.parent) {
    const isConstant = ts.isPropertyDeclaration(above) || (ts.isVariableDeclaration(above) && isTopLevel(above));
    const name = isConstant ? (above as ts.VariableDeclaration).name : nameOfFunction(above);
    if (name && ts.isMemberName(name)) return name;
  }
  return undefined;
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
