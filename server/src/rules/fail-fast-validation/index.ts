import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { mayComplete } from "../../compiler/control-flow.ts";
import { hasEffect } from "../../compiler/effects.ts";
import { absentLiteral, bare, collectOwn, spanOf } from "../../compiler/syntax.ts";
import { absentsIn, isErrorInstance, membersOf, writableType } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsAt } from "../../edits/comments.ts";
import type { GuardRun, ValidationPlan } from "../../targets/signature-plans.ts";
import { attempt, decline, type Proposal, type Rule, type Site } from "../rule.ts";
import { findCallers } from "../signature/callers.ts";
import { assertSignatureIsFree } from "../signature/contracts.ts";
import {
  headerOf,
  namedFunctions,
  resultAnnotation,
  resultType,
  type NamedFunction,
} from "../signature/named-function.ts";
import { inPlaceOr, twinOf } from "../signature/twin.ts";
import {
  canFailTwice,
  containsDelegate,
  earlyReturns,
  errorsIn,
  isValidatorName,
  isVerdict,
  type Check,
} from "./checks.ts";
import { collectedType, errorListOf, type ErrorList } from "./error-list.ts";
import { accumulates, continuations, guardRuns, wholeRuns } from "./guard-run.ts";
import { openingOf, wholeOf, type Opening } from "./opening.ts";

export const failFastValidation: Rule = {
  id: "fail-fast-validation",
  title: "Wrap into ValidationNel",
  level: "hint",
  manual: `
Offered on a function with two or more throwing guards, and on a validator that returns its first error or fills an
array or a map of errors. It is marked if the name starts with \`validate\`, \`check\`, \`assert\`, \`ensure\`, \`verify\` or
\`require\`; otherwise it is offered with the cursor on the signature or an opening guard.

- Independent checks accumulate in source order, in nested \`if\`s, loops and calls of other validators too.
- A check that relies on an earlier one (presence, type, length) runs only if that one passed.
- A check or a statement with an effect, \`await\` included, runs only if nothing has failed.
- Later code keeps its narrowing, and runs only on valid input. Where that cannot be had otherwise, the check that
  narrows ends the checking when it fails.
- Existing callers unwrap the result, and see the same first error as before.

[If the signature cannot change](fixes.md#when-a-signature-cannot-change), the body moves to a second function,
\`validateOrderNel\` beside \`validateOrder\`, which the first calls. So does a function that makes something else of its
collected errors. It declines a lone guard, guards that pick among cases of one value, and checks of which no two can
run without an effect between them.`,
  example: `
function validateOrder(order: { id?: string; count: number }): void {
  if (!order.id) throw new Error("id is missing");
  if (order.id.length > 20) throw new Error("id is too long");
  if (order.count < 1) throw new RangeError("count is below 1");
}

export function parseSignup(input: { email?: string; age?: unknown }) {
  if (input.email === undefined) throw new Error("no email");
  if (!input.email.includes("@")) throw new Error("no @");
  if (typeof input.age !== "number") throw new Error("no age");
  return { email: input.email.toLowerCase(), age: input.age };
}

validateOrder({ id: "a1", count: 2 });`,
  find: (file) => namedFunctions(file).flatMap((target) => siteOf(target) ?? []),
};

function siteOf(target: NamedFunction): Site | undefined {
  const { body, name, fn } = target;
  if (!ts.isBlock(body) || ts.isGetAccessorDeclaration(fn)) return undefined;
  const isValidator = isValidatorName(name.text);
  // Most functions are ruled out by their text, which is much quicker to read than their tree.
  if (!isValidator && !/throw|err|problem|issue|violation|failure/i.test(body.getText())) return undefined;
  const site = (end: number, plan: Site["plan"]): Site => ({
    anchor: spanOf(name),
    extent: { start: headerOf(target).start, end },
    message: `${name.text} can report its errors as a ValidationNel.`,
    isQuiet: !isValidator,
    plan,
  });

  const list = errorListOf(body, isValidator);
  if (list) return site(list.declaration.end, (source) => planList(list, target, source));
  // A function that always throws validates nothing.
  if (!mayComplete(body) && collectOwn(body, ts.isReturnStatement).length === 0) return undefined;
  const thrown = openingOf(body, "throw")?.checks ?? [];
  // Calls of validators alone make a validator only of a function that is named like one.
  const opens = errorsIn(thrown).length > 0 || (isValidator && canFailTwice(thrown));
  if (opens || collectOwn(body, ts.isThrowStatement).length > 1)
    return site(thrown.at(-1)?.statement.end ?? body.getStart(), (source) => planThrows(body, target, source));
  const last = isValidator ? openingOf(body, "return")?.checks.at(-1) : undefined;
  return last && site(last.statement.end, (source) => planReturns(body, target, source));
}

type Shape = ValidationPlan extends infer P ? (P extends unknown ? Omit<P, "callers"> : never) : never;

function inPlaceOrInTwin(shapes: readonly Shape[], target: NamedFunction, source: Source): Proposal {
  const inPlace = (): Proposal => {
    assertSignatureIsFree(target, source);
    const { found, probe } = findCallers(target, source);
    const callers = found.map(({ caller }) => caller);
    return { plans: shapes.map((shape) => ({ ...shape, callers })), reach: "touched", probe };
  };
  return inPlaceOr(inPlace, () => inTwin(shapes, target, source));
}

function inTwin(shapes: readonly Shape[], target: NamedFunction, source: Source): Proposal & { title: string } {
  const { twin, reach } = twinOf(target, "Nel", "takes the body", source);
  return {
    title: `Move its checks to ${twin.name}`,
    plans: shapes.map((shape) => ({ ...shape, twin, callers: [] })),
    reach,
  };
}

