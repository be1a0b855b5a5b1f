import * as ts from "typescript/ast";
import { pathOf, samePath, type AccessPath } from "../../../analysis/access-path.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import { callsHook } from "../../../analysis/hooks.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { declaredNames } from "../../../analysis/scopes.ts";
import { bare, codeOf, collect, collectOwn, lineOf, operatorOf, receiverOf, usesOf } from "../../../analysis/syntax.ts";
import { isBounded } from "../../../analysis/termination.ts";
import { isUnchecked, membersOf, symbolOf } from "../../../analysis/type-facts.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import { canFail, canFailTwice, flatten, type Check } from "./checks.ts";
import type { Opening } from "./opening.ts";
import { loopHeader } from "./sequencing.ts";

/** False for a single check, and for guards that pick among the cases of one value. Neither has errors to collect. */
export function hasErrorsToCollect({ checks }: Opening): boolean {
  return canFailTwice(checks) && !excludeOneAnother(checks.filter(canFail));
}

/** Declines checks that cannot accumulate, however they are written. */
export function assertAccumulates(
  { prelude, checks, rest }: Opening,
  { name, fn }: NamedFunction,
  source: Source,
): void {
  if (callsHook(fn)) decline(`${codeOf(name)} calls hooks, which must not move into a callback.`);

  const failing = checks.filter(canFail);
  if (
    failing.length > 1 &&
    failing.slice(1).every(({ kind, statement }) => kind !== "loop" && hasEffect(statement, source))
  ) {
    decline(
      `Every check in ${codeOf(name)} after the first may have a side effect, so it must stop at the first error and cannot collect them all.`,
    );
  }

  const statements = checks.map(({ statement }) => statement);
  const isUsedInPrelude = ({ text }: ts.Identifier): boolean => prelude.some((scope) => usesOf(text, scope).length > 0);
  const vars = rest
    .flatMap((statement) => collectOwn(statement, ts.isVariableStatement))
    .filter(({ declarationList }) => !(declarationList.flags & ts.NodeFlags.BlockScoped));
  const isOutsideUse = (declared: ts.Identifier): boolean =>
    [...prelude, ...statements].some((scope) =>
      usesOf(declared.text, scope).some((use) => symbolOf(use, source) === symbolOf(declared, source)),
    );
  const hoisted =
    [...rest, ...vars].flatMap(declaredNames).find(isOutsideUse) ??
    statements.flatMap(declaredNames).find(isUsedInPrelude);
  if (hoisted)
    decline(
      `${codeOf(name)} uses ${codeOf(hoisted)} above its declaration, which would break once the checks move into a callback.`,
    );

  const usesItself = (part: ts.Node): boolean =>
    collect(part, ts.isCallExpression).some(({ expression }) =>
      [name.text, `this.${name.text}`].includes(expression.getText()),
    );
  for (const check of checks.flatMap(flatten)) {
    const { statement } = check;
    const copied = ts.isIfStatement(statement)
      ? [statement.expression, ...("error" in check ? [check.error] : [])]
      : [];
    if (copied.some((part) => usesItself(part)))
      decline(
        `${codeOf(name)} calls itself in the check on line ${lineOf(statement)}, which would then get a ValidationNel.`,
      );
    if (check.kind === "delegate" && source.checker.getTypeAtLocation(check.call).getProperty("then")) {
      decline(
        `${codeOf(name)} starts an async check on line ${lineOf(statement)} without awaiting it, so its error cannot be collected.`,
      );
    }
    if (check.kind === "loop" && !canRunToItsEnd(check, source)) {
      decline(
        `The loop on line ${lineOf(statement)} reads a source that may be endless or readable only once, so it must stop at the first error.`,
      );
    }
  }
}

function canRunToItsEnd(loop: Check & { kind: "loop" }, source: Source): boolean {
  if (loopHeader(loop).some((part) => hasEffect(part, source))) return false;
  const list = ts.isForOfStatement(loop.statement) ? loop.statement.expression : loop.list;
  if (!list) return !ts.isForStatement(loop.statement) || isBounded(loop.statement, source);
  const items = bare(list);
  const whole = ["entries", "keys", "values"]
    .map((method) => receiverOf(items, method))
    .find((owner) => owner && owner.getText() !== "Object");
  const type = source.checker.getTypeAtLocation(whole ?? list).getNonNullableType();
  return membersOf(type).every(
    (member) => isUnchecked(member) || member.getApparentType().getProperty("length") || member.getProperty("size"),
  );
}

/** `status === 401`, `status === 404`: a dispatch. */
function excludeOneAnother(checks: readonly Check[]): boolean {
  const tests = checks
    .flatMap(flatten)
    .flatMap(({ statement }) => (ts.isIfStatement(statement) ? [bare(statement.expression)] : []));
  const subjectOf = (condition: ts.Expression): AccessPath | undefined => {
    const test = bare(condition);
    if (!ts.isBinaryExpression(test)) return undefined;
    if (operatorOf(test) === "||")
      return samePath(subjectOf(test.left), subjectOf(test.right)) ? subjectOf(test.left) : undefined;
    const isCase = ts.isLiteralExpression(test.right) || /^[A-Z][\w.]*$/.test(test.right.getText());
    if (/^(==|instanceof)/.test(operatorOf(test) ?? "")) return isCase ? pathOf(test.left) : undefined;
    // `status >= 500` among such cases is one more.
    const subject = isCase ? pathOf(test.left) : undefined;
    return /^\.?(status|statusCode|code)$/.test(subject?.at(-1) ?? "") && !operatorOf(test)?.startsWith("!")
      ? subject
      : undefined;
  };
  const subjects = tests.map(subjectOf);
  const onlyTests = checks.flatMap(flatten).every(({ kind }) => kind !== "delegate" && kind !== "loop");
  return onlyTests && subjects.length > 1 && subjects.every((subject) => samePath(subject, subjects[0]));
}
