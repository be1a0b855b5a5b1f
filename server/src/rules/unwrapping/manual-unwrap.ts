import * as ts from "typescript/ast";
import { pathOf, samePath } from "../../analysis/access-path.ts";
import { isSettled } from "../../analysis/evaluation-order.ts";
import { callbackAt, soleResult } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import {
  casesOf,
  constructedAt,
  exportedName,
  functionAt,
  stepAt,
  stepCandidates,
  wholeOf,
  type Step,
} from "../../analysis/steps.ts";
import { absentLiteral, collect, lineOf, spanOf, suspends, withoutParentheses } from "../../analysis/syntax.ts";
import { caseTestOf, isCaseTest } from "../../analysis/case-tests.ts";
import { commentsIn } from "../../edits/comments.ts";
import { indentAt, movedText, type Substitution } from "../../edits/layout.ts";
import { offsetOf } from "../../edits/lists.ts";
import { asArrowBody, inPlaceOf } from "../../edits/operands.ts";
import { holdsComments } from "../../edits/steps.ts";
import { styleOf } from "../../edits/style.ts";
import { libraryOf, namesOf } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Operation } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { installedForm, planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, notRecommended, recommended, type Refactoring } from "../rule.ts";
import { stepSite, typedSite, type Diagnosis } from "../typed-site.ts";
import { constantOf, fixedResultOf, isIdentity } from "./callbacks.ts";

const GENERAL = "The library has one operation for this.";
const FOLDS = namesOf("fold", "getOrElse");
const TO_ABSENT = { undefined: "toUndefined", null: "toNull" } as const;

export const manualUnwrap: Refactoring = {
  kind: "refactoring",
  id: "manual-unwrap",
  finds: "An Option or Result unwrapped by hand where one library call does it",
  title: "Use the operation that does this",
  level: "hint",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "One named operation says at a glance what a test or a `fold` only spells out.",
    leaveItIf: "your code handles both cases by hand everywhere",
    manual: `
| The code has | It gets |
| --- | --- |
| \`O.isSome(x) ? x.value : undefined\`, or \`getOrElse(() => undefined)\` | \`toUndefined\`, and likewise for \`null\` |
| \`r.isOk() ? r.value : 0\`, or \`fold(() => 0, identity)\` | \`getOrElse\` or \`unwrapOr\` |
| \`fold(() => O.none, f)\` | \`flatMap(f)\`, or \`map\` if \`f\` only wraps its result |
| \`fold(() => false, f)\` | \`exists(f)\`, or \`isSome\` if \`f\` always gives \`true\` |

\`unwrapOr\` computes its fallback even on success, so it is written only for a constant. A \`getOrElse\` that would need
a new \`pipe\` is offered, but not recommended.`,
    example: `
import type { Option } from "@fp-lantern/runtime";

export const hostOf = (proxy: Option<string>) => (proxy.isSome() ? proxy.value : undefined);`,
  },
  find(file) {
    const choices = collect(file, ts.isConditionalExpression)
      .filter(({ condition }) => isCaseTest(condition))
      .map((choice) =>
        typedSite(GENERAL, spanOf(choice.condition), spanOf(choice), (source) => ofChoice(choice, source)),
      );
    const folds = stepCandidates(file, FOLDS)
      .filter(ts.isCallExpression)
      .filter(({ arguments: [first] }) => first && !ts.isLiteralExpression(first))
      .map((call) => stepSite(GENERAL, call, (source) => ofFold(call, source)));
    return [...choices, ...folds].toSorted((a, b) => a.anchor.start - b.anchor.start);
  },
};

/** One operation, and the part of the old code that becomes its argument. */
interface Replacement {
  readonly operation: Operation;
  readonly argument?: ts.Expression;
  readonly substitutions?: readonly Substitution[];
}

function installed(
  type: LibraryType,
  wanted: readonly (Replacement | false | undefined)[],
  { file }: Source,
): (Replacement & { name: string }) | undefined {
  return wanted.flatMap((one) => {
    const form = one && installedForm(type, type.operations[one.operation], file);
    return one && form ? [{ ...one, name: form.name }] : [];
  })[0];
}

