import * as ts from "typescript/ast";
import { isCallee } from "../../analysis/access-path.ts";
import { mayGiveNothing } from "../../analysis/control-flow.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { contentsOf, libraryTypeAt, usesLibraries } from "../../analysis/library-types.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { declaredNames, declaresVar, siblingsOf } from "../../analysis/scopes.ts";
import { constructedAt } from "../../analysis/steps.ts";
import {
  codeOf,
  collect,
  collectOwn,
  isConst,
  lineOf,
  spanOf,
  suspends,
  usesOf,
  within,
  withParentheses,
} from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { commentsAt, commentsIn, endWithComments, startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { isTight } from "../../edits/operands.ts";
import { unwrap } from "../../edits/steps.ts";
import { styleOf } from "../../edits/style.ts";
import { libraryOf, namesOf } from "../../libraries/index.ts";
import type { Form } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { installedForm, planIn } from "../../targets/printer.ts";
import { decline, notRecommended, recommended, type Proposal, type Refactoring, type Recommendation } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { pairsIn, rungOf, skipsCleanup, type Pair, type Rung } from "./rungs.ts";

const GENERAL = "These early returns only pass a failure on, which `yield*` does by itself.";
const TESTS = new RegExp(String.raw`\b(${[...namesOf("isGood", "isBad")].join("|")})\b`);
/** Past this many lines for each rung, the block is mostly other code that only gains a level of indentation. */
const LINES_PER_RUNG = 12;

export const ladderToGenerator: Refactoring = {
  kind: "refactoring",
  id: "ladder-to-generator",
  finds: "A series of early returns that only pass a failure on",
  title: "Convert early returns to a generator block",
  level: "hint",
  appliesTo: usesLibraries,
  typeErrorHint:
    "In a generator block, a literal type in the result would widen or a narrowing from above would be lost",
  docs: {
    why: "In a generator block, `yield*` gives the value or ends the block with the failure, so each step needs no guard.",
    leaveItIf: "your team does not use generator blocks",
    manual: `
Shown in a function, sync or async, with two or more guards such as \`if (port.isErr()) return err(port.error)\`, each
just below its constant. From the first on, the body becomes \`safeTry\` or the library's own \`gen\`, as the installed
version writes it.

A guard that does more, or whose result is used again as a whole, stays as it is. So does one inside \`try … finally\`,
under \`using\` or in a loop over an iterator, since a block that fails never gets to clean up.

It is recommended if no guard stays, the block is short, its guards are mostly outside loops, and it needs no name for
\`this\`.`,
    example: `
import { Option } from "@fp-lantern/runtime";

const port = (text: string): Option<number> => Option.some(Number(text)).filter(Number.isInteger);

export function span(from: string, to: string): Option<number> {
  const low = port(from);
  if (!low.isSome()) return Option.none();
  const high = port(to);
  if (!high.isSome()) return Option.none();
  return Option.some(high.value - low.value);
}`,
  },
  find: (file) =>
    (TESTS.test(file.text) ? collect(file, ts.isFunctionLikeDeclaration) : []).flatMap((fn) => {
      const pairs = fn.body && ts.isBlock(fn.body) && !fn.asteriskToken ? pairsIn(fn.body) : [];
      const [first, last] = [pairs[0], pairs.at(-1)];
      if (!first || !last || first === last) return [];
      const extent = { start: first.statement.getStart(), end: last.guard.end };
      return [typedSite(GENERAL, spanOf(first.guard.expression), extent, (source) => diagnose(fn, pairs, source))];
    }),
};

function diagnose(fn: ts.FunctionLikeDeclaration, pairs: readonly Pair[], source: Source): Diagnosis | undefined {
  const all = pairs.flatMap((pair) => rungOf(pair, isAsync(fn), source) ?? []);
  const rungs = all.filter(({ type, guard }) => type === all[0]?.type && !skipsCleanup(guard, fn, source));
  const type = rungs[0]?.type;
  const form = type && installedForm(type, type.operations.generator, source.file);
  if (!type || !form || rungs.length < 2 || (isAsync(fn) && !form.returnsWrapped)) return undefined;
  return {
    message: `The early returns for ${guardedNames(rungs)} only pass a failure on to the caller. In a \`${form.name}\` block, \`yield*\` does that, so the checks can go.`,
    title: `Convert early returns to ${form.name}`,
    propose: () => propose(fn, rungs, form, source),
  };
}

/** "`user` and `team`", or "`user` and 3 more results". */
function guardedNames(rungs: readonly Rung[]): string {
  const [first, second] = rungs.map(({ name }) => codeOf(name));
  const others = rungs.length > 2 ? `${rungs.length - 1} more results` : second === first ? "one more result" : second;
  return `${first} and ${others}`;
}

function propose(fn: ts.FunctionLikeDeclaration, rungs: readonly Rung[], form: Form, source: Source): Proposal {
  const { file, checker } = source;
  const body = fn.body as ts.Block;
  const [{ type, statement: firstRung }] = rungs as [Rung];
  const start = body.statements.findIndex((statement) => within(firstRung, statement));
  const [above, moved] = [body.statements.slice(0, start), body.statements.slice(start)];
  const [first, last] = [moved[0], moved.at(-1)] as [ts.Statement, ts.Statement];
  const bound = moved.flatMap(functionBoundIn);
  if (!bound.every(ts.isThisExpression))
    decline("The function uses `super` or `arguments`, which a generator would not share.");
  // Such a block hands on whatever it returns, and a declared type shows that every `switch` is whole.
  if (mayGiveNothing(body) && !(form.returnsWrapped && fn.type))
    decline("The function may return nothing, and a generator block must give a result.");
  const early = moved.flatMap(declaredNames).find(({ text }) => above.some((one) => usesOf(text, one).length > 0));
  if (early || moved.some(declaresVar))
    decline(`${early ? `\`${early.text}\`` : "A `var`"} would be hidden inside the block.`);
  const waits =
    moved.some(suspends) ||
    (isAsync(fn) && returnsOf(moved).some((one) => checker.getTypeAtLocation(one).getProperty("then")));
  const holdsPromise = ({ name }: Rung): boolean =>
    contentsOf(checker.getTypeAtLocation(name), type, source)
      .slice(-1)
      .flatMap(membersOf)
      .some((one) => one.getProperty("then"));
  const promised = waits ? rungs.find(holdsPromise) : undefined;
  if (promised) decline(`\`${promised.name.text}\` holds a promise, which \`yield*\` would wait for.`);
  const others = returnsOf(moved).filter((value) => !rungs.some(({ guard }) => within(value, guard)));
  const gives = (value: ts.Expression): ts.Expression | undefined => {
    const made = constructedAt(value, source);
    return made?.type === type &&
      made.operation === "succeed" &&
      made.argument &&
      commentsIn(value, [made.argument]).length === 0
      ? made.argument
      : undefined;
  };
  const unsafe = form.returnsWrapped
    ? undefined
    : others.find((value) => !gives(value) && skipsCleanup(value, fn, source));
  if (unsafe) decline(`The \`return\` on line ${lineOf(unsafe)} would leave the block without its cleanup.`);

  const plan = planIn(type, file, (draft, printer) => {
    const { eol, unit, semicolon } = styleOf(file);
    const taken = namesIn(fn);
    for (const rung of rungs) writeRung(draft, rung, form, taken, source);
    for (const value of form.returnsWrapped ? [] : others) {
      const plain = gives(value);
      if (plain) unwrap(draft, value, plain);
      else draft.wrap(value, "yield* ", "");
    }
    const self = freshName(taken, "self");
    for (const node of bound) draft.replace(node, self);
    const line = eol + indentAt(file.text, first.getStart());
    const span = { start: startWithComments(first), end: endWithComments(last) };
    const alias = bound.length > 0 ? `const ${self} = this${semicolon}${line}` : "";
    draft.indent(file, span, unit);
    draft.open(
      file,
      span.start,
      `${alias}return ${printer.member(form.name)}(${waits ? "async " : ""}function* () {${line}${unit}`,
    );
    draft.close(file, span.end, `${line}})${semicolon}`);
  });
  const recommendation = (): Recommendation => {
    const [staying] = moved
      .flatMap((one) => collectOwn(one, ts.isIfStatement))
      .filter((one) => TESTS.test(one.expression.getText()) && !rungs.some(({ guard }) => guard === one));
    const [receiver] = bound;
    if (receiver)
      return notRecommended(
        `Line ${lineOf(receiver)} uses \`this\`, which would need another name inside a \`${form.name}\` block.`,
      );
    if (ts.isCallExpression(withParentheses(fn).parent) && isCallee(withParentheses(fn) as ts.Expression))
      return notRecommended(`The \`${form.name}\` block would be nested in a function that is called on the spot.`);
    const isInLoop = ({ guard }: Rung): boolean =>
      ts.findAncestor(guard, (node) => (node === fn ? "quit" : ts.isIterationStatement(node, false))) !== undefined;
    if (rungs.filter(isInLoop).length * 2 > rungs.length)
      return notRecommended(
        `Most of these early returns are inside loops, which the \`${form.name}\` block would indent once more.`,
      );
    if (staying)
      return notRecommended(
        `${codeOf(staying.expression)} on line ${lineOf(staying)} would still be tested by hand, so the function would mix \`${form.name}\` with early returns.`,
      );
    if (form.stepMethod)
      return notRecommended(`The installed ${libraryOf(type).title} needs \`.${form.stepMethod}()\` after every step.`);
    const lines = file.text.slice(first.getStart(), last.end).split("\n").length;
    return lines > LINES_PER_RUNG * rungs.length
      ? notRecommended(
          `The \`${form.name}\` block would indent ${lines} lines to remove only ${rungs.length} early returns.`,
        )
      : recommended(`\`${form.name}\` removes ${rungs.length} early returns that only pass a failure on.`);
  };
  return { plans: [plan], reach: fn.type ? "touched" : "project", recommend: recommendation };
}

