import * as ts from "typescript/ast";
import { isCallee } from "../../../analysis/access-path.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import { evaluatedBefore, isSettled } from "../../../analysis/evaluation-order.ts";
import { callbackAt, soleResult } from "../../../analysis/lambdas.ts";
import { functionBehind, needsReceiver } from "../../../analysis/receivers.ts";
import { runtimeCallee } from "../../../analysis/runtime-names.ts";
import { brief, calleeName, collect, isFunctionValue, spanOf, usesOf, writeTarget } from "../../../analysis/syntax.ts";
import { attachComments } from "../../../edits/comments.ts";
import { removeImportsLeftUnused } from "../../../edits/declarations.ts";
import type { Draft } from "../../../edits/draft.ts";
import { indentAt, movedText } from "../../../edits/layout.ts";
import { listText } from "../../../edits/lists.ts";
import { asReceiver, inPlaceOf, inPlaceOfName, isTight, takesAnyExpression } from "../../../edits/operands.ts";
import type { Text } from "../../../edits/rewrites.ts";
import { styleOf } from "../../../edits/style.ts";
import type { Source } from "../../../project/workspace.ts";
import { reachOfExpression } from "../../reach.ts";
import { decline, type Proposal, type Refactoring } from "../../rule.ts";

export const pipeToCalls: Refactoring = {
  kind: "refactoring",
  id: "pipe-to-calls",
  finds: "A pipe that could be nested calls",
  title: "Convert pipe to nested calls",
  level: "action",
  importsNothing: true,
  docs: {
    why: "A short pipe can be plainer as ordinary calls.",
    leaveItIf: "the pipe is long, and reads best from left to right",
    manual: `
The way back from a \`pipe\`. An arrow that uses its value once is written out in place, and an import that is left
unused is removed. It declines an arrow that uses its value twice or only sometimes, and a change of order that could
show.`,
    example: `
import { pipe } from "@fp-lantern/runtime";

export const side = (area: number): string => pipe(area, Math.abs, Math.sqrt, (length) => length.toFixed(1));`,
  },
  find: (file) =>
    (/pipe/i.test(file.text) ? collect(file, ts.isCallExpression) : [])
      .filter((call) => /pipe$/i.test(calleeName(call) ?? "") && call.arguments.length > 1)
      .map((call) => ({
        anchor: spanOf(call.expression),
        extent: spanOf(call),
        message: "This pipe can be written as nested calls.",
        plan: (source) => (runtimeCallee(call, source)?.name === "pipe" ? () => propose(call, source) : undefined),
      })),
};

/** The expression so far. */
interface Nest {
  readonly text: Text;
  readonly isTight: boolean;
  readonly isNumber?: boolean;
  readonly hasEffect: boolean;
  readonly isSettled: boolean;
}

function propose(call: ts.CallExpression, source: Source): Proposal {
  const [value, ...stages] = call.arguments;
  if (!value || call.arguments.some(ts.isSpreadElement)) return decline("Its stages are not written out.");
  const kept = [value, ...stages.map((stage) => bodyOf(stage) ?? stage)];
  const comments = attachComments(call, kept, kept);
  const first: Nest = {
    text: (indent) => movedText(value, indent),
    isTight: isTight(value) && !(ts.isAccessExpression(value) && stages[0] && callsItsValue(stages[0])),
    isNumber: ts.isNumericLiteral(value),
    hasEffect: hasEffect(value, source),
    isSettled: isSettled(value, source),
  };
  const nest = stages.reduce((inner, stage, index) => {
    const own = index === stages.length - 1 ? comments.get(kept.at(-1) ?? value) : undefined;
    const { before = [], after = [] } = comments.get(kept[index] ?? value) ?? {};
    const notes = [...before, ...after, ...(own?.before ?? []), ...(own?.after ?? [])];
    return {
      ...applied(stage, inner, notes, source),
      hasEffect: inner.hasEffect || mayAct(stage, source),
      isSettled: false,
    };
  }, first);
  const write = (draft: Draft): void => {
    draft.replace(call, inPlaceOf(call, nest.text(indentAt(source.file.text, call.getStart())), nest.isTight));
    removeImportsLeftUnused(draft, source.file);
  };
  return { plans: [{ kind: "plain", write }], reach: reachOfExpression(call) };
}

function mayAct(stage: ts.Expression, source: Source): boolean {
  const body = functionBehind(stage, source)?.body;
  return body ? hasEffect(body, source) : !/^(Math\.(?!random)\w+|String|Number|Boolean)$/.test(stage.getText());
}

function bodyOf(stage: ts.Expression): ts.Expression | undefined {
  const lambda = callbackAt(stage);
  return lambda && soleResult(lambda);
}

function usesOfValue(stage: ts.Expression): ts.Identifier[] {
  const [name, body] = [callbackAt(stage)?.parameters[0]?.name, bodyOf(stage)];
  return name && body && ts.isIdentifier(name) ? usesOf(name.text, body) : [];
}

function callsItsValue(stage: ts.Expression): boolean {
  return usesOfValue(stage).some(isCallee);
}

function applied(
  stage: ts.Expression,
  inner: Nest,
  notes: readonly string[],
  source: Source,
): Pick<Nest, "text" | "isTight"> {
  const style = styleOf(source.file);
  const assertMayGoFirst = (part: ts.Expression): void => {
    if (!inner.isSettled && !isSettled(part, source) && (inner.hasEffect || hasEffect(part, source)))
      decline(`${brief(part)} would be evaluated before the stages above it, and one may affect the other.`);
  };
  const comments = notes.length > 0 ? { before: [...notes], after: [] } : undefined;
  const body = bodyOf(stage);
  if (!body) {
    if (isFunctionValue(stage)) decline("A stage is more than one expression. Give it a name first.");
    if (needsReceiver(stage, source)) decline(`${brief(stage)} would get a \`this\` that the pipe does not give it.`);
    assertMayGoFirst(stage);
    const callee: Text = (indent) => asReceiver(stage, movedText(stage, indent));
    const text: Text = (indent) => listText(`${callee(indent)}(`, [{ ...inner, comments }], ")", style)(indent);
    return { text, isTight: true };
  }
  const [use, ...others] = usesOfValue(stage);
  const earlier = use && others.length === 0 && !writeTarget(use.parent) ? evaluatedBefore(use, body) : undefined;
  if (!use || !earlier) return decline(`A stage does not use its value exactly once. (${brief(stage)})`);
  if (isCallee(use) && !inner.isTight) decline("A method would get a `this` that the pipe does not give it.");
  earlier.forEach(assertMayGoFirst);
  const standsFree =
    takesAnyExpression(use) ||
    (inner.isNumber && !ts.isAccessExpression(use.parent)) ||
    ts.isShorthandPropertyAssignment(use.parent);
  const operand: Text = (indent) => {
    const text = inner.text(indent + (comments ? style.unit : ""));
    if (!comments) return inner.isTight || standsFree ? text : `(${text})`;
    return `(${[...notes, text].map((line) => style.eol + indent + style.unit + line).join("")}${style.eol}${indent})`;
  };
  return {
    text: (indent) => movedText(body, indent, [{ ...spanOf(use), text: inPlaceOfName(use, operand(indent)) }]),
    isTight: body === use ? inner.isTight : isTight(body),
  };
}
