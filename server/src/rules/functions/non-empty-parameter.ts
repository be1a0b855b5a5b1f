import * as ts from "typescript/ast";
import { ElementFlags } from "typescript/sync";
import { pathOf } from "../../analysis/access-path.ts";
import { mayComplete } from "../../analysis/control-flow.ts";
import { hasEffect } from "../../analysis/effects.ts";
import { headerOf, namedFunctions, type NamedFunction } from "../../analysis/named-functions.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import {
  absentLiteral,
  bare,
  isConstant,
  isReassigned,
  operatorOf,
  placeOf,
  spanOf,
  withoutParentheses,
} from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { commentsAt, commentsIn, endWithComments, startWithComments } from "../../edits/comments.ts";
import { splitOffCompanion } from "../../edits/companion.ts";
import { indentAt, movedText, removalSpan } from "../../edits/layout.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { Rewrites } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import type { NonEmptyPlan } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { assertArgumentsAreWritten, findCalls } from "../signature/calls.ts";
import { companionOf, inPlaceOr } from "../signature/companion.ts";

export const nonEmptyParameter: Refactoring = {
  kind: "refactoring",
  id: "non-empty-parameter",
  finds: "A function that starts by rejecting an empty array",
  title: "Take a NonEmptyList",
  level: "action",
  docs: {
    why: "If the type rules out an empty array, the compiler checks each caller and the guard can go.",
    hoverExample: ["function average(scores: number[])", "function average(scores: NonEmptyList<number>)"],
    leaveItIf: "an empty list is an ordinary input",
    manual: `
Offered on a function that opens by returning or throwing if an array parameter is empty. The type then says so, and the
guard goes. A caller whose array may be empty tests it and uses the guard's constant.

If that would repeat more than a constant, or at more than two callers, or if
[the signature cannot change](fixes.md#when-a-signature-cannot-change), the function keeps its guard and a new one
beside it takes the rest: \`averageNonEmpty\`. A NonEmptyList is readonly, so a body that changes the array is declined.`,
    example: `
function average(scores: number[]): number {
  if (scores.length === 0) return 0;
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

export const par = average([3, 4, 5]);
export const grade = (scores: number[]): number => average(scores);`,
  },
  find: (file) =>
    namedFunctions(file).flatMap((target) => {
      const guard = guardOf(target);
      if (!guard) return [];
      return [
        {
          anchor: spanOf(target.name),
          extent: { start: headerOf(target).start, end: guard.statement.end },
          message: `The type of ${guard.name} can say that it is never empty.`,
          plan: (source: Source) => () => propose(target, guard, source),
        },
      ];
    }),
};

interface Guard {
  readonly statement: ts.IfStatement;
  /** The part of its condition that tests for emptiness. */
  readonly test: ts.Expression;
  readonly parameter: ts.ParameterDeclaration;
  readonly name: string;
  readonly element: ts.TypeNode;
}

