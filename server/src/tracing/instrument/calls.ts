// The project's own functions, and in a test file its tests and hooks. This goes by syntax.
import * as ts from "typescript/ast";
import { branchesOf, isAsync } from "../../analysis/lambdas.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { bare, calleeName, isFunctionValue, withParentheses } from "../../analysis/syntax.ts";
import { declaresTest } from "../../analysis/tests.ts";
import { HOOKS, type SourceSite } from "../recorder/contract.ts";
import type { Pen, Visitor } from "./adapter.ts";
import { isRunnableStatement, lineSite, nameOfFunction, siteAt } from "./sites.ts";

/** The variable that holds a function's `CallFrame`. */
const FRAME = "__fpCall";
const SETUP_HOOKS = /^(before|after)(Each|All)$/;

type Plan = Pick<SourceSite, "name" | "purpose">;

export interface CallOptions {
  readonly isTestFile: boolean;
  /** The functions that another adapter gives steps. */
  readonly isTaken: (fn: ts.Node) => boolean;
}

export function callVisitor({ file, draft, add }: Pen, { isTestFile, isTaken }: CallOptions): Visitor {
  const plans = new Map<ts.Node, Plan | undefined>();
  /** These wait where no hook can be put, so the recorder cannot tell when they have the thread. */
  const unseenWaits = new Set<ts.Node>();
  const planOf = (fn: ts.FunctionLikeDeclaration): Plan | undefined => {
    if (!plans.has(fn)) {
      const canWrap = fn.body && !fn.asteriskToken && !ts.isConstructorDeclaration(fn) && !isTaken(fn);
      plans.set(fn, !canWrap ? undefined : isTestFile ? planInTests(fn) : planInSource(fn));
    }
    return plans.get(fn);
  };
  const returning = (result: ts.Expression): void => {
    for (const branch of branchesOf(result))
      draft.wrap(branch, ` ${FRAME}.returns(${add({ ...lineSite(branch), isLiteral: isLiteral(branch) })}, (`, "))");
  };

  const watchBody = (fn: ts.FunctionLikeDeclaration, body: ts.Node, plan: Plan): void => {
    const site = add({ ...siteAt(fn), ...plan, waitsUnseen: unseenWaits.has(fn) || undefined });
    const names = plan.purpose ? "" : parametersOf(fn).join(", ");
    const opening = `const ${FRAME} = ${HOOKS}.enter(${site}, { ${names} }); try {`;
    const closing = `} catch (__fpError) { throw ${FRAME}.threw(__fpError); } finally { ${FRAME}.exit(); }`;
    if (!ts.isBlock(body)) {
      returning(body as ts.Expression);
      return draft.wrap(body, `{ ${opening} ${FRAME}.at = ${add(lineSite(body))}; return `, `; ${closing} }`);
    }
    const directives = body.statements.filter((_one, index, all) => all.slice(0, index + 1).every(isDirective));
    draft.wrap(body, `{ ${directives.map((one) => `${one.getText()};`).join("")} ${opening}`, `${closing} }`);
  };

  return (node) => {
    if (ts.isFunctionLikeDeclaration(node)) {
      const plan = planOf(node);
      return plan && node.body && watchBody(node, node.body, plan);
    }
    const isMarked = isRunnableStatement(node);
    if (
      !isMarked &&
      !ts.isAwaitExpression(node) &&
      !ts.isReturnStatement(node) &&
      !ts.isBlock(node) &&
      !waitsUnseen(node)
    )
      return;
    const fn = ts.findAncestor(node.parent, ts.isFunctionLikeDeclaration);
    if (!fn || !planOf(fn)) return;
    if (waitsUnseen(node)) unseenWaits.add(fn);
    if (ts.isAwaitExpression(node)) {
      draft.wrap(node.expression, ` ${FRAME}.pause((`, "))");
      draft.wrap(node, ` ${FRAME}.resume(`, ")");
    } else if (ts.isReturnStatement(node)) {
      if (node.expression) returning(node.expression);
      else draft.close(file, node.getStart() + "return".length, ` ${FRAME}.returns(${add(lineSite(node))});`);
    } else if (ts.isBlock(node) && isAsync(fn)) {
      // A rejected `await` goes on here.
      const { parent } = node;
      if (ts.isCatchClause(parent) || (ts.isTryStatement(parent) && parent.finallyBlock === node))
        draft.close(file, node.getStart() + 1, `${FRAME}.resume();`);
    }
    if (isMarked && !isDirective(node)) draft.open(file, node.getStart(), `${FRAME}.at = ${add(lineSite(node))}; `);
  };
}

const isDirective = (node: ts.Node): boolean => ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);

function waitsUnseen(node: ts.Node): boolean {
  if (ts.isForOfStatement(node)) return node.awaitModifier !== undefined;
  return ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.AwaitUsing) === ts.NodeFlags.AwaitUsing;
}

function isLiteral(expression: ts.Expression): true | undefined {
  const node = bare(expression);
  const isKeyword = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(
    node.kind,
  );
  const isUndefined = ts.isIdentifier(node) && node.text === "undefined";
  return isKeyword || isUndefined || ts.isStringLiteralLikeNode(node) || ts.isNumericLiteral(node) || undefined;
}

/** The call that the function is an argument of. */
function callTaking(fn: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const whole = withParentheses(fn);
  const { parent } = whole;
  return (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== whole
    ? parent
    : undefined;
}

function planInTests(fn: ts.FunctionLikeDeclaration): Plan | undefined {
  const call = callTaking(fn);
  if (!call || !ts.isCallExpression(call)) return undefined;
  if (declaresTest(call)) return { purpose: "test" };
  return SETUP_HOOKS.test(calleeName(call) ?? "") ? { name: calleeName(call), purpose: "setup" } : undefined;
}

function planInSource(fn: ts.FunctionLikeDeclaration): Plan | undefined {
  const isExpression = !ts.isBlock(fn.body as ts.Node);
  // `(a) => (b) => …` is one step, taken when it has all its arguments.
  if (isExpression && isFunctionValue(bare(fn.body as ts.Expression))) return undefined;
  const name = ts.isAccessorDeclaration(fn) ? fn.name : nameOfFunction(fn);
  if (name) {
    const owner = ts.isClassDeclaration(fn.parent) ? fn.parent.name : undefined;
    return { name: `${owner ? `${owner.text}.` : ""}${name.getText()}` };
  }
  const { owner } = siteAt(fn);
  const call = callTaking(fn);
  if (!call) return { name: owner ?? "function" };
  // `const load = createAsyncThunk("load", async () => …)` is all that `load` does.
  const isDefinition = ts.isVariableDeclaration(call.parent) && !ts.findAncestor(call, ts.isFunctionLikeDeclaration);
  if (isDefinition) return { name: owner ?? "function" };
  // The result of `(line) => line.price` says nothing that its caller's does not.
  return isExpression && !isAsync(fn) ? undefined : { name: `${calleeName(call) ?? owner ?? "a"} callback` };
}

/** With those of the functions that it is curried from. */
function parametersOf(fn: ts.FunctionLikeDeclaration): string[] {
  const whole = withParentheses(fn);
  const outer = ts.isArrowFunction(whole.parent) && whole.parent.body === whole ? parametersOf(whole.parent) : [];
  const own = fn.parameters.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  return [...new Set([...outer, ...own])].filter((name) => name !== "this");
}
