// Where a function hands another's result on, an Option can pass between the two.
import * as ts from "typescript/ast";
import { returnedBy } from "../../../analysis/control-flow.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { fallsBackOnAbsence } from "../../../analysis/presence.ts";
import {
  absentLiteral,
  operatorOf,
  spanOf,
  suspends,
  usesOf,
  within,
  withoutParentheses,
} from "../../../analysis/syntax.ts";
import { mayBePromise } from "../../../analysis/type-facts.ts";
import { commentsAt, commentsIn } from "../../../edits/comments.ts";
import type { Chain, Link, OptionResult } from "../../../plans/option.ts";
import { attempt } from "../../rule.ts";
import { soleConstantOf } from "./constants.ts";
import { choiceIn, presenceTest, tailOf } from "./idioms.ts";
import type { Member } from "./member.ts";
import { outcomeOf, returnedExpressions } from "./results.ts";

/** The member whose Option an expression would give: a call of it, or a constant that holds one. */
export type Producer = (node: ts.Expression) => Member | undefined;

export interface Chained {
  readonly results: readonly OptionResult[];
  /** The expressions that now give an Option, and need no other edit. */
  readonly passed: readonly ts.Expression[];
  /** The guards and `??`s that it does away with. */
  readonly saved: number;
}

interface Built {
  readonly chain: Chain;
  readonly passed: readonly ts.Expression[];
  readonly saved: number;
}

/** Whether the body has the syntax of a chain that saves something. */
export function mayChain(target: NamedFunction): boolean {
  const isCall = (node: ts.Expression): boolean =>
    ts.isCallExpression(ts.isAwaitExpression(node) ? node.expression : node);
  const fallsBack = (node: ts.Expression): boolean => operandsOf(node).filter(isCall).length > 1;
  const isChain = (statements: readonly ts.Statement[]): boolean => {
    const step = stepAt(statements);
    if (!step || !isCall(step.value)) return false;
    return !("length" in step.rest) || step.rest.length === 1 || isChain(step.rest);
  };
  const statements = ts.isBlock(target.body) ? target.body.statements : [];
  return returnedExpressions(target).some(fallsBack) || statements.some((_, index) => isChain(statements.slice(index)));
}

function operandsOf(expression: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(expression);
  const isFallback = ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(operatorOf(node) ?? "");
  return isFallback ? [node.left, node.right].flatMap(operandsOf) : [node];
}

/** The member's results, with Options passed on wherever they can be. If `isPlain`, only where one is returned as it is. */
export function chained(member: Member, producer: Producer, edited: readonly ts.Node[], isPlain = false): Chained {
  const { target, source } = member;
  const builder = new Builder(member, producer, edited);
  const statements = ts.isBlock(target.body) && !isPlain ? target.body.statements : [];
  const start = statements.findIndex((_, index) => builder.ofStatements(statements.slice(index)));
  const closing = start < 0 ? undefined : builder.ofStatements(statements.slice(start));
  const span = { start: statements[start]?.getStart() ?? Infinity, end: statements.at(-1)?.end ?? 0 };
  const built: Built[] = closing ? [closing] : [];
  const results = member.outcomes.flatMap(({ result }): OptionResult[] => {
    if (("node" in result ? result.node : result.statement).pos >= span.start) return [];
    if (!("value" in result) || result.awaits) return [result];
    const own = builder.ofValue(result.node);
    if (!own || own.passed.length === 0 || (isPlain && own.chain.links.length > 0)) return [result];
    const isGlued = /\w/.test(source.file.text[result.node.getStart() - 1] ?? "");
    if (isGlued || commentsIn(result.node, piecesOf(own.chain)).length > 0) return [result];
    built.push(own);
    return [{ kind: "chain", span: spanOf(result.node), isStatement: false, chain: own.chain }];
  });
  return {
    results: [
      ...results,
      ...(closing ? [{ kind: "chain", span, isStatement: true, chain: closing.chain } as const] : []),
    ],
    passed: built.flatMap(({ passed }) => passed),
    saved: built.reduce((sum, { saved }) => sum + saved, 0),
  };
}

function piecesOf({ first, links }: Chain): ts.Expression[] {
  return [first.value, ...links.flatMap((link) => (link.kind === "tail" ? [] : piecesOf(link.next)))];
}

/** `const name = value`, and a choice on it that returns nothing on one side. */
interface Step {
  readonly name: string;
  readonly value: ts.Expression;
  readonly test: ts.Expression;
  readonly givesUpIf: boolean;
  /** What comes of the other side. */
  readonly rest: readonly ts.Statement[] | ts.Expression;
}

function stepAt([first, second, ...more]: readonly ts.Statement[]): Step | undefined {
  const constant = first && soleConstantOf(first);
  if (!constant || !second) return undefined;
  const own = { name: constant.name.text, value: constant.value };
  const givesUp = (statement: ts.Statement): boolean =>
    ts.isBlock(statement)
      ? statement.statements.length === 1 && statement.statements.every(givesUp)
      : ts.isReturnStatement(statement) && (!statement.expression || !!absentLiteral(statement.expression));
  if (ts.isIfStatement(second) && !second.elseStatement && givesUp(second.thenStatement))
    return { ...own, test: second.expression, givesUpIf: true, rest: more };
  const choice = choiceIn([second, ...more]);
  if (choice?.lead !== "return " || choice.statements.length !== more.length + 1) return undefined;
  const givesUpIf = absentLiteral(choice.ifSo) !== undefined;
  if (givesUpIf === (absentLiteral(choice.ifNot) !== undefined)) return undefined;
  return { ...own, test: choice.test, givesUpIf, rest: givesUpIf ? choice.ifNot : choice.ifSo };
}

