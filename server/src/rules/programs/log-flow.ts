import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { mayComplete } from "../../analysis/control-flow.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { isPrimitive } from "../../analysis/repeatability.ts";
import { collectOwn, isConst, receiverOf, within, withoutParentheses } from "../../analysis/syntax.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { replaceStatement } from "../../edits/prelude.ts";
import type { Text } from "../../edits/rewrites.ts";
import type { Source } from "../../project/workspace.ts";
import type { Conversion } from "./callers.ts";
import { blockProgram } from "./functions.ts";
import { ownCalls, type Member } from "./group.ts";
import { isInside, literalHalves, partOf, readsOf, unpackingOf } from "./pairs.ts";
import { Lines } from "./statements.ts";

/** One entry of a log, or an array of them. */
export interface LogEntry {
  readonly node: ts.Expression;
  readonly isMany: boolean;
}

export function entriesOf(log: ts.Expression, source: Source): LogEntry[] {
  const node = withoutParentheses(log);
  if (ts.isArrayLiteralExpression(node)) return listed(node.elements);
  const first = receiverOf(node, "concat");
  const rest = first && ts.isCallExpression(node) ? node.arguments : [];
  // `concat` takes entries and arrays alike.
  const typeOf = (one: ts.Node): Type => source.checker.getTypeAtLocation(one);
  const isArray = (one: ts.Node): boolean => source.checker.isArrayType(typeOf(one));
  const isClear = rest.every((one) => !ts.isSpreadElement(one) && (isArray(one) || isPrimitive(typeOf(one))));
  if (!first || !isClear) return [{ node, isMany: true }];
  return [first, ...rest].flatMap((one) => (one === first || isArray(one) ? entriesOf(one, source) : listed([one])));
}

function listed(elements: readonly ts.Expression[]): LogEntry[] {
  return elements.map((one) =>
    ts.isSpreadElement(one) ? { node: one.expression, isMany: true } : { node: one, isMany: false },
  );
}

/** A result of the function, with the entries that are not yet known to have been told by the time it is reached. */
interface Exit {
  readonly result: ts.Expression;
  readonly untold: LogEntry[] | undefined;
}

/** Tells each entry as early as gives the same log. What cannot move is told at the `return`, which is always right. */
export class LogFlow {
  private readonly exits: readonly Exit[];
  /** For each `push` onto the function's own log, what it still has to tell. */
  private readonly pushes = new Map<ts.Node, LogEntry[]>();
  private readonly taken: Set<string>;
  private readonly member: Member;
  private readonly conversion: Conversion;

  constructor(member: Member, conversion: Conversion) {
    this.member = member;
    this.conversion = conversion;
    this.taken = namesIn(member.target.fn);
    this.exits = resultsOf(member.target.fn)
      .flatMap(branchesOf)
      .map((result) => {
        const halves = member.pair && literalHalves(result, member.pair);
        return { result, untold: halves && entriesOf(halves.side, conversion.source) };
      });
  }

  program(): Text {
    const { member, conversion } = this;
    const { body } = member.target;
    const hasOwnLog = ts.isBlock(body) && body.statements.some((statement) => this.takeOwnLog(statement));
    for (const call of ownCalls(member.target)) this.takeCall(call, hasOwnLog);
    for (const [statement, entries] of this.pushes) {
      const lines = new Lines(conversion);
      this.tell(lines, entries);
      replaceStatement(conversion.rewrites, statement, lines.inPlaceOf(statement));
    }
    for (const statement of collectOwn(body, ts.isReturnStatement))
      if (statement.expression)
        replaceStatement(conversion.rewrites, statement, this.exit(statement.expression).inPlaceOf(statement));
    return blockProgram(
      member,
      conversion,
      () => undefined,
      (result) => this.exit(result).inPlaceOf(result),
    );
  }

