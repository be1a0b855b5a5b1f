import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { mayComplete } from "../../../analysis/control-flow.ts";
import { branchesOf } from "../../../analysis/lambdas.ts";
import {
  headerOf,
  namedFunctions,
  resultAnnotation,
  resultType,
  type NamedFunction,
} from "../../../analysis/named-functions.ts";
import { isEvidentValue } from "../../../analysis/presence.ts";
import {
  absentLiteral,
  bare,
  brief,
  collectOwn,
  isFunctionValue,
  placeOf,
  spanOf,
  withoutParentheses,
  type Absent,
} from "../../../analysis/syntax.ts";
import { absentsIn, hasNullChecks, isUnchecked, writableType } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { nodeOf, type OptionPlan } from "../../../plans/signature.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline, type Proposal, type Rule, type Site } from "../../rule.ts";
import { findCallers, type FoundCaller } from "../../signature/callers.ts";
import { hasCompanion, inPlaceOr } from "../../signature/companion.ts";
import { assertSignatureIsFree } from "../../signature/contracts.ts";
import { optionCompanion, SUFFIX } from "../option-companion.ts";
import { idiomOf } from "./idioms.ts";
import { outcomesOf, returnedExpressions, type Outcome } from "./results.ts";
import { ignoresResult, tellsAbsentsApart } from "./uses.ts";

export const nullableFunction: Rule = {
  id: "nullable-function",
  title: "Lift into Option",
  level: "action",
  why: "With an Option, callers chain their steps and decide once what absence means.",
  sketch: [
    "const name = find(id)?.name ?? fallback;",
    "const name = find(id).map((user) => user.name).getOrElse(() => fallback);",
  ],
  manual: `
Offered with the cursor on the signature of a function, arrow, method or getter that gives \`T | undefined\` or
\`T | null\`, written or inferred, sync or async. Callers in every file are updated:

| The caller has | It gets, where that is exactly equal |
| --- | --- |
| \`?? fallback\` | \`getOrElse\` |
| \`?.field\` | \`map\` |
| A test for absence | \`isNone\` or \`isSome\` |
| A \`const\`, then a choice between two results on it | \`fold\` |
| The function as a callback | An arrow that unwraps |
| Anything else | The \`undefined\` or \`null\` that it had |

[If the signature cannot change](fixes.md#when-a-signature-cannot-change), or a caller can tell the function's \`null\`
from its \`undefined\`, the function stays and gets a companion: \`findUserOption\` beside \`findUser\`. A component is
declined, since there \`null\` is the framework's contract.`,
  example: `
const ports = new Map([["web", 80]]);

function portOf(name: string): number | undefined {
  if (name === "") return undefined;
  return ports.get(name);
}

export const port = portOf("web") ?? 8080;
export const isUnknown = portOf("ftp") === undefined;`,
  find: (file) =>
    namedFunctions(file)
      .filter(mayBeNullable)
      .map((target): Site => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} can return an Option.`,

        plan: (source) => plan(target, source),
      })),
};

/** Most functions are ruled out by their syntax. To infer a result, the compiler must check much of the body. */
function mayBeNullable(target: NamedFunction): boolean {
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
  const mayGiveNothing =
    ts.isBlock(body) && (mayComplete(body) || collectOwn(body, ts.isReturnStatement).some((one) => !one.expression));
  return mayGiveNothing || !returned.flatMap(branchesOf).every(isValue);
}

function isJsx(expression: ts.Expression): boolean {
  const node = bare(expression);
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}

function plan(target: NamedFunction, source: Source): (() => Proposal) | undefined {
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
    decline("It looks like a component, and there `null` is the framework's contract.");
  const inPlace = (): Proposal => {
    if (returnedExpressions(target).some(isJsx)) decline("It renders, and there `null` is the framework's contract.");
    assertSignatureIsFree(target, source);
    const kept = writtenMembers(target).filter((member) => !absentType(member));
    if (target.fn.type && commentsIn(target.fn.type, kept).length > 0)
      decline("A comment inside its return type would be lost.");
    return propose(target, absent, payload, source);
  };
  return () => inPlaceOr(inPlace, () => optionCompanion(target, payloadText(target, payload, source), false, source));
}

function propose(target: NamedFunction, declared: Absent, payload: Type, source: Source): Proposal {
  const { fn, body, isAsync } = target;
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
      `It may give both null and undefined, and a caller can tell them apart. (${placeOf(nodeOf(particular.caller))})`,
    );
  }
  const stray = particular && absent === "null" && own.find(({ doubtful }) => doubtful)?.result;
  if (stray && "node" in stray) {
    decline(
      `It gives null for nothing, but ${brief(stray.node)} may be undefined whatever its type says, and a caller can tell the two apart. (${placeOf(nodeOf(particular.caller))})`,
    );
  }
  const results = own.map(({ result }) => result);

  const plain = callers.map(({ caller }) => caller);
  const edited = [
    ...found.map(({ caller }) => nodeOf(caller)),
    ...results.map((one) => ("node" in one ? one.node : one.statement)),
  ];
  const lifted = { name: target.name.text, absent, payload, edited };
  const idiomatic = callers.map((one) => idiomOf(one, lifted) ?? one.caller);
  const base = { kind: "option", fn, isAsync, absent, results, fallsOffTheEnd } as const;
  const annotation = payloadText(target, payload, source);
  const plans: OptionPlan[] = [{ ...base, payload: annotation, callers: idiomatic }];
  if (idiomatic.some((caller, index) => caller !== plain[index]))
    plans.push({ ...base, payload: annotation, callers: plain });
  if (annotation && !fn.type) plans.push({ ...base, payload: undefined, callers: plain });
  return { plans, reach: "touched" };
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
function payloadText(target: NamedFunction, payload: Type, source: Source): string | undefined {
  const present = writtenMembers(target).filter((member) => !absentType(member));
  const text = present.map((member) => member.getText()).join(" | ");
  const hidesAbsence = present.some((member) => absentsIn(source.checker.getTypeFromTypeNode(member)).length > 0);
  if (text && !hidesAbsence) return text;
  return writableType(payload, target.fn, source) ?? (text ? `NonNullable<${text}>` : undefined);
}
