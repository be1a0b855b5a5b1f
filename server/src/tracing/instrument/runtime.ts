// The bundled runtime. This goes by syntax, so it also works where types are missing.
import * as ts from "typescript/ast";
import { resultsOf } from "../../analysis/lambdas.ts";
import { bare, calleeName, operatorOf, withParentheses } from "../../analysis/syntax.ts";
import { HOOKS } from "../recorder/contract.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { callSite, isMockCall, isTopLevel, nameOfFunction, siteAt } from "./sites.ts";

const CHOICES = new Set(["||", "??", "&&", ",", "=", "||=", "??="]);

/** Passes each value that may be a program through a hook that knows its place. */
export function runtimeVisitor({ file, draft, add, pass }: FileEditor): Visitor {
  return (node) => {
    if (ts.isCallExpression(node)) {
      const isRun = /^run(With)?$/.test(calleeName(node) ?? "");
      if (!isRun && !mayPassProgram(node)) return;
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
    } else if (ts.isVariableDeclaration(node) && isTopLevel(node) && ts.isIdentifier(node.name)) {
      if (node.initializer && ts.isCallExpression(bare(node.initializer)) && !isMockCall(bare(node.initializer)))
        pass(node.initializer, "named", add({ ...siteAt(node.name), name: node.name.text }));
    } else {
      const name = nameOfFunction(node);
      const results =
        name && ts.isFunctionLikeDeclaration(node) && !node.asteriskToken ? resultsOf(node).filter(mayBeProgram) : [];
      const site = name && results.length > 0 ? add({ ...siteAt(name), name: name.getText() }) : -1;
      for (const result of results) pass(result, "returned", site);
    }
  };
}

/** Whether the call's result goes anywhere that a program or a failure could. */
function mayPassProgram(call: ts.CallExpression): boolean {
  const { kind } = call.expression;
  if (kind === ts.SyntaxKind.SuperKeyword || kind === ts.SyntaxKind.ImportKeyword) return false;
  if (/^(require|eval)$/.test(calleeName(call) ?? "") || isMockCall(call)) return false;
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
