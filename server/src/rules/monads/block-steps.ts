import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { hasEffect } from "../../analysis/effects.ts";
import { evaluatedBefore, isSettled } from "../../analysis/evaluation-order.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { boundNames, declaredNames, declaresVar } from "../../analysis/scopes.ts";
import {
  calleeName,
  codeOf,
  collectOwn,
  lineOf,
  receiverOf,
  usesOf,
  withoutParentheses,
  withParentheses,
} from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import type { LibraryType } from "../../libraries/library.ts";
import { formsOf } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { contentsAt, onlyBuilds, type Block } from "../../targets/bundled/monad-reading.ts";
import { decline } from "../rule.ts";

export type GeneratorBlock = Pick<Block, "call" | "generator">;

/** One `yield*` that every run of the block reaches, unless it has returned or failed. */
export interface Step {
  /** The plain statements since the step before. */
  readonly before: readonly ts.Statement[];
  readonly program: ts.Expression;
  readonly names: readonly string[];
  /** The declaration that takes its value, or the place inside an expression where `names[0]` must stand for it. */
  readonly use: ts.Node | undefined;
}

export interface Steps {
  readonly steps: readonly Step[];
  /** The statements after the last step. They may still `return yield*`. */
  readonly rest: readonly ts.Statement[];
  /** The block ends with a step that gives nothing, as the block itself does. */
  readonly endsWithLastStep: boolean;
}

/** Reads a block as a straight run of steps, or declines. */
export function stepsOf({ generator: { body } }: GeneratorBlock, type: LibraryType, source: Source): Steps {
  if (functionBoundIn(body).length > 0)
    decline("This block uses `this` or `arguments`, which callbacks would not share.");
  if (declaresVar(body))
    decline("This block declares a `var`, which callbacks would not share. Use `const` or `let` first.");
  const taken = namesIn(body);
  const steps: Step[] = [];
  let pending: ts.Statement[] = [];
  for (const statement of body.statements) {
    const yields = collectOwn(statement, ts.isYieldExpression).toSorted((a, b) => a.end - b.end || b.pos - a.pos);
    let isWhollyStep = false;
    for (const step of yields) {
      const methods = formsOf(type.operations.generator).flatMap(({ stepMethod }) => stepMethod ?? []);
      const program =
        step.expression && (methods.map((name) => receiverOf(step.expression as ts.Node, name))[0] ?? step.expression);
      if (!program || !step.asteriskToken)
        decline(`The \`yield\` on line ${lineOf(step)} lacks its \`*\`. Add that first.`);
      const user = withParentheses(step).parent;
      if (ts.findAncestor(step, (above) => (above === body ? "quit" : ts.isTryStatement(above))))
        decline(`The \`yield*\` on line ${lineOf(step)} is inside \`try\`, which a chain cannot express.`);
      if (ts.isReturnStatement(user)) continue;
      assertCanGoFirst(step, program, statement, type, source);
      const isNamed =
        ts.isVariableDeclaration(user) &&
        ts.isVariableDeclarationList(user.parent) &&
        user.parent.declarations.length === 1;
      isWhollyStep = isNamed || (user === statement && ts.isExpressionStatement(user));
      const own = isWhollyStep ? undefined : freshName(taken, wishFor(program), "value");
      if (own) taken.add(own);
      const names = isNamed ? boundNames(user.name).map(({ text }) => text) : own ? [own] : [];
      steps.push({ before: pending, program, names, use: isNamed ? user : own ? withParentheses(step) : undefined });
      pending = [];
    }
    if (!isWhollyStep) pending.push(statement);
  }
  assertNoneReadsAhead(steps, pending, source);
  const last = pending.length === 0 ? steps.at(-1) : undefined;
  const given = last && !last.use ? contentsAt(last.program, source).at(-1) : undefined;
  return { steps, rest: pending, endsWithLastStep: !!given && (given.flags & TypeFlags.Void) !== 0 };
}

function assertCanGoFirst(
  step: ts.Node,
  program: ts.Node,
  statement: ts.Node,
  { layers }: LibraryType,
  source: Source,
): void {
  const earlier =
    evaluatedBefore(step, statement) ??
    decline(`The \`yield*\` on line ${lineOf(step)} is in a loop or a branch, which a chain cannot express.`);
  const isQuiet = (): boolean =>
    !layers.includes("io") && !layers.includes("task") && onlyBuilds(program, "any", source);
  const moved = earlier.find(
    (part) =>
      !ts.isYieldExpression(withoutParentheses(part)) &&
      !isSettled(part, source) &&
      (actsBesideYields(part, source) || !isQuiet()),
  );
  if (moved)
    decline(`${codeOf(moved)} would be evaluated after the \`yield*\` beside it, and one may affect the other.`);
}

function actsBesideYields(part: ts.Expression, source: Source): boolean {
  const node = withoutParentheses(part);
  if (ts.isYieldExpression(node)) return false;
  const isArithmetic = ts.isBinaryExpression(node) && !ts.isAssignmentOperator(node.operatorToken.kind);
  return isArithmetic
    ? [node.left, node.right].some((side) => actsBesideYields(side, source))
    : hasEffect(node, source);
}

/** `user` for `findUser(id)`, and `state` for `State.get()`. */
function wishFor(program: ts.Expression): string | undefined {
  const name = ts.isCallExpression(program) ? calleeName(program) : undefined;
  if (name === "get" || name === "ask") return name === "get" ? "state" : "environment";
  const noun = name && /^(?:get|find|load|read|fetch|parse)([A-Z]\w*)$/.exec(name)?.[1];
  return noun && noun.charAt(0).toLowerCase() + noun.slice(1);
}

/** A hoisted function, or a closure over a later constant, would be out of sight from an outer callback. */
function assertNoneReadsAhead(steps: readonly Step[], rest: readonly ts.Statement[], source: Source): void {
  steps.forEach(({ before, program }, index) => {
    const later = [
      ...steps.slice(index).flatMap(({ use }) => (use && ts.isVariableDeclaration(use) ? boundNames(use.name) : [])),
      ...[...steps.slice(index + 1).flatMap((step) => step.before), ...rest].flatMap(declaredNames),
    ];
    const early = later.find((name) =>
      [...before, program].some((node) =>
        usesOf(name.text, node).some((use) => declarationOf(use, source)?.pos === name.parent.pos),
      ),
    );
    if (early)
      decline(`${codeOf(early)} is used above its declaration, and in a chain it would be out of scope there.`);
  });
}