function planList(list: ErrorList, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const errorType = collectedType(list, target, source);
  if (errorType === undefined) return undefined;
  const { fn, isAsync } = target;
  const shapes = [{ kind: "validation", fn, isAsync, errorType, payload: "void", ...list }] as const;
  return () => (list.tail.length > 0 ? inTwin : inPlaceOrInTwin)(shapes, target, source);
}

function payloadOf(target: NamedFunction, source: Source): string | undefined {
  const { type } = target.fn;
  if (type && ts.isTypePredicateNode(type)) return type.assertsModifier ? "void" : "boolean";
  return resultAnnotation(target)?.getText() ?? writableType(resultType(target, source), target.fn, source);
}

function planThrows(body: ts.Block, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const { fn, isAsync } = target;
  const shapesOf = ({ checks, rest }: Opening, runs: readonly GuardRun[]): (Shape & GuardRun)[] =>
    runs.map((run) => {
      const isAllChecks = rest.length === 0 && !run.whole;
      const payload = isAllChecks ? "void" : payloadOf(target, source);
      const errorType = errorTypeOf(checks, isAllChecks, source);
      return { kind: "validation", reports: "throw", fn, isAsync, payload, errorType, ...run };
    });
  const opening = openingOf(body, "throw", (statement) => hasEffect(statement, source));
  const whole = wholeOf(body);
  const cut = opening && attempt(() => shapesOf(opening, guardRuns(opening, target, source)));
  const isAllChecks = opening?.rest.length === 0;
  const uncut = whole && !isAllChecks ? attempt(() => shapesOf(whole, wholeRuns(whole, target, source))) : undefined;

  const inTwo = cut?.kind === "ready" ? cut.value : [];
  const opensWithRun = opening !== undefined && canFailTwice(opening.checks);
  const inOne = uncut?.kind === "ready" ? uncut.value.filter((run) => opensWithRun || accumulates(run)) : [];
  if (inTwo.length + inOne.length === 0) {
    const refusal = opensWithRun ? cut : (uncut ?? cut);
    if (!refusal) return undefined;
    decline(
      refusal.kind === "declined"
        ? refusal.reason
        : "Each check needs the one before it, or work between them, so only one can ever fail.",
    );
  }
  // One block also takes the guards after the work. It is the better form unless it gives up on an opening one.
  const [first, firstWhole] = [inTwo[0], inOne[0]];
  const limit = opening?.checks.at(-1)?.statement.end ?? 0;
  const takesMore = whole?.checks.some((check) => check.statement.pos >= limit && errorsIn([check]).length > 0);
  const prefersWhole =
    first && firstWhole && takesMore && continuations(firstWhole, limit) >= continuations(first, limit);
  const shapes = prefersWhole ? [...inOne, ...inTwo] : [...inTwo, ...inOne];
  return () => inPlaceOrInTwin(shapes, target, source);
}

function planReturns(body: ts.Block, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const opening = openingOf(body, "return", (statement) => hasEffect(statement, source));
  if (!opening) return undefined;
  const { checks, rest, finalReturn } = opening;
  const errors = errorsIn(checks);
  const isMessage = (error: ts.Expression): boolean =>
    isText(error, source) || isErrorInstance(source.checker.getTypeAtLocation(error));
  const areMessages = errors.every(isMessage);
  if (!areMessages && !errors.every((error) => isVerdict(error, false))) return undefined;
  const [result] = rest.filter(ts.isReturnStatement).map(({ expression }) => expression);
  if (result && (areMessages ? !isVerdict(result, true) && isMessage(result) : isVerdict(result, false)))
    return undefined;

  const given = finalReturn && ts.isReturnStatement(finalReturn) ? finalReturn.expression : undefined;
  const absent = result ? undefined : ((given && absentLiteral(given)) ?? "undefined");
  const passed = checks
    .flatMap(earlyReturns)
    .map(({ expression }) => (expression && absentLiteral(expression)) ?? "undefined");
  if (passed.some((one) => one !== absent)) decline("It gives both null and undefined for valid input.");
  if (finalReturn && commentsAt(source.file.text, finalReturn.pos).length > 0)
    decline("The comment on its last return would be lost.");
  const { fn, isAsync } = target;
  const declared = payloadOf(target, source);
  const errorType = areMessages
    ? errorTypeOf(checks, true, source)
    : (declared ?? decline("The type of its result has no name here."));
  const shapes = guardRuns(opening, target, source).map((run): Shape => ({
    kind: "validation",
    reports: "return",
    absent,
    fn,
    isAsync,
    errorType,
    payload: result ? declared : "void",
    ...run,
  }));
  return () => inPlaceOrInTwin(shapes, target, source);
}

function isText(error: ts.Expression, { checker }: Source): boolean {
  const type = checker.getTypeAtLocation(error);
  return absentsIn(type).length === 0 && membersOf(type).every((member) => member.flags & TypeFlags.StringLike);
}

function errorTypeOf(checks: readonly Check[], isWholeBody: boolean, source: Source): string {
  const errors = errorsIn(checks);
  const delegates = checks.some(containsDelegate);
  if (!delegates && errors.every((error) => isText(error, source))) return "string";
  if (!errors.every((error) => isErrorInstance(source.checker.getTypeAtLocation(error)))) return "unknown";
  const classes = new Set(
    errors.map(bare).map((error) => (ts.isNewExpression(error) ? error.expression.getText() : "Error")),
  );
  const [only] = classes;
  return only && classes.size === 1 && isWholeBody && !delegates ? only : "Error";
}
