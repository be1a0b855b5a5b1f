import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { hasEffect } from "../../analysis/effects.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { libraryTypeAt, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { calleeName, codeOf, spanOf, suspends } from "../../analysis/syntax.ts";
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
import { holdsCondition, isHarmless } from "./harmless-guards.ts";
import { mayBeMissing, mayGiveMissing, mayHoldMissing } from "./missing.ts";
import { comparisonSites, uncalledQuestion } from "./mistyped-tests.ts";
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
Shown where [such a value](warnings.md) or an Effect is tested by \`if\`, a loop, \`!\`, \`?:\`, \`&&\`, \`||\`, \`??\`, \`Boolean\`,
an assertion such as \`invariant\`, or the callback of \`filter\` or \`find\`, or is compared with \`null\` or \`undefined\`.
It is also shown on \`result.isOk\` without its call, and on \`role === some("admin")\`.

The fix asks the library's own question, such as \`isSome\` or \`isOk\`. For a fallback it writes \`getOrElse\` or
\`orElse\`. There is no fix if the value holds a boolean or may hold \`null\`, since the test may be meant for that.

It is silent where the value may be missing after all: its declared type has \`undefined\`, it is looked up by an index
(also in a selector or a \`map\`), it is read through a cast or \`?.\`, it is assigned later, or \`strictNullChecks\` is
off. It is also silent where the test changes nothing: \`folder ?? Option.none()\`, and \`result && isRight(result)\`,
where the guarded code treats the value as the wrapper that it is.`,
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
    const sites = tests.map((test, index) => {
      const span = spanOf(test.fallback ? test.subject : test.whole);
      return typedSite(GENERAL, span, span, (source) => {
        const type = typeOf(index, source);
        return uncalledQuestion(test, source) ?? (type && diagnose(test, type, source));
      });
    });
    return [...sites, ...comparisonSites(file, GENERAL)].toSorted((a, b) => a.anchor.start - b.anchor.start);
  },
};

function diagnose(test: Test, own: Type, source: Source): Diagnosis | undefined {
  const { subject, search, assertion, through, fallback, answer } = test;
  const type =
    through === "list" ? own.getNumberIndexType() : through ? own.getCallSignatures()[0]?.getReturnType() : own;
  const wrapper = type && libraryTypeOf(type, source);
  if (!wrapper || !isValueWrapper(wrapper)) return undefined;
  if ((search && !callsBuiltIn(search, source)) || (assertion && !assertsTruth(assertion, source))) return undefined;
  // Nobody means `tasks.filter(Boolean)` to ask how the tasks will end.
  if (through === "list" && (!wrapper.cases || mayHoldMissing(subject, source))) return undefined;
  if (through === "callback" && mayGiveMissing(subject, source)) return undefined;
  if (!through && (isHarmless(test, type, wrapper, source) || mayBeMissing(subject, source))) return undefined;
  const even = wrapper.cases
    ? `even when it is ${wrapper.layers[0] === "option" ? wrapper.cases[1] : withArticle(wrapper.cases[1])}`
    : "whatever it will give";
  const outcome = fallback
    ? `${codeOf(fallback)} is never used`
    : assertion
      ? `\`${calleeName(assertion)}\` ${answer ? "never" : "always"} throws`
      : `this is always ${answer}`;
  const verb = through === "list" ? "holds" : through ? "gives" : "is";
  const what = through === "list" ? `${wrapper.name}s, and each` : `${withArticle(wrapper.name)}, which`;
  return diagnosisOf(
    `${codeOf(subject)} ${verb} ${what} is truthy ${even}, so ${outcome}.`,
    wrapper,
    test.whole,
    remedyFor(test, wrapper, holdsCondition(type, wrapper, source), source),
  );
}

/** Whether the function is declared as `asserts condition`, for its first parameter. */
function assertsTruth(call: ts.CallExpression, { checker, project }: Source): boolean {
  const declaration = checker.getResolvedSignature(call).declaration?.resolve(project);
  if (!declaration || !ts.isSignatureDeclaration(declaration)) return false;
  const { type, parameters } = declaration;
  const isAssertion = !!type && ts.isTypePredicateNode(type) && !!type.assertsModifier && !type.type;
  return isAssertion && type.parameterName.getText() === parameters[0]?.name.getText();
}

function remedyFor(test: Test, wrapper: LibraryType, isOpen: boolean, source: Source): Remedy | string {
  const { subject, whole, answer, fallback, through } = test;
  if (commentsIn(whole, fallback ? [subject, fallback] : [subject]).length > 0 && !through)
    return "Rewriting the test would lose the comment in it.";
  if (fallback) return withFallback(test, fallback, wrapper, source);
  const fn = ts.findAncestor(subject, ts.isFunctionLikeDeclaration);
  if (wrapper.layers[0] === "fiber" && isOpen && fn?.asteriskToken && !through)
    return {
      title: "Run it, with yield*",
      edits: [(draft) => draft.replace(subject, inPlaceOf(subject, `yield* ${subject.getText()}`, false))],
    };
  const canWait = wrapper.layers[0] === "promise" && fn && isAsync(fn) && !test.search;
  const awaited = canWait ? source.checker.getAwaitedType(source.checker.getTypeAtLocation(subject)) : undefined;
  const tested = awaited ? libraryTypeOf(awaited, source) : wrapper;
  const operation = answer ? "isGood" : "isBad";
  const question = tested && formsOf(tested.operations[operation])[0]?.name;
  if (!question) return `Run the ${wrapper.name} and wait for it, then test what it gives.`;
  if (isOpen && !mistypedTest(subject, wrapper, source))
    return `The test may be meant for the ${tested.name} (\`${question}\`), or for the value in it. Test both.`;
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
  if (!wrapper.cases) return `Run the ${wrapper.name} and wait for it, then use the fallback.`;
  if (suspends(fallback)) return `${codeOf(fallback)} waits, which it could not do in a callback.`;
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