function ofChoice(choice: ts.ConditionalExpression, source: Source): Diagnosis | undefined {
  const test = caseTestOf(choice.condition, source);
  if (!test) return undefined;
  const { type, subject } = test;
  const [value, fallback] = (
    test.isGood ? [choice.whenTrue, choice.whenFalse] : [choice.whenFalse, choice.whenTrue]
  ).map(withoutParentheses);
  const readsValue =
    value &&
    ts.isPropertyAccessExpression(value) &&
    value.name.text === type.fields?.value &&
    samePath(pathOf(value.expression), pathOf(subject));
  // A fallback that reads the error needs the narrowing.
  if (
    !readsValue ||
    !fallback ||
    !pathOf(subject) ||
    suspends(fallback) ||
    fallback.getText().includes(subject.getText())
  )
    return undefined;
  const absent = absentLiteral(fallback);
  const found = installed(
    type,
    [
      absent && { operation: TO_ABSENT[absent] },
      isSettled(fallback, source) && { operation: "getOr", argument: fallback },
      { operation: "getOrElse", argument: fallback },
    ],
    source,
  );
  if (!found) return undefined;
  const { operation, argument, name } = found;
  const needsPipe = operation === "getOrElse" && libraryOf(type).calls === "data-last";
  return {
    message: `This test of \`${subject.getText()}\` is what \`${name}\` does.`,
    title: `Use ${name}`,
    propose() {
      if (commentsIn(choice, [fallback]).length > 0) decline("A comment between its branches would be lost.");
      const text = argument && movedText(argument, indentAt(source.file.text, choice.getStart()));
      const given = text && operation === "getOrElse" ? `() => ${asArrowBody(text, argument)}` : text;
      const isWrapped = ts.isParenthesizedExpression(choice.parent) && commentsIn(choice.parent, [choice]).length === 0;
      const whole = isWrapped ? choice.parent : choice;
      const plans = [false, true].map((widens) =>
        planIn(type, source.file, (draft, printer) =>
          draft.replace(whole, inPlaceOf(whole, printer.call(subject, { operation, argument: given, widens }), true)),
        ),
      );
      const recommendation = needsPipe
        ? notRecommended(`\`${name}\` needs a pipe and a callback here, which is no shorter.`)
        : recommended(`\`${name}\` says this in one call.`);
      return { plans, reach: reachOfExpression(choice), recommend: () => recommendation };
    },
  };
}

function ofFold(call: ts.CallExpression, source: Source): Diagnosis | undefined {
  const step = stepAt(call, source);
  const found = step && installed(step.type, replacementsFor(step, source), source);
  if (!step || !found) return undefined;
  const { operation, argument, substitutions, name } = found;
  return {
    message: `This \`${exportedName(call)}\` is what \`${name}\` does.`,
    title: `Use ${name}`,
    propose() {
      if (holdsComments(step, argument ? [argument] : []))
        decline(`A comment in this \`${exportedName(call)}\` would be lost.`);
      const text = argument && argumentText(step, argument, substitutions);
      const plans = [false, true].map((widens) =>
        planIn(step.type, source.file, (draft, printer) =>
          printer.replace(draft, step, { operation, argument: text, widens }),
        ),
      );
      return {
        plans,
        reach: reachOfExpression(wholeOf(step) ?? call),
        recommend: () => recommended(`\`${name}\` says this in one call.`),
      };
    },
  };
}

/** It keeps a line of its own, if it had one and would not fit after the step's name. */
function argumentText(
  { name, subject, pipe, type }: Step,
  argument: ts.Expression,
  changes?: readonly Substitution[],
): string {
  const file = name.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, name.getStart());
  const inline = movedText(argument, indent, changes);
  const isOnlyArgument = pipe || !subject || libraryOf(type).calls === "methods";
  const length = indent.length + offsetOf(name) + name.getWidth() + (inline.split("\n")[0] ?? "").length;
  const breaks = isOnlyArgument && length > width && lineOf(argument) > lineOf(name);
  return breaks ? eol + indent + unit + movedText(argument, indent + unit, changes) + eol + indent : inline;
}

/** The best first. */
function replacementsFor(step: Step, source: Source): (Replacement | false | undefined)[] {
  const cases = step.operation === "fold" ? casesOf(step) : undefined;
  const bad = step.operation === "getOrElse" ? step.args[0] : cases?.bad;
  if (!bad) return [];
  const constant = constantOf(bad, source);
  const toAbsent = (constant === "undefined" || constant === "null") && { operation: TO_ABSENT[constant] };
  if (!cases) return [toAbsent];
  const { good } = cases;
  if (isIdentity(good, source)) {
    const fallback = fixedResultOf(bad);
    return [
      toAbsent,
      fallback && isSettled(fallback, source) && { operation: "getOr", argument: fallback },
      { operation: "getOrElse", argument: bad },
    ];
  }
  const other = constantOf(good, source);
  if (constant === "true") return [other === "false" && { operation: "isBad" }];
  if (constant === "false")
    return [other === "true" ? { operation: "isGood" } : { operation: "exists", argument: good }];
  // The fold of an async result gives a promise, where `flatMap` would give another async result.
  if (!step.type.cases || !failsAgain(bad, step.type, source)) return [];
  const callback = callbackAt(good);
  const result = callback && !callback.type ? soleResult(callback) : undefined;
  const made = result && constructedAt(result, source);
  const value = made?.type === step.type && made.operation === "succeed" ? made.argument : undefined;
  if (!result || !value || commentsIn(result, [value]).length > 0) return [{ operation: "flatMap", argument: good }];
  const text = movedText(value, indentAt(source.file.text, step.name.getStart()));
  const substitutions = [{ ...spanOf(result), text: result === callback?.body ? asArrowBody(text, value) : text }];
  return [{ operation: "map", argument: good, substitutions }];
}

/** `() => O.none`, `(error) => err(error)`, or `E.left` itself. */
function failsAgain(bad: ts.Expression, type: LibraryType, source: Source): boolean {
  const callback = callbackAt(bad);
  const result = callback && soleResult(callback);
  const made = result ? constructedAt(result, source) : callback ? undefined : functionAt(bad, source);
  if (made?.type !== type || made.operation !== "fail") return false;
  const passed = result && constructedAt(result, source)?.argument?.getText();
  return !result || !type.fields?.error || (passed !== undefined && passed === callback.parameters[0]?.name.getText());
}
