import * as ts from "typescript/ast";
import { mayComplete } from "../../analysis/control-flow.ts";
import { mayTradePlaces } from "../../analysis/evaluation-order.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import {
  collect,
  collectOwn,
  isConst,
  isReassigned,
  operatorOf,
  within,
  withoutParentheses,
  writeTarget,
} from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { capitalized, freshName, namesIn } from "../../edits/names.ts";
import { replaceStatement } from "../../edits/prelude.ts";
import { keyOf, type Text } from "../../edits/rewrites.ts";
import type { Conversion } from "./callers.ts";
import { blockProgram, leafProgram } from "./functions.ts";
import { argumentFor, type Member } from "./group.ts";
import { isInside, literalHalves, partOf, readsOf, unpackingOf, type Unpacking } from "./pairs.ts";
import { Lines } from "./statements.ts";

/** A variable, or the state half of a named pair, that holds the program's state for a while. */
interface Holder {
  /** The same for every assignment to one variable. */
  readonly id: string;
  readonly name: string;
  readonly keyword: string;
  readonly reads: readonly ts.Node[];
  /** It has no name yet, so its reads must be given the new one. */
  readonly isNew?: boolean;
}

/** A statement that moves the state on. Without a call it only gives the state another name. */
interface Advance {
  readonly input: ts.Expression;
  readonly call?: { readonly node: ts.CallExpression; readonly callee: Member };
  readonly unpacking?: Unpacking;
  readonly holder: Holder | undefined;
  /** The variable that it assigns to. */
  readonly assigned?: ts.Node | undefined;
}

/**
 * Follows which variable holds the latest state through a function. Where that is not known the variables are kept and
 * the state is put from them, which is always right.
 */
export class StateFlow {
  /** Reads and writes that the program's own state now stands for. */
  private readonly absorbed = new Set<ts.Node>();
  private readonly finishing: (() => void)[] = [];
  private readonly taken: Set<string>;
  private readonly member: Member;
  private readonly conversion: Conversion;

  constructor(member: Member, conversion: Conversion) {
    this.member = member;
    this.conversion = conversion;
    this.taken = namesIn(member.target.fn);
  }

  program(): Text {
    const { member, conversion } = this;
    const { fn, body } = member.target;
    const name = member.parameter?.name as ts.Identifier;
    const callsOthers = [
      ...resultsOf(fn)
        .flatMap(branchesOf)
        .filter((result) => this.callAt(result)),
      ...collectOwn(body, ts.isStatement).filter((statement) => this.advanceAt(statement)?.call),
    ].some((node) => !isInside(node, body, ts.isTryStatement));
    const returnsInTry = collectOwn(body, ts.isReturnStatement).some((one) => isInside(one, body, ts.isTryStatement));
    if (!member.pair && (!callsOthers || returnsInTry)) return leafProgram(member, conversion);

    const first = this.holderOf(name, isReassigned(name.text, body) ? "let " : "const ");
    const current = first && this.isTrackable(first) ? first : undefined;
    if (ts.isBlock(body)) this.follow(body.statements, current);
    const program = blockProgram(
      member,
      conversion,
      () => (first && this.isNeeded(first) ? this.reading(first) : undefined),
      (result) => this.exit(result, current, true).inPlaceOf(result),
    );
    for (const finish of this.finishing) finish();
    return program;
  }

  private follow(statements: readonly ts.Statement[], start: Holder | undefined): void {
    let current = start;
    for (const statement of statements) {
      const advance = this.advanceAt(statement);
      if (ts.isReturnStatement(statement) && statement.expression) {
        const isLast = statement.parent === this.member.target.body;
        const lines = this.exit(statement.expression, current, isLast);
        replaceStatement(this.conversion.rewrites, statement, lines.inPlaceOf(statement));
      } else if (advance && (advance.call || this.holds(current, advance.input))) {
        this.advance(statement, advance, current);
        current = advance.holder && this.isTrackable(advance.holder) ? advance.holder : undefined;
      } else {
        current = this.enter(statement, current);
      }
    }
  }

