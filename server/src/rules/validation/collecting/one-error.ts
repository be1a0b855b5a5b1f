// "Report every error" on the validator itself: it keeps its signature, and its one error lists every message.
import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import { headerOf, type NamedFunction } from "../../../analysis/named-functions.ts";
import { constructedAt } from "../../../analysis/steps.ts";
import { bare, spanOf, withoutParentheses } from "../../../analysis/syntax.ts";
import { declarationOf, isBuiltIn, isError } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import type { Draft } from "../../../edits/draft.ts";
import { movedText } from "../../../edits/layout.ts";
import { freshName, namesIn } from "../../../edits/names.ts";
import { arrowHead, quoted, styleOf } from "../../../edits/style.ts";
import type { Exit } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { unsupported } from "../../../targets/target.ts";
import { attempt, decline, type Proposal, type Site } from "../../rule.ts";
import { errorsIn, isValidatorName, type Reporting } from "../fail-fast-validation/checks.ts";
import { assertAccumulates } from "../fail-fast-validation/obstacles.ts";
import { messagesOf } from "./messages.ts";
import { collectingRuns, guardsIn, type CollectingRun } from "./runs.ts";
import { writeCollecting, type Collector } from "./write.ts";

export function validatorSite(target: NamedFunction): Site | undefined {
  const { name } = target;
  const ways: Reporting[] = isValidatorName(name.text) ? ["throw", "result", "return"] : ["throw", "result"];
  for (const reporting of ways) {
    const last = guardsIn(target, reporting)?.checks.at(-1);
    if (!last) continue;
    return {
      anchor: spanOf(name),
      extent: { start: headerOf(target).start, end: last.statement.end },
      message: `\`${name.text}\` reports only the first of its errors.`,
      plan: (source) => plan(reporting, target, source),
    };
  }
  return undefined;
}

function plan(reporting: Reporting, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const opening = guardsIn(target, reporting, (statement) => hasEffect(statement, source));
  if (!opening || attempt(() => assertAccumulates(opening, target, source)).kind === "declined") return undefined;
  const errors = errorsIn(opening.checks);
  if (
    reporting === "result" &&
    !errors.every((error) => constructedAt(error.parent as ts.Expression, source)?.operation === "fail")
  )
    return undefined;
  const runs = collectingRuns(opening, target, true, source);
  if (runs.length === 0) return undefined;
  return () => {
    const plans = runs.flatMap((run) =>
      collectorsFor(run, target, source).map((collector) => ({
        kind: "plain" as const,
        write: (draft: Draft) => writeCollecting(draft, run, collector(draft)),
      })),
    );
    return { plans, reach: target.fn.type || reporting === "throw" ? "touched" : "project" };
  };
}

function collectorsFor(
  run: CollectingRun,
  { name, fn }: NamedFunction,
  source: Source,
): ((draft: Draft) => Collector)[] {
  const style = styleOf(source.file);
  const fails = run.steps.filter((step) => step.kind === "fail");
  const start = fails.findIndex(({ stops }) => !stops);
  // A guard that ends the checking before anything is collected stays as it is.
  const collected = fails.slice(start);
  const [sample] = collected;
  if (!sample) return [];
  const keyword = ts.isThrowStatement(sample.exit) ? "throw" : "return";
  const joint = `.join(${quoted("\n", style)})`;
  const exitWith = (part: ts.Node, text: string): string =>
    `${keyword} ${movedText(sample.exit.expression as ts.Node, "", [{ ...spanOf(part), text }])}`;
  const losesComment = (parts: readonly ts.Expression[]): boolean =>
    collected.some(({ exit }, index) => commentsIn(exit, parts.slice(index, index + 1)).length > 0);
  const finder = (parts: readonly ts.Expression[]) => (exit: Exit) =>
    parts[collected.findIndex((step) => step.exit === exit)] as ts.Expression;

  const messages = messagesOf(
    collected.map(({ exit }) => withoutParentheses(exit.expression as ts.Expression)),
    source,
  );
  if (messages?.[0] && !losesComment(messages)) {
    const [list, partOf] = [freshName(namesIn(fn), "errors", "problems"), finder(messages)];
    const report = exitWith(messages[0], list + joint);
    return [
      (draft) => ({
        name: list,
        element: "string",
        partOf,
        stop: (exit, isHeld) => void (isHeld && draft.wrap(partOf(exit), `[...${list}, `, `]${joint}`)),
        report: (guard, isNonEmpty) => [guard(isNonEmpty, report)],
      }),
    ];
  }

  const errors = collected.map(({ error }) => error);
  if (!errors.every((error) => ts.isNewExpression(bare(error)) && isError(error, source)) || losesComment(errors))
    decline(`The errors of \`${name.text}\` differ in more than a message, so there is no one way to join them.`);
  const taken = namesIn(fn);
  const [list, first, one] = [
    freshName(taken, "errors", "problems"),
    freshName(taken, "first", "firstError"),
    freshName(taken, "error", "problem"),
  ];
  const classes = new Set(errors.map((error) => (bare(error) as ts.NewExpression).expression.getText()));
  const own = errors
    .map((error) => (bare(error) as ts.NewExpression).expression)
    .find((maker) => {
      const declaration = ts.isIdentifier(maker) ? declarationOf(maker, source) : undefined;
      return !declaration || !isBuiltIn(declaration, source);
    });
  if (classes.size > 1 && own)
    decline(`Its errors are of several classes, and code that catches \`${own.getText()}\` would miss a joined one.`);
  const joined = `${list}.map(${arrowHead(one, style)} ${one}.message)${joint}`;
  const shared = (element: string): Omit<Collector, "report"> => ({
    name: list,
    element,
    partOf: finder(errors),
    stop: (_exit, isHeld) =>
      void (
        isHeld &&
        unsupported(
          `A check of \`${name.text}\` must end the checking, and its error has no place for the earlier ones.`,
        )
      ),
  });
  const keepingClass = (): Collector => ({
    ...shared([...classes].join(" | ")),
    report: (guard, isNonEmpty) => [
      guard(isNonEmpty, `const [${first}] = ${list}`, `${first}.message = ${joined}`, exitWith(sample.error, first)),
    ],
  });
  const asPlainError = (): Collector => ({
    ...shared("Error"),
    report: (guard, isNonEmpty) => [
      guard(`${list}.length > 1`, exitWith(sample.error, `new Error(${joined})`)),
      guard(isNonEmpty, exitWith(sample.error, `${list}[0]`)),
    ],
  });
  const withUncheckedIndex = (): Collector => ({
    ...keepingClass(),
    report: (guard) => [
      `const [${first}] = ${list}${style.semicolon}`,
      guard(first, `${first}.message = ${joined}`, exitWith(sample.error, first)),
    ],
  });
  const keeping = run.repeated.length > 0 ? [keepingClass] : [withUncheckedIndex];
  return classes.size > 1 ? [asPlainError, ...keeping] : keeping;
}
