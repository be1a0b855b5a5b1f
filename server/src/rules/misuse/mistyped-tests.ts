// Tests that look right and always give one answer: `result.isOk` without its call, and `role === some("admin")`.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { libraryTypeAt } from "../../analysis/library-types.ts";
import { constructedAt, exportedName } from "../../analysis/steps.ts";
import { codeOf, collect, operatorOf, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { inPlaceOf, isTight } from "../../edits/operands.ts";
import { arrowHead } from "../../edits/style.ts";
import { namesOf } from "../../libraries/index.ts";
import { formsOf } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import type { Printer } from "../../targets/printer.ts";
import type { Site } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import type { Test } from "./conditions.ts";
import { diagnosisOf } from "./remedy.ts";

const QUESTIONS = namesOf("isGood", "isBad");
const CONSTRUCTORS = namesOf("succeed", "fail");

export function uncalledQuestion({ subject, answer, through, assertion }: Test, source: Source): Diagnosis | undefined {
  if (through || !ts.isPropertyAccessExpression(subject) || !QUESTIONS.has(subject.name.text)) return undefined;
  const name = subject.name.text;
  const wrapper = libraryTypeAt(subject.expression, source);
  const forms = wrapper ? formsOf([...wrapper.operations.isGood, ...wrapper.operations.isBad]) : [];
  if (!wrapper || !forms.some((form) => form.name === name && !form.isProperty)) return undefined;
  // `result.isOk && result.isOk()` asks whether the method is there.
  const isCalledToo = !assertion && subject.parent.getText().includes(`${subject.getText()}(`);
  if (isCalledToo && ts.isBinaryExpression(subject.parent)) return undefined;
  return diagnosisOf(
    `${codeOf(subject)} is a method and is not called, so this is always ${answer}.`,
    wrapper,
    subject,
    {
      title: `Call ${name}`,
      edits: [(draft) => draft.wrap(subject, "", "()")],
    },
  );
}

export function comparisonSites(file: ts.SourceFile, general: string): Site[] {
  const isMade = (side: ts.Expression): side is ts.CallExpression =>
    ts.isCallExpression(side) && side.arguments.length === 1 && CONSTRUCTORS.has(exportedName(side) ?? "");
  return collect(file, ts.isBinaryExpression).flatMap((comparison) => {
    if (!/^[!=]==?$/.test(operatorOf(comparison) ?? "")) return [];
    const sides = [comparison.right, comparison.left].map(withoutParentheses);
    const [made, other] = [sides.find(isMade), sides.find((side) => !isMade(side))];
    const span = spanOf(comparison);
    return made ? typedSite(general, span, span, (source) => ofComparison(comparison, made, other, source)) : [];
  });
}

function ofComparison(
  comparison: ts.BinaryExpression,
  fresh: ts.Expression,
  other: ts.Expression | undefined,
  source: Source,
): Diagnosis | undefined {
  const made = constructedAt(fresh, source);
  if (!made?.argument) return undefined;
  const { type, operation, argument } = made;
  const isNegated = operatorOf(comparison)?.startsWith("!") === true;
  const message = `${codeOf(fresh)} is a new object, and \`${operatorOf(comparison)}\` compares objects by identity, so this is always ${isNegated}.`;
  const isPrimitive = membersOf(source.checker.getTypeAtLocation(argument)).every(
    ({ flags }) => flags & TypeFlags.Primitive,
  );
  const isSettled = isTight(argument) && collect(argument, ts.isCallExpression).length === 0;
  const [step] = (["contains", "exists"] as const).filter((one) => type.operations[one].length > 0);
  const isPlain = isPrimitive && (isSettled || ts.isLiteralExpression(argument)) && other && operation === "succeed";
  if (!step || !isPlain || commentsIn(comparison, [other, argument]).length > 0)
    return diagnosisOf(message, type, comparison, `Compare what the two ${type.name}s hold.`);
  const held = freshName(namesIn(comparison), "value");
  const asked = (printer: Printer): string =>
    printer.call(other, {
      operation: step,
      argument:
        step === "contains" ? argument.getText() : `${arrowHead(held, comparison)} ${held} === ${argument.getText()}`,
    });
  return diagnosisOf(message, type, comparison, {
    title: `Compare what it holds, with ${step}`,
    edits: [
      (draft, printer) =>
        draft.replace(comparison, inPlaceOf(comparison, (isNegated ? "!" : "") + asked(printer), true)),
    ],
  });
}
