// One nullable function, as far as it can be judged alone.
import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { mayComplete, mayGiveNothing } from "../../../analysis/control-flow.ts";
import { branchesOf } from "../../../analysis/lambdas.ts";
import { resultAnnotation, resultType, type NamedFunction } from "../../../analysis/named-functions.ts";
import { isAlwaysTruthy, isEvidentValue } from "../../../analysis/presence.ts";
import {
  absentLiteral,
  bare,
  codeOf,
  isFunctionValue,
  placeOf,
  withoutParentheses,
  type Absent,
} from "../../../analysis/syntax.ts";
import { absentsIn, hasNullChecks, isUnchecked, membersOf, writableType } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { keyOf } from "../../../edits/rewrites.ts";
import { nodeOf } from "../../../plans/signature.ts";
import type { Source } from "../../../project/workspace.ts";
import { attempt, decline, type Verdict } from "../../rule.ts";
import { findCallers, type FoundCaller } from "../../signature/callers.ts";
import { hasCompanion } from "../../signature/companion.ts";
import { assertSignatureIsFree } from "../../signature/contracts.ts";
import { SUFFIX } from "../option-companion.ts";
import { outcomesOf, returnedExpressions, type Outcome } from "./results.ts";
import { ignoresResult, tellsAbsentsApart } from "./uses.ts";

export interface Nullable {
  readonly target: NamedFunction;
  readonly source: Source;
  readonly absent: Absent;
  readonly payload: Type;
}

/** A function whose signature can change. */
export interface Member extends Nullable {
  readonly callers: readonly FoundCaller[];
  readonly outcomes: readonly Outcome[];
  readonly fallsOffTheEnd: boolean;
  readonly isTruthy: boolean;
}

/** Most functions are ruled out by their syntax. To infer a result, the compiler must check much of the body. */
export function mayBeNullable(target: NamedFunction): boolean {
  const { body, fn } = target;
  const returned = returnedExpressions(target);
  if (returned.every(absentLiteral)) return false;
  if (fn.type) {
    const isPlain = (member: ts.TypeNode): boolean =>
      ts.isArrayTypeNode(member) ||
      ts.isTypeLiteralNode(member) ||
      /^(string$|number$|boolean$|(Promise|Array|Record|Map|Set)<)/.test(member.getText());
    if (!writtenMembers(target).every(isPlain) || writtenMembers(target).length === 0) return true;
    return returned.some(absentLiteral);
  }
  const isValue = (node: ts.Expression): boolean => isEvidentValue(node) || isFunctionValue(node) || isJsx(node);
  return mayGiveNothing(body) || !returned.flatMap(branchesOf).every(isValue);
}

