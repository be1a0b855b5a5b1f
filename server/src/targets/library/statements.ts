import * as ts from "typescript/ast";
import { siblingsOf } from "../../analysis/scopes.ts";
import { within } from "../../analysis/syntax.ts";
import { mayCrash, noteShown, type Shown } from "../../analysis/throws.ts";
import { endWithComments, startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { styleOf } from "../../edits/style.ts";
import type { ValidationSyntax } from "../../libraries/syntax.ts";
import type { Source } from "../../project/workspace.ts";
import { headOf, printApart, printCondition, printExit, printNest } from "../checks.ts";
import { unsupported } from "../target.ts";
import { delegateGroups, printDelegates } from "./delegates.ts";
import { fallsThrough, givesNothing, returnsIn, printReturnOf, printSuccess, stopWith, type Run } from "./results.ts";

/** The checks stay as statements, and push onto an array. */
export function printStatements(
  run: Run,
  draft: Draft,
  source: Source,
  library: string,
  syntax: ValidationSyntax,
): void {
  const { file } = source;
  const { eol, unit, semicolon } = styleOf(file);
  const body = [...run.checks, ...run.rest];
  const [first, last, lastCheck] = [body[0], body.at(-1), run.checks.at(-1)];
  if (!first || !last || !lastCheck) return;
  const taken = namesIn(run.fn);
  const errors = freshName(taken, "errors", "failures");
  const pushes = pushesIn(run);
  const isInCallback = (node: ts.Node): boolean => ts.findAncestor(node, ts.isFunctionLikeDeclaration) !== run.fn;
  /** The array, if an error may be in it by the time that the node runs. */
  const heldAt = (node: ts.Node): string | undefined => (mayHoldError(run, node) ? errors : undefined);
  const failure = (): string => syntax.failure().join(errors);
  const checkpoint = (): string => `if (${syntax.isNonEmpty(errors)}) return ${failure()}${semicolon}`;
  const verdict = (): string => `${syntax.isNonEmpty(errors)} ? ${failure()} : ${syntax.unit()}`;
  const asserts = run.steps.some(({ kind }) => kind === "assertion");
  const isGuarded = asserts || mayCrashAfterAnError(run, source);
  const depth = isGuarded ? unit : "";
  const lineAt = (node: ts.Node): string => eol + indentAt(file.text, node.getStart()) + depth;

  const exits = new Set<ts.Node>(run.steps.flatMap((step) => (step.kind === "fail" ? [step.exit] : [])));
  for (const statement of returnsIn(body).filter((one) => !exits.has(one))) {
    const isPass =
      run.passes.includes(statement) || (givesNothing(statement) && !run.rest.some((one) => within(statement, one)));
    if (isPass) printReturnOf(statement, heldAt(statement) ? verdict() : syntax.unit(), draft);
    else printSuccess(statement, run, draft, syntax);
  }
  for (const group of delegateGroups(run, library)) printDelegates(group, errors, library, lineAt, draft, syntax);
  for (const step of run.steps) {
    if (step.kind === "else" || step.kind === "unless") printCondition(step, draft);
    else if (step.kind === "nest") printNest(step, lineAt(step.statement), draft);
    else if (step.kind === "recheck") unsupported("Its array of errors would not be known to hold one.", true);
    else if (step.kind === "apart") printApart(step, lineAt(headOf(step.statement)), draft);
    else if (step.kind === "fail" && step.stops && !isInCallback(step.exit))
      printExit(step.exit, step.error, stopWith(heldAt(step.exit), syntax), draft);
    else if (step.kind === "fail") {
      printExit(step.exit, step.error, [`${errors}.push(`, ")"], draft);
      if (step.stops && ts.isBlock(step.exit.parent))
        draft.close(file, step.exit.end, `${lineAt(step.exit)}return${semicolon}`);
      else if (step.stops)
        draft.wrap(step.exit, "{ ", `${step.exit.getText().endsWith(";") ? "" : ";"} return${semicolon} }`);
    } else if (step.kind === "checkpoint" && heldAt(step.statement)) {
      const { statement } = step;
      if (isInCallback(statement)) unsupported("A check inside `forEach` would have to end the whole function.");
      if (siblingsOf(statement)) draft.open(file, startWithComments(statement), checkpoint() + lineAt(statement));
      else draft.wrap(statement, `{ ${checkpoint().replace(/;?$/, ";")} `, " }");
    }
  }

  const line = lineAt(first);
  const span = { start: startWithComments(first), end: endWithComments(last) };
  const isOpen = pushes.length > 0;
  if (run.rest.length > 0 && isOpen) draft.close(file, endWithComments(lastCheck), line + checkpoint());
  if (run.finalReturn) draft.replaceSpan(file, { start: span.end, end: run.finalReturn.end }, "");
  if (isGuarded) draft.indent(file, span, unit);
  const isSettled = !isOpen || run.rest.length > 0;
  // A `throw` that now only records its error lets control through.
  const ends = !fallsThrough(body, run) && !(run.rest.length === 0 && pushes.some((push) => within(push, last)));
  if (!ends) draft.close(file, span.end, `${line}return ${isSettled ? syntax.unit() : verdict()}${semicolon}`);

  const outer = eol + indentAt(file.text, first.getStart());
  const declaration = isOpen ? `const ${errors}: ${arrayOf(run.errorType)} = []${semicolon}${outer}` : "";
  draft.open(file, span.start, declaration + (isGuarded ? `try {${line}` : ""));
  if (!isGuarded) return;
  draft.drawback = "A later check may crash on what an earlier one rejects, so it would need a `try`.";
  const thrown = asserts ? freshName(taken, "error", "thrown") : freshName(taken, "crash");
  const recovery = asserts
    ? [stopWith(isOpen ? errors : undefined, syntax).join(thrown) + semicolon]
    : [checkpoint(), `throw ${thrown}${semicolon}`];
  draft.close(file, span.end, `${outer}} catch (${thrown}) {${recovery.map((one) => line + one).join("")}${outer}}`);
}

export function arrayOf(type: string): string {
  return /^[\w.]+(<.*>)?$/s.test(type) && !type.includes("|") ? `${type}[]` : `(${type})[]`;
}

/** The places that record an error and go on. */
function pushesIn({ steps, fn }: Pick<Run, "steps" | "fn">): ts.Node[] {
  return steps.flatMap((step): ts.Node[] => {
    if (step.kind === "delegate") return [step.call];
    const goesOn =
      step.kind === "fail" && (!step.stops || ts.findAncestor(step.exit, ts.isFunctionLikeDeclaration) !== fn);
    return goesOn ? [step.exit] : [];
  });
}

/** Whether an error may have been recorded by the time that the node runs. */
export function mayHoldError(run: Pick<Run, "steps" | "fn">, node: ts.Node): boolean {
  return pushesIn(run).some((push) => push.pos < node.pos || isInOneLoop(push, node, run.fn));
}

function isInOneLoop(a: ts.Node, b: ts.Node, fn: ts.Node): boolean {
  const repeats = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) || ts.isFunctionLikeDeclaration(node);
  return ts.findAncestor(a, (node) => (node === fn ? "quit" : repeats(node) && within(b, node))) !== undefined;
}

/** Fail-fast code never ran a check on input that an earlier one had rejected, so a crash there must not get out. */
export function mayCrashAfterAnError(run: Pick<Run, "steps" | "fn" | "checks" | "carried">, source: Source): boolean {
  const pushes = pushesIn(run);
  const attempted = new Set(run.steps.flatMap((step) => (step.kind === "delegate" ? [step.call] : [])));
  let isOpen = false;
  const shown: Shown = new Set();
  return run.checks.some((statement) => {
    if (run.steps.some((step) => step.kind === "checkpoint" && step.statement === statement)) isOpen = false;
    const inside = pushes.filter((push) => within(push, statement));
    const isOneGuard =
      ts.isIfStatement(statement) &&
      !statement.elseStatement &&
      inside.length === 1 &&
      [inside[0]?.parent, inside[0]?.parent.parent].includes(statement);
    const runsAfterOne = isOpen || (inside.length > 0 && !isOneGuard);
    isOpen ||=
      inside.length > 0 || run.carried.some(({ guards }) => guards.some((guard) => guard.statement === statement));
    if (runsAfterOne) return mayCrash(statement, shown, attempted, source);
    if (ts.isIfStatement(statement)) noteShown(statement.expression, shown);
    return false;
  });
}
