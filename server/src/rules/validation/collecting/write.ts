import * as ts from "typescript/ast";
import { siblingsOf } from "../../../analysis/scopes.ts";
import { operatorOf, within } from "../../../analysis/syntax.ts";
import { endWithComments, startWithComments } from "../../../edits/comments.ts";
import type { Draft } from "../../../edits/draft.ts";
import { indentAt, movedText } from "../../../edits/layout.ts";
import { styleOf } from "../../../edits/style.ts";
import type { Exit } from "../../../plans/validation.ts";
import { headOf, printApart, printCondition, printNest } from "../../../targets/checks.ts";
import { arrayOf, mayHoldError } from "../../../targets/library/statements.ts";
import type { CollectingRun } from "./runs.ts";

/** What is collected, and how it is reported. */
export interface Collector {
  /** The array's name, and the type of its elements. */
  readonly name: string;
  readonly element: string;
  /** The part of an exit that goes into the array. */
  partOf(exit: Exit): ts.Expression;
  /** Rewrites an exit that ends the checking. `isHeld` says that earlier errors may be waiting. */
  stop(exit: Exit, isHeld: boolean): void;
  /** The statements that report the errors, if there are any. `guard` writes one that runs on a condition. */
  report(guard: (condition: string, ...statements: string[]) => string, isNonEmpty: string): string[];
}

export function writeCollecting(draft: Draft, run: CollectingRun, collector: Collector): void {
  const { checks, steps, repeated } = run;
  const [first, last] = [checks[0], checks.at(-1)] as [ts.Statement, ts.Statement];
  const file = first.getSourceFile();
  const { eol, unit, semicolon, width } = styleOf(file);
  const { name, element } = collector;
  const lineAt = (node: ts.Node): string => eol + indentAt(file.text, node.getStart());
  const usesBraces = checks.some((check) => ts.isIfStatement(check) && ts.isBlock(check.thenStatement));
  const reportAt = (node: ts.Node, condition: string): string => {
    const line = lineAt(node);
    const guard = (test: string, ...statements: string[]): string => {
      const inline = `if (${test}) ${statements[0]}${semicolon}`;
      if (!usesBraces && statements.length === 1 && line.length + inline.length <= width) return inline;
      const body = statements.map((statement) => line + unit + statement.replaceAll(eol, line + unit) + semicolon);
      return `if (${test}) {${body.join("")}${line}}`;
    };
    return collector.report(guard, condition).join(line);
  };
  const isNonEmpty = `${name}.length > 0`;

  for (const step of steps) {
    if (step.kind === "else" || step.kind === "unless") printCondition(step, draft);
    else if (step.kind === "nest") printNest(step, lineAt(step.statement), draft);
    else if (step.kind === "apart") printApart(step, lineAt(headOf(step.statement)), draft);
    else if (step.kind === "fail" && step.stops) collector.stop(step.exit, mayHoldError(run, step.exit));
    else if (step.kind === "fail") push(draft, step.exit, collector.partOf(step.exit), name);
    else if (step.kind === "checkpoint" && mayHoldError(run, step.statement)) {
      const { statement } = step;
      const report = reportAt(statement, isNonEmpty);
      if (siblingsOf(statement)) draft.open(file, startWithComments(statement), report + lineAt(statement));
      else draft.wrap(statement, `{ ${report}${semicolon ? "" : ";"} `, " }");
    }
  }
  const pushing = steps.find((step) => step.kind === "fail" && !step.stops);
  const opening = checks.find(({ end }) => pushing?.kind === "fail" && end >= pushing.exit.end) ?? first;
  draft.open(file, startWithComments(opening), `const ${name}: ${arrayOf(element)} = []${semicolon}${lineAt(opening)}`);
  const tests = repeated.map((test) =>
    ts.isConditionalExpression(test) || /^(&&|\?\?)$/.test(operatorOf(test) ?? "")
      ? `(${test.getText()})`
      : test.getText(),
  );
  const coversAll = steps.every(
    (step) => step.kind !== "fail" || step.stops || repeated.some(({ parent }) => within(step.exit, parent)),
  );
  const isSetApart = checks.slice(1).some((check) => /\n\s*\n/.test(file.text.slice(check.pos, check.getStart())));
  const report = reportAt(last, [...(coversAll ? [] : [isNonEmpty]), ...tests].join(" || "));
  draft.close(file, endWithComments(last), (isSetApart ? eol : "") + lineAt(last) + report);
}

function push(draft: Draft, exit: Exit, part: ts.Expression, list: string): void {
  const file = exit.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, exit.getStart());
  const inline = `${list}.push(${movedText(part, indent)})`;
  const wasBroken = file.text.slice(exit.getStart(), part.getStart()).includes("\n");
  const comma = /^\s*,/.test(file.text.slice(part.end, exit.end)) ? "," : "";
  const text =
    wasBroken && (indent.length + inline.length >= width || inline.includes("\n"))
      ? `${list}.push(${eol}${indent}${unit}${movedText(part, indent + unit)}${comma}${eol}${indent})`
      : inline;
  draft.replaceSpan(file, { start: exit.getStart(), end: exit.expression?.end ?? exit.end }, text);
}