  /** Follows the statements inside one, and gives what holds the state after it. */
  private enter(statement: ts.Statement, current: Holder | undefined): Holder | undefined {
    const steps = collectOwn(statement, ts.isStatement)
      .filter((inner) => !isInside(inner, statement.parent, ts.isTryStatement))
      .flatMap((inner) => {
        const advance = this.advanceAt(inner);
        return advance?.call ? [{ ...advance, isFinal: leavesFunction(inner) }] : [];
      });
    const isWritten =
      current && this.writesTo(current, statement).some((name) => !steps.some(({ assigned }) => assigned === name));
    const keeps = !isWritten && steps.every(({ holder, isFinal }) => isFinal || holder?.id === current?.id);
    const entry = keeps || (!isWritten && (ts.isIfStatement(statement) || ts.isBlock(statement))) ? current : undefined;
    for (const list of listsIn(statement)) this.follow(list, entry);
    return keeps ? current : undefined;
  }

  private advance(
    statement: ts.Statement,
    { input, call, unpacking, holder, assigned }: Advance,
    current: Holder | undefined,
  ): void {
    const lines = new Lines(this.conversion);
    this.establish(lines, input, current);
    const step = call && lines.step(call.callee, call.node);
    if (step && unpacking) lines.bind(unpacking, step);
    else if (step) lines.add(step);
    if (assigned) this.absorbed.add(assigned);
    // Whether the variable is still needed shows only once the rest has been followed.
    this.finishing.push(() => {
      if (holder && this.isNeeded(holder)) {
        for (const read of holder.isNew ? holder.reads : []) this.conversion.rewrites.set(read, () => holder.name);
        lines.add(() => this.reading(holder));
      }
      replaceStatement(this.conversion.rewrites, statement, lines.inPlaceOf(statement));
    });
  }

  /** Makes the program's state the value of the expression. */
  private establish(lines: Lines, state: ts.Expression, current: Holder | undefined): void {
    const node = withoutParentheses(state);
    const call = this.callAt(node);
    const { syntax } = this.conversion;
    const { side } = this.member;
    if (this.holds(current, node)) {
      this.absorbed.add(node);
    } else if (call && !call.callee.pair) {
      this.establish(lines, call.input, current);
      lines.add(lines.step(call.callee, call.node));
    } else {
      const text = lines.keep(node);
      lines.add((indent) => `yield* ${syntax.write(text(indent), /^(number|string)$/.test(side) ? undefined : side)}`);
    }
  }

  private exit(result: ts.Expression, current: Holder | undefined, endsBody: boolean): Lines {
    const { pair } = this.member;
    const all = new Lines(this.conversion);
    all.choose(result, (lines, branch, isLast) => {
      const halves = pair && literalHalves(branch, pair);
      const call = pair && this.callAt(branch);
      if (!pair) {
        this.establish(lines, branch, current);
        if (!isLast || !endsBody) lines.add(() => "return");
      } else if (halves) {
        this.establish(lines, halves.side, current);
        const value = lines.keep(halves.value);
        lines.add((indent) => `return ${value(indent)}`);
      } else if (call && call.callee.pair?.side === pair.side) {
        this.establish(lines, call.input, current);
        const step = lines.step(call.callee, call.node);
        lines.add((indent) => `return ${step(indent)}`);
      } else {
        const name = lines.name(branch, this.taken);
        lines.add(() => `yield* ${this.conversion.syntax.write(partOf(name, pair, pair.side), this.member.side)}`);
        lines.add(() => `return ${partOf(name, pair, pair.value)}`);
      }
    });
    return all;
  }

  /** A call of the group, if its state can be computed before its other arguments. */
  private callAt(
    expression: ts.Expression,
  ): { node: ts.CallExpression; callee: Member; input: ts.Expression } | undefined {
    const node = withoutParentheses(expression);
    const callee = this.conversion.group.calleeOf(node);
    if (!callee || !ts.isCallExpression(node) || ts.isOptionalChain(node)) return undefined;
    const input = argumentFor(callee, node);
    const isFree =
      input &&
      node.arguments.every((other) => other.pos >= input.pos || mayTradePlaces(other, input, this.conversion.source));
    return isFree ? { node, callee, input } : undefined;
  }

