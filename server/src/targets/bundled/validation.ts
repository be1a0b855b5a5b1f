import * as ts from "typescript/ast";
import { returnedBy } from "../../analysis/control-flow.ts";
import { collectOwn, receiverOf, spanOf } from "../../analysis/syntax.ts";
import { endWithComments, startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { wrappedType } from "../../edits/signatures.ts";
import { arrowHead, braced, styleOf } from "../../edits/style.ts";
import type { Around } from "../../libraries/syntax.ts";
import type { Caller } from "../../plans/signature.ts";
import type { GuardRun, ValidationPlan } from "../../plans/validation.ts";
import type { Source } from "../../project/workspace.ts";
import { restoreCaller } from "../callers.ts";
import { unsupported } from "../target.ts";
import { printCollected, printSignature } from "../validation.ts";
import { printChecks } from "./checks.ts";
import type { Importer } from "./runtime-import.ts";

export function printValidation(plan: ValidationPlan, draft: Draft, source: Source, use: Importer): void {
  // The callback's errors are `Error` by default, or whatever the return type says if the call is returned directly.
  const namesFail =
    "steps" in plan && plan.errorType !== "Error" && (!plan.payload || (plan.rest.length > 0 && !plan.isRestInside));
  const [Validation = "", ...types] = use([
    { name: "Validation" },
    ...(plan.payload ? [{ name: "ValidationNel", typeOnly: true }] : []),
    ...(namesFail ? [{ name: "Fail", typeOnly: true }] : []),
    ...(plan.reports === "fields" ? [{ name: "FieldError", typeOnly: true }] : []),
  ]);

  const unwrap: Around = ["", `.${unwrapping(plan)}`];
  for (const caller of plan.callers) {
    if (plan.reports !== "throw" || !passErrorsOn(caller, draft)) restoreCaller(draft, caller, unwrap, "checked");
  }
  const errorType = plan.reports === "fields" ? `${types.at(-1)}<${plan.errorType}>` : plan.errorType;
  const type = wrappedType(plan, (payload) => `${types[0]}<${errorType}, ${payload}>`);
  printSignature(plan, draft, type, () => unwrap);
  if (!("steps" in plan))
    return printCollected(
      plan,
      draft,
      `${Validation}.${plan.reports === "list" ? "fromErrors" : "fromFields"}(${plan.name})`,
    );
  const fail = freshName(namesIn(plan.fn), "fail", "reject");
  const parameter = namesFail ? `${fail}: ${types.at(-1)}<${plan.errorType}>` : fail;
  const start = plan.whole?.awaits ? "runAsync(async " : plan.whole || plan.isRestInside ? "run(" : "accumulate(";
  printRun(plan, draft, source, `return ${Validation}.${start}${arrowHead(parameter, source.file)} `, fail);
}

function unwrapping(plan: ValidationPlan): string {
  if (plan.reports === "return")
    return plan.absent ? `fold(([first]) => first, () => ${plan.absent})` : "getOrElse(([first]) => first)";
  return { list: "toErrors()", fields: "toFields()", throw: "getOrThrow()" }[plan.reports];
}

/** `fail.ifThrows(() => check())` in a validator wrapped earlier can now take every error, not only the first. */
function passErrorsOn(caller: Caller, draft: Draft): boolean {
  if (caller.kind !== "result" || caller.mayBeSkipped || !ts.isCallExpression(caller.result)) return false;
  const arrow = caller.result.parent;
  const fail =
    ts.isArrowFunction(arrow) && arrow.parameters.length === 0 ? receiverOf(arrow.parent, "ifThrows") : undefined;
  if (fail) draft.replaceSpan(arrow.getSourceFile(), { start: fail.end, end: caller.result.getStart() }, ".ifInvalid(");
  return fail !== undefined;
}

/** All that follows the checks is `return { a, b }` of just the values that they give, which needs no `map`. */
function returnsItsValues({ rest: [only, ...more], restAwaits, carried }: GuardRun): boolean {
  const value = more.length === 0 && !restAwaits ? returnedBy(only) : undefined;
  if (!only || !value || !ts.isObjectLiteralExpression(value) || value.properties.length !== carried.length)
    return false;
  const hasComments = /\/[/*]/.test(only.getSourceFile().text.slice(only.pos, endWithComments(only)));
  return (
    !hasComments &&
    carried.every(({ name, expression }, index) =>
      [expression === name && name, `${name}: ${expression}`].includes(value.properties[index]?.getText() ?? ""),
    )
  );
}

function printRun(run: GuardRun, draft: Draft, source: Source, opening: string, fail: string): void {
  const { file } = source;
  const { eol, unit, semicolon } = styleOf(file);
  const isDirect = run.isRestInside === true;
  const [first, last] = [run.checks[0], (isDirect ? run.rest : run.checks).at(-1)];
  if (!first || !last) return;
  const span = { start: startWithComments(first), end: endWithComments(last) };
  const line = eol + indentAt(file.text, first.getStart());

  const { isObject, result } = printChecks(run, draft, source, fail);
  if (run.finalReturn) draft.replaceSpan(file, { start: span.end, end: run.finalReturn.end }, "");
  draft.indent(file, span, unit);
  const records = run.steps.some(({ kind }) => kind === "assertion")
    ? `${fail}.recordThrows()${semicolon}${line}${unit}`
    : "";
  draft.open(file, span.start, `${opening}${isObject ? "({" : "{"}${line}${unit}${records}`);
  draft.close(
    file,
    span.end,
    `${result && !isDirect ? `${line}${unit}return ${result}${semicolon}` : ""}${line}${isObject ? "}))" : "})"}`,
  );
  if (!isDirect && returnsItsValues(run))
    draft.replaceSpan(file, { start: span.end, end: run.rest[0]?.end ?? span.end }, semicolon);
  else if (run.rest.length > 0 && !isDirect) printRest(run, draft, span.end, line);
  else draft.close(file, span.end, semicolon);
}

function printRest({ rest, restAwaits, carried }: GuardRun, draft: Draft, start: number, line: string): void {
  const [first, last] = [rest[0], rest.at(-1)];
  if (!first || !last) return;
  if (rest.some((statement) => collectOwn(statement, ts.isThrowStatement).length > 0))
    unsupported("The work after its checks needs what they narrow, and throws errors of its own.");
  const file = first.getSourceFile();
  const { unit, semicolon } = styleOf(file);
  for (const { name, uses } of carried) {
    for (const use of uses)
      draft.replace(ts.isPropertyAssignment(use.parent) && use.parent.name.getText() === name ? use.parent : use, name);
  }
  const values =
    carried.length > 0
      ? braced(
          carried.map(({ name }) => name),
          styleOf(file),
        )
      : "";
  const opening = `${restAwaits ? ".mapAsync(async " : ".map("}${arrowHead(values, file)} `;
  const body = { start: startWithComments(first), end: endWithComments(last) };
  const value =
    first === last && ts.isReturnStatement(first) && body.start === first.getStart() ? first.expression : undefined;
  if (value && /^return\s*$/.test(file.text.slice(body.start, value.getStart()))) {
    const [open, close] = arrowBodyBrackets(value);
    draft.replaceSpan(file, { start, end: spanOf(value).start }, opening + open);
    draft.close(file, value.end, `${close})`);
  } else {
    draft.replaceSpan(file, { start, end: body.start }, `${opening}{${line}${unit}`);
    draft.indent(file, body, unit);
    draft.close(file, body.end, `${line}})${semicolon}`);
  }
}
