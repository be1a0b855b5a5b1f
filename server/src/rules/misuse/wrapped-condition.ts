import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { hasEffect } from "../../analysis/effects.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { libraryTypeAt, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { calleeName, collect, receiverOf, spanOf, suspends, withParentheses } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { asReceiver, inPlaceOf } from "../../edits/operands.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { arrowHead } from "../../edits/style.ts";
import type { LibraryType } from "../../libraries/library.ts";
import { formsOf } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { withArticle } from "../../targets/bundled/monad-reading.ts";
import { Printer } from "../../targets/printer.ts";
import type { Warning } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { mayBeMissing } from "./missing.ts";
import { diagnosisOf, isValueWrapper, lazily, valueOr, type Remedy } from "./remedy.ts";
import { conditionsIn, type Test } from "./conditions.ts";

const GENERAL = "This value is always there, so the answer never varies.";

export const wrappedCondition: Warning = {
  kind: "warning",
  id: "wrapped-condition",
  finds: "An Option, Result or task used as a condition, so always truthy",
  title: "Test what it holds",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "An Option, a result or a task is an object even when it is empty or has failed, so one branch never runs.",
    leaveItIf: "the value can really be missing: then add `undefined` to its type",
    manual: `
Shown where [such a value](warnings.md) is tested by \`if\`, a loop, \`!\`, \`?:\`, \`&&\`, \`||\`, \`??\`, \`Boolean\` or the
callback of \`filter\` or \`find\`, or is compared with \`null\` or \`undefined\`. The fix asks the library's own question,
such as \`isSome\` or \`isOk\`. For a fallback it writes \`getOrElse\` or \`orElse\`.

It is silent where the value may be missing after all: its declared type has \`undefined\`, it is looked up by an index,
it was cast, it is assigned later, or \`strictNullChecks\` is off. So is \`result && isRight(result)\`, where the
real test follows.`,
    example: `
import { Option } from "@fp-lantern/runtime";

const admins = new Map<string, { name: string }>();
const adminOf = (id: string) => Option.fromNullable(admins.get(id));

export function roleOf(id: string): string {
  if (adminOf(id)) return "admin";
  return "guest";
}`,
  },
  find(file) {
    const tests = conditionsIn(file);
    const typeOf = candidateTypes(tests.map(({ subject }) => subject));
    return tests.map((test, index) => {
      const span = spanOf(test.fallback ? test.subject : test.whole);
      return typedSite(GENERAL, span, span, (source) => {
        const type = typeOf(index, source);
        return type && diagnose(test, type, source);
      });
    });
  },
};

function diagnose(test: Test, own: Type, source: Source): Diagnosis | undefined {
  const { subject, search, through, fallback, answer } = test;
  const type =
    through === "list" ? own.getNumberIndexType() : through ? own.getCallSignatures()[0]?.getReturnType() : own;
  const wrapper = type && libraryTypeOf(type, source);
  if (!wrapper || !isValueWrapper(wrapper) || (search && !callsBuiltIn(search, source))) return undefined;
  if (!through && (isOnlyCautious(test, wrapper) || mayBeMissing(subject, source))) return undefined;
  const even = wrapper.cases
    ? `even ${wrapper.layers[0] === "option" ? "when it is None" : "when it has failed"}`
    : "whatever it will give";
  const outcome = fallback ? "the fallback is never used" : `this is always ${answer}`;
  const name = withArticle(wrapper.name).replace(/^a/, "A");
  return diagnosisOf(
    `${name} is truthy ${even}, so ${outcome}.`,
    wrapper,
    test.whole,
    remedyFor(test, wrapper, source),
  );
}

/** `result && isRight(result)`: the real test follows. */
function isOnlyCautious({ subject, whole }: Test, { cases = ["", ""] }: LibraryType): boolean {
  const { parent } = withParentheses(whole);
  if (!ts.isBinaryExpression(parent) || parent.left.end < whole.end || ts.isCallExpression(subject)) return false;
  return collect(parent.right, ts.isCallExpression).some((call) => {
    const name = calleeName(call) ?? "";
    const asked = call.arguments[0] ?? receiverOf(call, name);
    return cases.some((one) => name === `is${one}`) && asked?.getText() === subject.getText();
  });
}

function remedyFor(test: Test, wrapper: LibraryType, source: Source): Remedy | string {
  const { subject, whole, answer, fallback, through } = test;
  if (commentsIn(whole, fallback ? [subject, fallback] : [subject]).length > 0 && !through)
    return "A comment is in the way.";
  if (fallback) return withFallback(test, fallback, wrapper, source);
  const fn = ts.findAncestor(subject, ts.isFunctionLikeDeclaration);
  const canWait = wrapper.layers[0] === "promise" && fn && isAsync(fn) && !test.search;
  const awaited = canWait ? source.checker.getAwaitedType(source.checker.getTypeAtLocation(subject)) : undefined;
  const tested = awaited ? libraryTypeOf(awaited, source) : wrapper;
  const operation = answer ? "isGood" : "isBad";
  const question = tested && formsOf(tested.operations[operation])[0]?.name;
  if (!question) return `It has no answer until it has been run and awaited.`;
  const asked = (own: Printer): string => {
    const ask = (value: ts.Expression | string): string => new Printer(tested, own.modules).call(value, { operation });
    if (canWait) return ask(`(await ${subject.getText()})`);
    if (!through) return ask(mistypedTest(subject, wrapper, source) ?? subject);
    const item = freshName(namesIn(whole), "item");
    return `${arrowHead(item, whole)} ${ask(through === "list" ? item : `${asReceiver(subject, subject.getText())}(${item})`)}`;
  };
  return {
    title: `Test it with ${question}`,
    edits: [(draft, printer) => draft.replace(whole, inPlaceOf(whole, asked(printer), true))],
  };
}

/** The `x` of `O.some(x)`, where that is an Option itself and `O.isSome(x)` was meant. */
function mistypedTest(subject: ts.Expression, wrapper: LibraryType, source: Source): ts.Expression | undefined {
  const made = constructedAt(subject, source);
  const inner = made?.operation === "succeed" ? made.argument : undefined;
  return inner && libraryTypeAt(inner, source) === wrapper ? inner : undefined;
}

function withFallback(
  { subject, whole }: Test,
  fallback: ts.Expression,
  wrapper: LibraryType,
  source: Source,
): Remedy | string {
  if (!wrapper.cases) return "It has no value until it has been run and awaited.";
  if (suspends(fallback)) return "The fallback waits, which it could not do in a callback.";
  const isAnother = libraryTypeAt(fallback, source) === wrapper;
  if (!isAnother && wrapper.operations.getOrElse.length === 0 && hasEffect(fallback, source))
    return `\`${formsOf(wrapper.operations.getOr)[0]?.name}\` would run the fallback even on success.`;
  return {
    title: isAnother ? "Try the other if this one has no value" : "Use its value, or else the fallback",
    edits: [false, true].map((widens) => (draft, printer) => {
      const text = isAnother
        ? printer.call(subject, { operation: "orElse", argument: lazily(fallback), widens })
        : valueOr(subject, fallback, widens, printer);
      draft.replace(whole, inPlaceOf(whole, text, true));
    }),
  };
}