function guardOf({ fn, body }: NamedFunction): Guard | undefined {
  const [statement, next] = ts.isBlock(body) ? body.statements : [];
  if (!statement || !next || !ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  if (mayComplete(statement.thenStatement)) return undefined;
  for (const test of alternativesOf(statement.expression)) {
    const written = test.getText().replace(/\s+/g, "");
    const found = /^(?:!([\w$]+)\??\.length|([\w$]+)\.length(?:===?0|<1|<=0)|0===?([\w$]+)\.length)$/.exec(written);
    const name = found?.slice(1).find((one) => one);
    const parameter = fn.parameters.find((one) => one.name.getText() === name && !one.dotDotDotToken);
    const element = elementOf(parameter?.type);
    if (name && parameter && element) return { statement, test, parameter, name, element };
  }
  return undefined;
}

function alternativesOf(condition: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(condition);
  return ts.isBinaryExpression(node) && operatorOf(node) === "||"
    ? [node.left, node.right].flatMap(alternativesOf)
    : [node];
}

function elementOf(type: ts.TypeNode | undefined): ts.TypeNode | undefined {
  if (!type) return undefined;
  if (ts.isArrayTypeNode(type))
    return ts.isParenthesizedTypeNode(type.elementType) ? type.elementType.type : type.elementType;
  if (ts.isTypeOperatorNode(type))
    return type.operator === ts.SyntaxKind.ReadonlyKeyword ? elementOf(type.type) : undefined;
  if (ts.isUnionTypeNode(type)) {
    const [only, ...others] = type.types.filter((member) => !/^(null|undefined)$/.test(member.getText()));
    return others.length === 0 ? elementOf(only) : undefined;
  }
  const isArray = ts.isTypeReferenceNode(type) && /^(Readonly)?Array$/.test(type.typeName.getText());
  return isArray ? type.typeArguments?.[0] : undefined;
}

function propose(target: NamedFunction, guard: Guard, source: Source): Proposal {
  const { name, parameter, element, test } = guard;
  const changes = new RegExp(
    `(?<![\\w$.])${name.replaceAll("$", "\\$&")}\\.(push|pop|shift|unshift|splice|sort|reverse|fill)\\(`,
  );
  if (isReassigned(name, target.body) || changes.test(target.body.getText()))
    decline(`It changes ${name}, and a NonEmptyList is readonly.`);
  if (commentsIn(parameter, [element]).length + commentsIn(test).length > 0)
    decline("A comment inside the parameter or its test would be lost.");
  return inPlaceOr(
    () => inPlace(target, guard, source),
    () => withCompanion(target, guard, source),
  );
}

const MAX_TESTS_REPEATED = 2;

function inPlace(target: NamedFunction, guard: Guard, source: Source): Proposal {
  const { statement, test, parameter, element } = guard;
  const { type } = parameter;
  const isOpen = !type || ts.isUnionTypeNode(type) || parameter.questionToken || parameter.initializer;
  if (isOpen || test.getText().includes("?.") || test !== withoutParentheses(statement.expression))
    decline("Its guard tests more than the length.");
  const around = commentsAt(source.file.text, statement.pos).length > 0 || endWithComments(statement) > statement.end;
  if (around || commentsIn(statement).length > 0) decline("Its guard has a comment, which would be lost.");
  const { calls, callbacks, reach } = findCalls(target, source);
  const [handed] = callbacks;
  if (handed) decline(`It is used as a callback, where the array may be empty. (${placeOf(handed.reference)})`);
  const place = target.fn.parameters.indexOf(parameter);
  const unsure = calls.flatMap(({ call, source: at }) => {
    assertArgumentsAreWritten(call, place + 1);
    const array = call.arguments[place];
    return array && !isNonEmpty(array, at) ? [{ call, array, at }] : [];
  });
  const fallback = target.isAsync ? undefined : constantReturnedBy(statement.thenStatement);
  for (const { call, array, at } of unsure) {
    const isLoneBody = ts.isExpressionStatement(call.parent) && !siblingsOf(call.parent);
    const canTest = !isLoneBody && pathOf(array) && !ts.isOptionalChain(call) && bare(array) === array;
    const skipsEffect = [call.expression, ...call.arguments].some((part) => hasEffect(part, at));
    if (fallback === undefined || !canTest || skipsEffect || unsure.length > MAX_TESTS_REPEATED)
      decline(`A caller may pass an empty array. (${placeOf(call)})`);
  }
  const plan: NonEmptyPlan = {
    kind: "non-empty",

    write(draft, syntax) {
      const rewrites = new Rewrites();
      for (const { call, array, at } of unsure) {
        const condition = syntax.test(array.getText(), at);
        const isStatement = ts.isExpressionStatement(call.parent);
        rewrites.set(call, (indent) =>
          isStatement
            ? `if (${condition}) ${rewrites.inside(call, indent)}`
            : inPlaceOf(call, `${condition} ? ${rewrites.inside(call, indent)} : ${fallback}`, false),
        );
      }
      rewrites.applyTo(draft);
      draft.replace(type, syntax.type(element.getText()));
      draft.replaceSpan(source.file, removalSpan(statement), "");
    },
  };
  return { plans: [plan], reach };
}

function isNonEmpty(array: ts.Expression, { checker }: Source): boolean {
  const node = withoutParentheses(array);
  if (ts.isArrayLiteralExpression(node)) return node.elements[0] !== undefined && !ts.isSpreadElement(node.elements[0]);
  return membersOf(checker.getTypeAtLocation(node)).every((member) =>
    (member.isIntersectionType() ? member.getTypes() : [member]).some(
      (part) => part.isTupleType() && part.getTarget().elementFlags[0] === ElementFlags.Required,
    ),
  );
}

function constantReturnedBy(exit: ts.Statement): string | undefined {
  const [only, ...others] = ts.isBlock(exit) ? exit.statements : [exit];
  if (!only || others.length > 0 || !ts.isReturnStatement(only)) return undefined;
  const value = only.expression;
  if (!value) return "undefined";
  return isConstant(value) || absentLiteral(value) || /^(\[\]|-\d+|NaN)$/.test(value.getText())
    ? value.getText()
    : undefined;
}

function withCompanion(target: NamedFunction, guard: Guard, source: Source): Proposal & { title: string } {
  const { fn } = target;
  const { statement, test, parameter, name, element } = guard;
  if (fn.type && ts.isTypePredicateNode(fn.type)) decline("A companion cannot assert what this one does.");
  if (fn.parameters.some((one) => !ts.isIdentifier(one.name))) decline("A companion cannot share its patterns.");
  const { companion, reach } = companionOf(target, "NonEmpty", "takes the body", source);
  const { file } = source;
  const plan: NonEmptyPlan = {
    kind: "non-empty",

    write(draft, syntax) {
      const { unit, semicolon } = styleOf(file);
      const indent = indentAt(file.text, companion.after.getStart()) + unit;
      const condition = `${test.getText().includes("?.") ? `!${name} || ` : ""}!${syntax.test(name, source)}`;
      const span = { start: startWithComments(statement), end: endWithComments(statement) };
      const moved =
        file.text.slice(span.start, statement.getStart()) +
        movedText(statement, indent, [{ ...spanOf(test), text: condition }]) +
        file.text.slice(statement.end, span.end);
      const rest = `: ${syntax.type(element.getText())}`;
      const parameters = companion.parameters.map((one) => (one.declaration === parameter ? { ...one, rest } : one));
      const gap = /^\s*/.exec(file.text.slice(span.end))?.[0].length ?? 0;
      draft.replaceSpan(file, { start: span.start, end: span.end + gap }, "");
      const summary = `\`${companion.originalName}\`, with \`${name}\` known not to be empty.`;
      splitOffCompanion(draft, { ...companion, parameters }, summary, fn.type?.getText(), (call) => [
        moved,
        `return ${call}${semicolon}`,
      ]);
    },
  };
  return { plans: [plan], reach, title: `Add ${companion.name} beside it` };
}