  /** `const log = [];`, if it is only pushed onto, and opens the log of every result after it. */
  private takeOwnLog(statement: ts.Statement): boolean {
    const { fn, body } = this.member.target;
    const [only, ...others] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    const start = only && others.length === 0 && isConst(only) ? only.initializer : undefined;
    if (!only || !start || !ts.isArrayLiteralExpression(start) || !ts.isIdentifier(only.name)) return false;
    const reads = readsOf(only.name, body, this.conversion.source);
    const pushes = reads.flatMap((read) => {
      const call = read.parent.parent;
      const isOwn = ts.findAncestor(read, ts.isFunctionLikeDeclaration) === fn;
      const isPush = isOwn && receiverOf(call, "push") === read && ts.isExpressionStatement(call.parent);
      return isPush && ts.isCallExpression(call) ? [call] : [];
    });
    const later = this.exits.filter(({ result }) => result.pos >= statement.end);
    if (pushes.length + later.length !== reads.length || !this.opensAll(later, reads)) return false;
    this.pushes.set(statement, listed(start.elements));
    for (const call of pushes) this.pushes.set(call.parent, listed(call.arguments));
    return true;
  }

  /** If one of the reads is the first untold entry of each exit, they are told from now on. */
  private opensAll(exits: readonly Exit[], reads: readonly ts.Node[]): boolean {
    const opens =
      exits.length > 0 && exits.every(({ untold }) => untold?.[0]?.isMany && reads.includes(untold[0].node));
    if (opens) for (const { untold } of exits) untold?.shift();
    return opens;
  }

  /** A call becomes a step if its log comes next, whichever way the function then ends. */
  private takeCall(call: ts.CallExpression, hasOwnLog: boolean): void {
    const { group, source, rewrites } = this.conversion;
    const { body } = this.member.target;
    const callee = group.calleeOf(call);
    const unpacking = callee?.pair && unpackingOf(call, callee.pair, source);
    const block = unpacking?.statement.parent;
    if (!callee || !unpacking?.keyword || !block || !ts.isBlock(block) || isInside(call, body, ts.isTryStatement))
      return;
    const { statement } = unpacking;
    const { side } = unpacking.kind === "pattern" ? unpacking : { side: undefined };
    const reads =
      unpacking.kind === "record" ? unpacking.sides : side && ts.isIdentifier(side) ? readsOf(side, block, source) : [];
    const next = block.statements.find(({ pos }) => pos >= statement.end);
    const pushed = next && this.pushes.get(next);
    if (hasOwnLog) {
      if (reads.length !== 1 || !next || !this.opensAll([{ result: call, untold: pushed }], reads)) return;
    } else {
      const later = this.exits.filter(({ result }) => result.pos >= statement.end && within(result, block));
      const mayGoOn =
        block !== body && (mayComplete(block) || collectOwn(block, ts.isBreakOrContinueStatement).length > 0);
      if (mayGoOn || reads.length !== later.length || !this.opensAll(later, reads)) return;
    }
    const lines = new Lines(this.conversion);
    lines.bind(unpacking, lines.step(callee, call));
    replaceStatement(rewrites, statement, lines.inPlaceOf(statement));
  }

  private exit(whole: ts.Expression): Lines {
    const { pair } = this.member;
    const all = new Lines(this.conversion);
    all.choose(whole, (lines, branch) => {
      const halves = pair && literalHalves(branch, pair);
      const callee = this.conversion.group.calleeOf(branch);
      if (halves) {
        this.tell(lines, this.exits.find(({ result }) => result === branch)?.untold ?? []);
        const value = lines.keep(halves.value);
        lines.add((indent) => `return ${value(indent)}`);
      } else if (callee && callee.pair?.side === pair?.side && ts.isCallExpression(branch)) {
        const step = lines.step(callee, branch);
        lines.add((indent) => `return ${step(indent)}`);
      } else if (pair) {
        const name = lines.name(branch, this.taken);
        this.tellEach(lines, () => partOf(name, pair, pair.side));
        lines.add(() => `return ${partOf(name, pair, pair.value)}`);
      }
    });
    return all;
  }

  private tell(lines: Lines, entries: readonly LogEntry[]): void {
    for (const { node, isMany } of entries) {
      const text = lines.keep(node);
      if (isMany) this.tellEach(lines, text);
      else lines.add((indent) => this.telling(text(indent)));
    }
  }

  private tellEach(lines: Lines, list: Text): void {
    const name = freshName(this.taken, "entry");
    lines.add((indent) => `for (const ${name} of ${list(indent)}) ${this.telling(name)}`);
  }

  private telling(entry: string): string {
    const { side } = this.member;
    return `yield* ${this.conversion.syntax.write(entry, side === "string" ? undefined : side)}`;
  }
}