function returnsOf(statements: readonly ts.Statement[]): ts.Expression[] {
  return statements
    .flatMap((one) => collectOwn(one, ts.isReturnStatement))
    .flatMap(({ expression }) => expression ?? []);
}

function writeRung(draft: Draft, rung: Rung, { stepMethod }: Form, taken: Set<string>, source: Source): void {
  const { statement, name, value, guard, reads } = rung;
  const { file } = source;
  const naming = namingOf(rung);
  const shorter = name.text.replace(/(?<=.)(Result|Res|Either|Option|Opt|OrError)$/, "");
  const local =
    naming?.name.getText() ?? (shorter === name.text ? shorter : freshName(taken, shorter, `${shorter}Value`));
  taken.add(local);
  // An async result is a step as it is.
  const isStarted =
    ts.isAwaitExpression(value) && libraryTypeAt(value.expression, source)?.library === rung.type.library;
  const step = isStarted ? value.expression : value;
  const lead = reads.length > 0 ? `const ${local} = yield* ` : "yield* ";
  const [open, close] = stepMethod && !isTight(step) ? ["(", ")"] : ["", ""];
  draft.replaceSpan(file, { start: statement.getStart(), end: step.getStart() }, lead + open);
  const end = naming ? naming.parent.parent.end : guard.end;
  draft.replaceSpan(
    file,
    { start: step.end, end },
    `${close}${stepMethod ? `.${stepMethod}()` : ""}${statement.getText().endsWith(";") ? ";" : ""}`,
  );
  for (const read of naming ? [] : reads) {
    const isOwnKey = ts.isPropertyAssignment(read.parent) && read.parent.name.getText() === local;
    draft.replace(isOwnKey ? read.parent : read, local);
  }
}

/** `const user = userResult.value`, just below the guard, if that is the one read. */
function namingOf({ reads: [read, ...others], guard }: Rung): ts.VariableDeclaration | undefined {
  const declaration = read?.parent;
  if (
    !declaration ||
    others.length > 0 ||
    !ts.isVariableDeclaration(declaration) ||
    !isConst(declaration) ||
    declaration.type
  )
    return undefined;
  const statement = declaration.parent.parent;
  const siblings: readonly ts.Node[] = siblingsOf(guard) ?? [];
  const isAlone = ts.isVariableStatement(statement) && statement.declarationList.declarations.length === 1;
  const hasComments =
    commentsIn(statement).length + commentsAt(statement.getSourceFile().text, statement.pos).length > 0;
  return isAlone &&
    !hasComments &&
    siblings[siblings.indexOf(guard) + 1] === statement &&
    !declaration.name.getText().includes("\n")
    ? declaration
    : undefined;
}