class Builder {
  private readonly member: Member;
  private readonly producer: Producer;
  private readonly edited: readonly ts.Node[];

  constructor(member: Member, producer: Producer, edited: readonly ts.Node[]) {
    this.member = member;
    this.producer = producer;
    this.edited = edited;
  }

  /** A returned expression. */
  ofValue(expression: ts.Expression): Built | undefined {
    const { source, target } = this.member;
    const node = withoutParentheses(expression);
    const option = (value: ts.Expression, links: Link[] = []): Built => ({
      chain: { first: { kind: "option", node: value, value, awaits: false }, links },
      passed: [value],
      saved: 0,
    });
    if (this.producer(node)) return option(node);
    const fallback =
      ts.isBinaryExpression(node) && fallsBackOnAbsence(node, source) ? this.ofFallback(node) : undefined;
    if (fallback) return fallback;
    const head = headOfChain(node);
    const from = head && this.producer(withoutParentheses(head));
    const tail = head && from && tailOf(node, head, from.target.name.text, this.edited);
    // What an async function returns is awaited, and what a chain gives is not.
    if (head && tail && !(target.isAsync && mayBePromise(source.checker.getTypeAtLocation(node))))
      return option(withoutParentheses(head), [{ kind: "tail", tail }]);
    const outcome = attempt(() => outcomeOf(expression, target, source));
    const result = outcome.kind === "ready" ? outcome.value.result : undefined;
    return result && "value" in result && !result.awaits && operatorOf(result.value) !== ","
      ? { chain: { first: result, links: [] }, passed: [], saved: 0 }
      : undefined;
  }

  private ofFallback({ left, right }: ts.BinaryExpression): Built | undefined {
    const first = this.ofValue(left);
    if (!first || absentLiteral(right)) return first?.passed.length ? first : undefined;
    const next = suspends(right) ? undefined : this.ofValue(right);
    if (!next || first.passed.length + next.passed.length === 0) return undefined;
    return {
      chain: { ...first.chain, links: [...first.chain.links, { kind: "orElse", next: next.chain }] },
      passed: [...first.passed, ...next.passed],
      saved: first.saved + next.saved + Number(first.passed.length > 0 && next.passed.length > 0),
    };
  }

  /** The statements that close a body, if they are nothing but steps and a last `return`. */
  ofStatements(statements: readonly ts.Statement[]): Built | undefined {
    const built = this.ofSteps(statements);
    const { text } = this.member.source.file;
    const hasComments = (statement: ts.Statement, index: number): boolean =>
      commentsIn(statement, piecesOf(built?.chain as Chain)).length > 0 ||
      (index > 0 && commentsAt(text, statement.pos).length > 0);
    return built && !statements.some(hasComments) ? built : undefined;
  }

  private ofSteps(statements: readonly ts.Statement[]): Built | undefined {
    const { target } = this.member;
    const step = stepAt(statements);
    const from = step && this.producer(step.value);
    if (!step || !from) return undefined;
    const { name, value, rest } = step;
    const [declared, tested, ...uses] = usesOf(name, target.body);
    const test = tested && presenceTest(tested, from);
    if (test?.whole !== withoutParentheses(step.test) || test.isPresent === step.givesUpIf) return undefined;
    if (declared?.parent !== value.parent) return undefined;
    const last = "length" in rest ? (rest.length === 1 ? returnedBy(rest[0]) : undefined) : rest;
    const next = last ? this.ofValue(last) : "length" in rest ? this.ofSteps(rest) : undefined;
    if (!next || piecesOf(next.chain).some(suspends)) return undefined;

    const { first, links } = next.chain;
    const own = { kind: "option", node: value, value, awaits: false } as const;
    const isInFirst = uses.every((use) => within(use, first.value));
    const isFlat = isInFirst && first.kind === "option" && links.every(({ kind }) => kind !== "orElse");
    const callee = isFlat ? this.calleeOf(first.value, uses) : undefined;
    const onward: Link = {
      kind: "then",
      name,
      next: isFlat ? { first, links: [] } : next.chain,
      ...(callee && { callee }),
    };
    const givesItself = links.length === 0 && uses.length === 1 && first.value === uses[0];
    return {
      chain: { first: own, links: givesItself ? [] : [onward, ...(isFlat ? links : [])] },
      passed: [value, ...next.passed],
      saved: next.saved + 1,
    };
  }

  /** `teamOf` in `teamOf(user)`. */
  private calleeOf(call: ts.Expression, [use, ...others]: readonly ts.Node[]): string | undefined {
    const isPlain = ts.isCallExpression(call) && ts.isIdentifier(call.expression) && !call.typeArguments;
    const takesIt = isPlain && others.length === 0 && call.arguments.length === 1 && call.arguments[0] === use;
    return takesIt && this.producer(call) && commentsIn(call).length === 0 ? call.expression.getText() : undefined;
  }
}

/** `a` in `a?.b.c`. */
function headOfChain(node: ts.Expression): ts.Expression | undefined {
  if (!ts.isOptionalChain(node) || ts.isNonNullExpression(node)) return undefined;
  return headOfChain(node.expression) ?? node.expression;
}