function isJsx(expression: ts.Expression): boolean {
  const node = bare(expression);
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

/** What JSX and `createElement` give, in React and in Preact. */
function isElement(type: Type): boolean {
  return type.isObjectType() && ["props", "type", "key"].every((name) => type.getProperty(name));
}

/** `undefined` if its types show that it is not nullable, or it has a companion. */
export function nullableOf(target: NamedFunction, source: Source): Nullable | undefined {
  const type = resultType(target, source);
  const written = writtenMembers(target).flatMap((member) => absentType(member) ?? []);
  // Without strictNullChecks the checker drops `null` and `undefined`, and only the source still shows them.
  const returned = hasNullChecks(source)
    ? []
    : returnedExpressions(target).flatMap((node) => absentLiteral(node) ?? []);
  const [absent] = [...absentsIn(type), ...written, ...returned];
  if (!absent || isUnchecked(type)) return undefined;
  const payload = type.getNonNullableType();
  if (payload.flags & (TypeFlags.Never | TypeFlags.Void)) return undefined;

  if (hasCompanion(target, SUFFIX, source)) return undefined;

  const isCapitalized = /^[A-Z]/.test(target.name.text);
  if (/^[A-Z][a-z]/.test(target.name.text) || (isCapitalized && returnedExpressions(target).some(isJsx)))
    decline(
      `${codeOf(target.name)} looks like a component, and the framework expects \`null\` from it, not an Option.`,
    );
  if (membersOf(payload).some(isElement))
    decline(
      `${codeOf(target.name)} returns an element to render, and the framework expects \`null\` there, not an Option.`,
    );
  return { target, source, absent, payload };
}

export function memberOf(nullable: Nullable): Verdict<Member> {
  const { target, source } = nullable;
  return source.workspace.once(`member ${keyOf(target.name)}`, () => attempt(() => judged(nullable)));
}

function judged({ target, source, absent: declared, payload }: Nullable): Member {
  if (returnedExpressions(target).some(isJsx))
    decline(
      `${codeOf(target.name)} returns an element to render, and the framework expects \`null\` there, not an Option.`,
    );
  assertSignatureIsFree(target, source);
  const kept = writtenMembers(target).filter((member) => !absentType(member));
  if (target.fn.type && commentsIn(target.fn.type, kept).length > 0)
    decline(`A comment inside the return type of ${codeOf(target.name)} would be lost.`);
  const { body } = target;
  const fallsOffTheEnd = ts.isBlock(body) && mayComplete(body);
  const found = findCallers(target, source);
  const outcomes = outcomesOf(target, source);

  // A call of itself that it returns is an Option already.
  const returns = ({ result }: Outcome, { caller }: FoundCaller): boolean =>
    "value" in result &&
    nodeOf(caller) === withoutParentheses(result.node) &&
    !(caller.kind === "result" && caller.mayBeSkipped);
  const own = outcomes.filter((outcome) => !found.some((one) => returns(outcome, one)));
  const callers = found.filter(
    (one) => !ignoresResult(one.caller) && !outcomes.some((outcome) => returns(outcome, one)),
  );

  const absents = new Set(
    own.flatMap((outcome) => [
      ...outcome.absents,
      ...(outcome.doubtful && outcome.absents.length > 0 ? (["undefined"] as const) : []),
    ]),
  );
  if (fallsOffTheEnd) absents.add("undefined");
  const absent = absents.size === 1 && absents.has("null") ? "null" : absents.size === 1 ? "undefined" : declared;
  const particular = callers.find(tellsAbsentsApart);
  if (particular && absents.size > 1) {
    decline(
      `${codeOf(target.name)} may return both \`null\` and \`undefined\`, and a caller can tell them apart. An Option would merge the two. (${placeOf(nodeOf(particular.caller))})`,
    );
  }
  const stray = particular && absent === "null" && own.find(({ doubtful }) => doubtful)?.result;
  if (stray && "node" in stray) {
    decline(
      `${codeOf(target.name)} returns \`null\` for no value, but ${codeOf(stray.node)} may be \`undefined\` whatever its type says, and a caller can tell the two apart. (${placeOf(nodeOf(particular.caller))})`,
    );
  }
  return {
    target,
    source,
    absent,
    payload,
    callers: found,
    outcomes,
    fallsOffTheEnd,
    isTruthy: isAlwaysTruthy(payload, source),
  };
}

function writtenMembers(target: NamedFunction): readonly ts.TypeNode[] {
  const annotation = resultAnnotation(target);
  return !annotation ? [] : ts.isUnionTypeNode(annotation) ? annotation.types : [annotation];
}

function absentType(member: ts.TypeNode): Absent | undefined {
  const text = member.getText();
  return text === "null" ? "null" : text === "undefined" || text === "void" ? "undefined" : undefined;
}

/** The author's own words for the type where there are any. */
export function payloadText({ target, payload, source }: Nullable): string | undefined {
  const present = writtenMembers(target).filter((member) => !absentType(member));
  const text = present.map((member) => member.getText()).join(" | ");
  const hidesAbsence = present.some((member) => absentsIn(source.checker.getTypeFromTypeNode(member)).length > 0);
  if (text && !hidesAbsence) return text;
  return writableType(payload, target.fn, source) ?? (text ? `NonNullable<${text}>` : undefined);
}
