import * as ts from "typescript/ast";
import { bare, calleeName, withParentheses } from "../../analysis/syntax.ts";
import type { Source } from "../../project/workspace.ts";
import type { Pen, Visitor } from "./adapter.ts";
import { calleesAmong, callsIn } from "./results.ts";
import { shortText, stageSite } from "./sites.ts";

export const EFFECT_SIGNS = /\beffect\b|\byield\s*\*/i;

/** The functions of `Effect` that are steps: each takes a callback, fails or logs. */
const STEPS =
  /^(map(Error|Both)?|flatMap|andThen|tap\w*|filterOr\w+|catch\w*|orElse\w*|match\w*|sync|suspend|try|tryPromise|promise|forEach|bind|let|fail|failSync|die|log(Trace|Debug|Info|Warning|Error|Fatal)?)$/;
const REF_STEPS = /^(get|set|update|modify)\w*$/;

export function effectVisitor({ nodes, add, pass }: Pen, source: Source): Visitor {
  const calls = callsIn(nodes).filter((call) => [STEPS, REF_STEPS].some((steps) => steps.test(calleeName(call) ?? "")));
  const callees = calleesAmong(calls, "effect", source);
  return (node) => {
    if (ts.isYieldExpression(node) && node.asteriskToken && node.expression) {
      const { parent } = withParentheses(node);
      const binds = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
      const operand = bare(node.expression);
      const head = startOf(operand);
      const [start, piped] = [stageSite(head), head === operand ? "" : ".pipe"];
      const site = add({
        ...start,
        name: `${ts.isNewExpression(operand) ? calleeName(operand) : start.name}${piped}`,
        binds,
      });
      pass(node.expression, "effectInto", site);
      pass(node, "effectBack", site);
    }
    const module = callees.get(node)?.module;
    if (!module || !ts.isCallExpression(node)) return;
    const name = calleeName(node) ?? "";
    if (module === "effect" && STEPS.test(name)) pass(node.expression, "effectStep", add(stageSite(node)));
    else if (module.endsWith("ref") && node.arguments[0] && !ts.isSpreadElement(node.arguments[0]))
      pass(node.arguments[0], "effectRef", add({ ...stageSite(node), binds: shortText(node.arguments[0]) }));
  };
}

/** `load(id).pipe(…)` is named after `load`. */
function startOf(operand: ts.Expression): ts.Expression {
  if (!ts.isCallExpression(operand) || calleeName(operand) !== "pipe") return operand;
  const callee = bare(operand.expression);
  const start = ts.isPropertyAccessExpression(callee) ? callee.expression : operand.arguments[0];
  return start ? startOf(bare(start)) : operand;
}
