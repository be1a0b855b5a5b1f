import * as ts from "typescript/ast";
import { siblingsOf } from "../../analysis/scopes.ts";
import { operatorOf } from "../../analysis/syntax.ts";
import { endWithComments, startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { capitalized, freshName, namesIn } from "../../edits/names.ts";
import { braced, styleOf } from "../../edits/style.ts";
import { nodeOfStep, type Carried, type CheckStep, type GuardRun } from "../../plans/validation.ts";
import type { Source } from "../../project/workspace.ts";
import {
  headOf,
  onlyNamedChecksFollow,
  printApart,
  printChoice,
  printCondition,
  printExit,
  printNamedCheck,
  printNest,
  type Choice,
} from "../checks.ts";

export interface PrintedChecks {
  /** The checks have become the fields of one object, in place of statements. */
  readonly isObject: boolean;
  /** What the statements must return for the rest to use. */
  readonly result?: string;
}

/** Rewrites the statements that go inside `Validation.accumulate`. */
export function printChecks(run: GuardRun, draft: Draft, source: Source, fail: string): PrintedChecks {
  const { file, project } = source;
  const { semicolon } = styleOf(file);
  const givesNothing = run.carried.length === 0 && !run.isRestInside && !run.whole?.returnsValue;
  // `return fail(…)` beside a plain end is an error to `noImplicitReturns`, and to many linters.
  const hasBraces = run.steps.every((step) =>
    step.kind === "fail" ? !step.stops || ts.isBlock(step.exit.parent) : step.kind !== "recheck",
  );
  const mustReturnNothing =
    givesNothing && (hasBraces || project.program.getCompilerOptions().noImplicitReturns === true);
  for (const step of run.steps) printStep(step, draft, fail, mustReturnNothing);
  for (const { expression } of run.passes)
    if (expression) draft.replaceSpan(file, { start: expression.parent.getStart(), end: expression.end }, "return");

  const choice = ({ expression }: Carried): Choice => ({ failure: [`${fail}(`, ")"], success: expression });
  const grouped = run.carried.flatMap(({ guards }) => guards);
  if (run.isRestInside) return { isObject: false };
  if (
    !run.carried.some(({ isNamed }) => isNamed) &&
    run.steps.length === 0 &&
    grouped.length === run.checks.length &&
    run.carried.every(({ guards }) => guards.length > 0)
  ) {
    for (const value of run.carried) printChoice(value.guards, draft, choice(value), `${value.name}: `, ",");
    return { isObject: true };
  }
  const taken = namesIn(...run.checks);
  const line = styleOf(file).eol + indentAt(file.text, run.checks[0]?.getStart() ?? 0) + styleOf(file).unit;
  const fields = run.carried.map((value) => {
    if (value.isNamed) {
      const call = printNamedCheck(
        value,
        taken,
        line,
        { failure: [`${fail}(`, ")"], success: value.expression },
        draft,
      );
      if (onlyNamedChecksFollow(run)) return `${value.name}: ${call}`;
      const valid = freshName(taken, `valid${capitalized(value.name)}`);
      draft.close(
        file,
        endWithComments(value.statements.at(-1) as ts.Node),
        `${line}const ${valid} = ${call}${semicolon}`,
      );
      return `${value.name}: ${valid}`;
    }
    const local =
      value.guards.length > 0 ? freshName(taken, value.name, `valid${capitalized(value.name)}`) : value.expression;
    printChoice(value.guards, draft, choice(value), `const ${local} = `, semicolon);
    return local === value.name ? local : `${value.name}: ${local}`;
  });
  return fields.length > 0 ? { isObject: false, result: braced(fields, styleOf(file)) } : { isObject: false };
}

function printStep(step: CheckStep, draft: Draft, fail: string, mustReturnNothing: boolean): void {
  if (step.kind === "assertion") return;
  const node = nodeOfStep(step);
  const file = node.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  const start = node.getStart();
  const line = eol + indentAt(file.text, headOf(node).getStart()) + styleOf(file).unit;

  if (step.kind === "fail") {
    printExit(step.exit, step.error, [`${step.stops && !mustReturnNothing ? "return " : ""}${fail}(`, ")"], draft);
    if (!step.stops || !mustReturnNothing) return;
    if (ts.isBlock(step.exit.parent)) draft.close(file, step.exit.end, `${line}return${semicolon}`);
    else draft.wrap(step.exit, "{ ", `${step.exit.getText().endsWith(";") ? "" : ";"} return${semicolon} }`);
  } else if (step.kind === "else" || step.kind === "unless") {
    printCondition(step, draft);
  } else if (step.kind === "nest") {
    printNest(step, line, draft);
  } else if (step.kind === "apart") {
    printApart(step, line, draft);
  } else if (step.kind === "recheck") {
    const test = step.conditions.map((one) =>
      ts.isConditionalExpression(one) || operatorOf(one) === "??" ? `(${one.getText()})` : one.getText(),
    );
    draft.open(
      file,
      startWithComments(node),
      `if (${test.join(" || ")}) return${mustReturnNothing ? "" : ` ${fail}.stop()`}${semicolon}${line}`,
    );
  } else if (step.kind === "checkpoint") {
    if (siblingsOf(node)) draft.open(file, startWithComments(node), `${fail}.stopIfFailed()${semicolon}${line}`);
    else draft.wrap(node, `{ ${fail}.stopIfFailed(); `, " }");
  } else if (step.validation && /^(bundled|own)$/.test(step.validation.library)) {
    draft.replaceSpan(file, { start: step.validation.node.end, end: step.call.end }, ")");
    draft.open(file, start, `${fail}.ifInvalid(`);
  } else {
    draft.wrap(step.call, `${fail}.ifThrows(() => `, ")");
  }
}