  private advanceAt(statement: ts.Statement): Advance | undefined {
    const { target, value, keyword } = bindingAt(statement) ?? {};
    if (!target || !value || keyword === undefined) return undefined;
    const call = this.callAt(value);
    const pair = call?.callee.pair;
    if (!pair) {
      const holder =
        ts.isIdentifier(target) && (call || keyword === "let ") ? this.holderOf(target, keyword) : undefined;
      return (
        holder && { input: call?.input ?? value, ...(call && { call }), holder, assigned: keyword ? undefined : target }
      );
    }
    const unpacking = unpackingOf(call.node, pair, this.conversion.source);
    if (unpacking?.kind === "record") {
      const name = freshName(this.taken, unpacking.name.text + capitalized(this.conversion.syntax.fields.side));
      const holder = { id: keyOf(unpacking.name), name, keyword, reads: unpacking.sides, isNew: true };
      return { input: call.input, call, unpacking, holder };
    }
    const side = unpacking?.side;
    const holder = side && ts.isIdentifier(side) ? this.holderOf(side, keyword) : undefined;
    return unpacking && (holder || !side)
      ? { input: call.input, call, unpacking, holder, assigned: keyword ? undefined : side }
      : undefined;
  }

  /** Only a variable of the function's own can be dropped. */
  private holderOf(name: ts.Identifier, keyword: string): Holder | undefined {
    const { source } = this.conversion;
    const { fn, body } = this.member.target;
    const declaration = declarationOf(name, source);
    if (!declaration || ts.findAncestor(declaration, ts.isFunctionLikeDeclaration)?.pos !== fn.pos) return undefined;
    return { id: keyOf(declaration), name: name.text, keyword, reads: readsOf(name, body, source) };
  }

  /** A closure could give it a new value at any time. */
  private isTrackable({ name }: Holder): boolean {
    return !collect(this.member.target.body, ts.isFunctionLikeDeclaration).some((inner) => isReassigned(name, inner));
  }

  private writesTo({ name, reads }: Holder, statement: ts.Statement): ts.Node[] {
    if (!isReassigned(name, statement)) return [];
    const isTarget = (read: ts.Node): boolean =>
      !!ts.findAncestor(read, (above) => {
        const written = writeTarget(above);
        return above === statement.parent
          ? "quit"
          : !!written && !ts.isAccessExpression(written) && within(read, written);
      });
    return reads.filter((read) => within(read, statement) && isTarget(read));
  }

  private holds(holder: Holder | undefined, expression: ts.Expression): boolean {
    return holder?.reads.includes(withoutParentheses(expression)) ?? false;
  }

  private isNeeded({ reads }: Holder): boolean {
    return reads.some((read) => !this.absorbed.has(read));
  }

  private reading({ keyword, name }: Holder): string {
    return `${keyword}${name} = yield* ${this.conversion.syntax.read(this.member.side)}`;
  }
}

/** `const target = value;`, with `let`, or as an assignment. */
function bindingAt(
  statement: ts.Statement,
): { target: ts.Node; value: ts.Expression | undefined; keyword: string } | undefined {
  if (ts.isExpressionStatement(statement)) {
    const { expression: node } = statement;
    return ts.isBinaryExpression(node) && operatorOf(node) === "="
      ? { target: node.left, value: node.right, keyword: "" }
      : undefined;
  }
  const [only, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  if (!only || others.length > 0 || !(isConst(only) || only.parent.flags & ts.NodeFlags.Let)) return undefined;
  return { target: only.name, value: only.initializer, keyword: isConst(only) ? "const " : "let " };
}

/** Whether the statement's own run of statements always ends the function, so that nothing after it sees its state. */
function leavesFunction(statement: ts.Statement): boolean {
  const run = siblingsOf(statement) ?? [];
  return !run.every(mayComplete) && run.every((one) => collectOwn(one, ts.isBreakOrContinueStatement).length === 0);
}

/** The runs of statements directly inside one. Those of `try` are left out: a step that throws there may be caught. */
function listsIn(statement: ts.Statement): (readonly ts.Statement[])[] {
  if (ts.isBlock(statement)) return [statement.statements];
  if (ts.isSwitchStatement(statement)) return statement.caseBlock.clauses.map(({ statements }) => statements);
  if (ts.isIfStatement(statement))
    return [statement.thenStatement, statement.elseStatement].flatMap((one) => (one ? [[one]] : []));
  return ts.isIterationStatement(statement, false) || ts.isLabeledStatement(statement) ? [[statement.statement]] : [];
}
