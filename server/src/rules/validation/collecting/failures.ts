// "Wrap into ValidationNel" for a validator that returns its first `err` or `left`. It stays in that library.
import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import { contentsOf, libraryTypeOf } from "../../../analysis/library-types.ts";
import { resultAnnotation, resultType, type NamedFunction } from "../../../analysis/named-functions.ts";
import { constructedAt } from "../../../analysis/steps.ts";
import { collectOwn, lineOf, withoutParentheses } from "../../../analysis/syntax.ts";
import { writableType } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import type { Draft } from "../../../edits/draft.ts";
import { freshName, namesIn } from "../../../edits/names.ts";
import { isTight } from "../../../edits/operands.ts";
import { libraryOf } from "../../../libraries/index.ts";
import type { LibraryType } from "../../../libraries/library.ts";
import { nodeOf } from "../../../plans/signature.ts";
import type { Exit } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { applyTo, restoreCaller } from "../../../targets/callers.ts";
import { arrayOf } from "../../../targets/library/statements.ts";
import { planIn, type Printer } from "../../../targets/printer.ts";
import { decline, notRecommended, type Proposal } from "../../rule.ts";
import { findCallers } from "../../signature/callers.ts";
import { assertSignatureIsFree } from "../../signature/contracts.ts";
import { errorsIn } from "../fail-fast-validation/checks.ts";
import { collectingRuns, guardsIn, type CollectingRun } from "./runs.ts";
import { writeCollecting } from "./write.ts";

export function planFailures(target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const { name, fn } = target;
  const opening = guardsIn(target, "result", (statement) => hasEffect(statement, source));
  const made = opening
    ? errorsIn(opening.checks).map((error) => constructedAt(error.parent as ts.Expression, source))
    : [];
  const result = resultType(target, source);
  const type = libraryTypeOf(result, source);
  if (!opening || !type?.layers.includes("either") || !made.every((one) => one?.operation === "fail")) return undefined;
  const error = contentsOf(result, type, source).at(-2);
  if (!error || source.checker.isArrayLikeType(error)) return undefined;
  const runs = collectingRuns(opening, target, false, source);
  if (runs.length === 0) return undefined;
  return () => {
    assertSignatureIsFree(target, source);
    const callers = findCallers(target, source).map(({ caller }) => caller);
    const annotation = resultAnnotation(target);
    const written =
      annotation && ts.isTypeReferenceNode(annotation) && annotation.typeName.getText().endsWith(type.name)
        ? annotation.typeArguments
        : undefined;
    const errorNode = written?.at(type.isErrorLast || libraryOf(type).calls === "data-first" ? 1 : -2);
    if (fn.type && !errorNode)
      decline(`The return type of \`${name.text}\` does not name its error, so that cannot become a list.`);
    const element =
      errorNode?.getText() ??
      writableType(source.checker.getBaseTypeOfLiteralType(error), fn, source) ??
      decline(`The error type of \`${name.text}\` has no name here.`);
    const plans = runs.map((run) =>
      planIn(type, source.file, (draft, printer) => {
        for (const caller of callers) {
          const own = printer.in(nodeOf(caller).getSourceFile());
          restoreCaller(
            draft,
            caller,
            own.around([{ operation: "mapError", argument: "([first]) => first" }]),
            "checked",
            () => own.pipe(),
          );
        }
        writeBody(draft, run, element, type, printer, source);
        if (errorNode) draft.replace(errorNode, listsOf(printer).type(element));
      }),
    );
    const why = `Its callers would still take only the first error. "Report every error" on \`${name.text}\` shows them all.`;
    return { plans, reach: "touched", recommend: () => notRecommended(why) };
  };
}

/** The library's non-empty array, if it has one. */
function listsOf({ library, modules }: Printer): {
  type(element: string): string;
  test?(list: string): string;
  endingWith(list?: string): readonly [string, string];
} {
  const syntax = library.target?.validation(modules);
  if (syntax?.list) return { type: syntax.list, test: syntax.isNonEmpty, endingWith: syntax.endingWith };
  return { type: arrayOf, endingWith: (list) => [list ? `[...${list}, ` : "[", "]"] };
}

function writeBody(
  draft: Draft,
  run: CollectingRun,
  element: string,
  type: LibraryType,
  printer: Printer,
  source: Source,
): void {
  const lists = listsOf(printer);
  const name = freshName(namesIn(run.fn), "errors", "failures");
  const fails = run.steps.filter((step) => step.kind === "fail");
  const partOf = (exit: Exit): ts.Expression => fails.find((step) => step.exit === exit)?.error as ts.Expression;
  const lost = fails.find(({ exit, error, stops }) => !stops && commentsIn(exit, [error]).length > 0);
  if (lost) decline(`The comment in the \`return\` on line ${lineOf(lost.exit)} would be lost.`);
  for (const statement of collectOwn(run.fn.body as ts.Block, ts.isReturnStatement)) {
    const value = statement.expression && withoutParentheses(statement.expression);
    if (!value || fails.some(({ exit }) => exit === statement)) continue;
    const made = constructedAt(value, source);
    if (made?.operation === "fail" && made.argument) draft.wrap(made.argument, ...lists.endingWith());
    else if (made?.operation !== "succeed") {
      if (!isTight(value) && !ts.isAwaitExpression(value)) draft.wrap(value, "(", ")");
      const argument = `${printer.modules.arrow("error")} ${lists.endingWith().join("error")}`;
      if (libraryTypeOf(source.checker.getTypeAtLocation(value), source)?.library !== type.library)
        decline(
          `The \`return\` on line ${lineOf(statement)} gives a promise, whose error cannot be put in a list there.`,
        );
      applyTo(draft, value, printer.around([{ operation: "mapError", argument }]));
    }
  }
  const fail = (fails[0]?.error.parent as ts.CallExpression | undefined)?.expression.getText();
  writeCollecting(draft, run, {
    name,
    element,
    partOf,
    stop: (exit, isHeld) => draft.wrap(partOf(exit), ...lists.endingWith(isHeld ? name : undefined)),
    report: (guard, isNonEmpty) => [guard(lists.test?.(name) ?? isNonEmpty, `return ${fail}(${name})`)],
  });
}
