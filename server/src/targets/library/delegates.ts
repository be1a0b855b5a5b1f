import * as ts from "typescript/ast";
import { calleeName, receiverOf, within } from "../../analysis/syntax.ts";
import { commentsIn, endWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { styleOf } from "../../edits/style.ts";
import type { ValidationSyntax } from "../../libraries/syntax.ts";
import type { CheckStep } from "../../plans/validation.ts";
import type { Run } from "./results.ts";

type Delegate = CheckStep & { kind: "delegate" };

function givesList({ validation }: Delegate, library: string): boolean {
  return validation?.library === library || validation?.library === "own";
}

/** Calls of other validators that follow one another share one `push`. */
export function delegateGroups({ steps }: Run, library: string): Delegate[][] {
  const groups: Delegate[][] = [];
  const waiting = new Set(steps.flatMap((step) => (step.kind === "checkpoint" ? [step.statement] : [])));
  for (const step of steps.filter((one) => one.kind === "delegate")) {
    const previous = groups.at(-1)?.at(-1);
    const statement = step.call.parent as ts.Statement;
    const follows =
      previous?.call.parent.end === statement.pos &&
      ts.isBlock(statement.parent) &&
      !waiting.has(statement) &&
      givesList(previous, library) === givesList(step, library);
    if (follows) groups.at(-1)?.push(step);
    else groups.push([step]);
  }
  return groups;
}

export function printDelegates(
  group: readonly Delegate[],
  errors: string,
  library: string,
  lineAt: (node: ts.Node) => string,
  draft: Draft,
  syntax: ValidationSyntax,
): void {
  const [first, last] = [group[0], group.at(-1)];
  if (!first || !last) return;
  const file = first.call.getSourceFile();
  const { unit, semicolon } = styleOf(file);
  const givesLists = givesList(first, library);
  const [flatten, flattened] = givesLists ? syntax.flatten() : ["", ""];
  const [errorsOf, found] = syntax.errorsOf();
  const isBroken = group.length > 1 || (!givesLists && first.call.getText().includes("\n"));
  for (const { call, validation } of group) {
    if (givesLists && validation) {
      draft.replaceSpan(file, { start: call.getStart(), end: validation.node.getStart() }, "");
      draft.replaceSpan(file, { start: validation.node.end, end: call.end }, "");
    } else draft.wrap(call, ...syntax.attempt());
    draft.replaceSpan(file, { start: call.end, end: call.parent.end }, isBroken ? "," : "");
  }
  const span = {
    start: first.call.getStart(),
    end: isBroken ? endWithComments(last.call.parent) : last.call.parent.end,
  };
  const line = isBroken ? lineAt(first.call) : "";
  if (isBroken) draft.indent(file, span, unit);
  draft.open(file, span.start, `${errors}.push(...${flatten}${errorsOf}[${line && line + unit}`);
  draft.close(file, span.end, `${line}]${found}${flattened})${semicolon}`);
}

/** A validator wrapped earlier attempts this call, and can now take every error of it, not only the first. */
export function passErrorsOn(
  call: ts.Expression,
  otherCalls: readonly ts.Node[],
  draft: Draft,
  syntax: ValidationSyntax,
): boolean {
  const attempt = call.parent.parent;
  const list = attempt.parent;
  const isAttempt =
    ts.isArrowFunction(call.parent) && ts.isCallExpression(attempt) && /^try(Catch)?$/.test(calleeName(attempt) ?? "");
  if (!isAttempt || !ts.isArrayLiteralExpression(list) || !ts.isSpreadElement(list.parent.parent)) return false;
  const push = list.parent.parent.parent;
  const errors = receiverOf(push, "push")?.getText();
  const isAlone = commentsIn(push, list.elements).length === 0 && !otherCalls.some((other) => within(other, push));
  if (!errors || !isAlone || !ts.isBlock(push.parent.parent) || !push.getText().startsWith(`${errors}.push(...`))
    return false;

  const file = push.getSourceFile();
  const { eol, unit, semicolon } = styleOf(file);
  const line = eol + indentAt(file.text, push.getStart());
  const pushOf = (items: string, [before, after]: readonly [string, string] = ["", ""]): string =>
    `${errors}.push(...${before}${syntax.errorsOf().join(`[${items}]`)}${after})`;
  const pushAll = (items: readonly ts.Node[]): string[] =>
    items.length === 0 ? [] : [pushOf(items.map((item) => `${line}${unit}${item.getText()},`).join("") + line)];
  const place = list.elements.indexOf(attempt);
  const pushes = [
    ...pushAll(list.elements.slice(0, place)),
    pushOf(call.getText(), syntax.flatten()),
    ...pushAll(list.elements.slice(place + 1)),
  ];
  draft.replace(push, pushes.join(semicolon + line));
  return true;
}
