import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { isCallee, pathOf } from "../../../analysis/access-path.ts";
import { returnedBy } from "../../../analysis/control-flow.ts";
import { fallsBackOnAbsence, isCertainlyPresent } from "../../../analysis/presence.ts";
import { stepAfter } from "../../../analysis/steps.ts";
import {
  absentLiteral,
  isConst,
  isConstant,
  operatorOf,
  suspends,
  usesOf,
  within,
  withoutParentheses,
  withParentheses,
  writeTarget,
  type Absent,
} from "../../../analysis/syntax.ts";
import { commentsAt, commentsIn } from "../../../edits/comments.ts";
import { freshName, namesIn } from "../../../edits/names.ts";
import { holdsComments } from "../../../edits/steps.ts";
import type { ChainTail, OptionIdiom } from "../../../plans/option.ts";
import type { Source } from "../../../project/workspace.ts";
import { isCondition } from "./uses.ts";

/** What is known of the function whose result is used. */
export interface Lifted {
  readonly name: string;
  readonly absent: Absent;
  /** No value that it gives is falsy. */
  readonly isTruthy: boolean;
  /** The nodes that the edit changes. An idiom moves text, so none may lie in what it moves. */
  readonly edited: readonly ts.Node[];
}

/** The Option method that does exactly what the caller does with the result, if there is one. */
export function idiomOf(result: ts.Expression, lifted: Lifted, source: Source): OptionIdiom | undefined {
  return idiomAt(result, lifted, source) ?? foldIdiom(result, lifted, source);
}

/** The same, within the expression that the result is part of. */
export function idiomAt(result: ts.Expression, lifted: Lifted, source: Source): OptionIdiom | undefined {
  const cancelled = liftedIdiom(result, source);
  if (cancelled) return cancelled;
  const idiom = testIdiom(result, lifted) ?? fallbackIdiom(result, lifted, source) ?? equalsIdiom(result, source);
  const kept = idiom?.kind === "fallback" ? [result, idiom.fallback] : [result];
  return idiom && commentsIn(idiom.whole, kept).length === 0 ? idiom : undefined;
}

/** The caller's own `fromNullable`, after a call or after the function as a stage of a pipe. */
export function liftedIdiom(result: ts.Expression, source: Source): OptionIdiom | undefined {
  const step = stepAfter(result, source);
  return step?.operation === "fromNullable" && !holdsComments(step)
    ? { kind: "lifted", whole: step.pipe ?? step.node, result, step }
    : undefined;
}

/** `result ?? fallback`, `result?.a.b ?? fallback`, and `||` where no value is falsy. */
function fallbackIdiom(result: ts.Expression, { name, edited }: Lifted, source: Source): OptionIdiom | undefined {
  const value = withParentheses(result) as ts.Expression;
  const continues = (node: ts.Node): boolean =>
    ts.isOptionalChain(node.parent) && !ts.isNonNullExpression(node.parent) && node.parent.expression === node;
  let chain = value;
  while (continues(chain)) chain = chain.parent as ts.Expression;
  const whole = chain.parent;
  if (!ts.isBinaryExpression(whole) || whole.left !== chain || suspends(whole.right)) return undefined;
  if (!fallsBackOnAbsence(whole, source)) return undefined;
  const absent = absentLiteral(whole.right);
  if (absent) return chain === value ? { kind: "absent", whole, result, absent } : undefined;
  const tail = chain === value ? undefined : tailOf(chain, value, name, edited);
  if (chain !== value && !tail) return undefined;
  return { kind: "fallback", whole, result, fallback: whole.right, tail, widens: !fits(whole.right, chain, source) };
}

/** `result === "a"`, for a primitive that is surely there. */
function equalsIdiom(result: ts.Expression, source: Source): OptionIdiom | undefined {
  const whole = withParentheses(result).parent;
  if (!ts.isBinaryExpression(whole) || !/^[!=]==$/.test(operatorOf(whole) ?? "") || !within(result, whole.left))
    return undefined;
  const value = whole.right;
  const isConstantPrimitive =
    (isConstant(value) || pathOf(value) !== undefined) &&
    isCertainlyPresent(value, source) &&
    (source.checker.getTypeAtLocation(value).flags & TypeFlags.Literal) !== 0;
  return isConstantPrimitive
    ? { kind: "equals", whole, result, value, isEqual: operatorOf(whole) === "===" }
    : undefined;
}

/** Whether the value could stand where the other does, absence aside. */
function fits(value: ts.Expression, other: ts.Expression, { checker }: Source): boolean {
  return checker.isTypeAssignableTo(
    checker.getTypeAtLocation(value),
    checker.getTypeAtLocation(other).getNonNullableType(),
  );
}

export function tailOf(
  chain: ts.Expression,
  value: ts.Expression,
  name: string,
  edited: readonly ts.Node[],
): ChainTail | undefined {
  const text = chain.getText().slice(value.end - chain.getStart());
  const isInTail = (node: ts.Node): boolean => within(node, chain) && node.pos >= value.end;
  const isUsedInPlace =
    isCallee(chain) || ts.isNonNullExpression(chain.parent) || writeTarget(withParentheses(chain).parent);
  if (!text.startsWith("?.") || /\n|\b(await|yield)\b/.test(text) || isUsedInPlace || edited.some(isInTail))
    return undefined;
  const thing = /^#?(?:find|get|load|fetch|read|parse|lookUp|resolve)([A-Z][a-z]+)(?:By|For|From|At|Of|$)/.exec(
    name,
  )?.[1];
  return { name: freshName(namesIn(chain), thing?.toLowerCase(), "found"), text: text.replace(/^\?(\.(?=[[(]))?/, "") };
}

/** Whether a test of the value is exactly one of presence. `whole` is that test. */
export function presenceTest(
  node: ts.Expression,
  { absent, isTruthy }: Pick<Lifted, "absent" | "isTruthy">,
): { whole: ts.Expression; isPresent: boolean } | undefined {
  const value = withParentheses(node);
  const whole = value.parent;
  const operator = operatorOf(whole) ?? "";
  if (ts.isBinaryExpression(whole) && /^[!=]==?$/.test(operator)) {
    const other = absentLiteral(whole.left === value ? whole.right : whole.left);
    const isExact = other !== undefined && (operator.length === 2 || other === absent);
    return isExact ? { whole, isPresent: operator.startsWith("!") } : undefined;
  }
  if (!isCondition(value) || !isTruthy) return undefined;
  const isNegated = ts.isPrefixUnaryExpression(whole);
  const { parent } = whole;
  if (isNegated && ts.isPrefixUnaryExpression(parent) && operatorOf(parent) === "!")
    return { whole: parent, isPresent: true };
  return { whole: isNegated ? whole : node, isPresent: !isNegated };
}

function testIdiom(result: ts.Expression, lifted: Lifted): OptionIdiom | undefined {
  const test = presenceTest(result, lifted);
  return test && { kind: "test", result, ...test };
}

/** `const x = result;`, then a `return` or a `const` that chooses on `x`, and no other use of it. */
function foldIdiom(result: ts.Expression, lifted: Lifted, source: Source): OptionIdiom | undefined {
  const declaration = result.parent;
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name) || declaration.type)
    return undefined;
  const statement = declaration.parent.parent;
  const block = statement.parent;
  if (!isConst(declaration) || !ts.isVariableStatement(statement) || !ts.isBlock(block)) return undefined;
  const choice = choiceIn(block.statements.slice(block.statements.indexOf(statement) + 1));
  if (!choice || statement.declarationList.declarations.length > 1) return undefined;

  const name = declaration.name.text;
  const [tested, ...uses] = usesOf(name, block).filter((use) => use !== declaration.name);
  const test = tested && presenceTest(tested, lifted);
  if (test?.whole !== withoutParentheses(choice.test)) return undefined;
  const [ifPresent, ifAbsent] = test.isPresent ? [choice.ifSo, choice.ifNot] : [choice.ifNot, choice.ifSo];
  const isMovable = (part: ts.Statement): boolean =>
    !suspends(part) &&
    commentsIn(part, [ifPresent, ifAbsent]).length + commentsAt(source.file.text, part.pos).length === 0 &&
    !lifted.edited.some((node) => within(node, part) && node.getText() !== name);
  const isExact =
    withoutParentheses(ifPresent) !== uses[0] &&
    uses.every((use) => within(use, ifPresent)) &&
    choice.statements.every(isMovable);
  if (!isExact || commentsIn(statement, [result]).length > 0) return undefined;
  const statements = [statement, ...choice.statements];
  return {
    kind: "fold",
    whole: result,
    result,
    name,
    statements,
    lead: choice.lead,
    ifAbsent,
    ifPresent,
    widens: !fits(ifAbsent, ifPresent, source),
  };
}

interface Choice extends Record<"test" | "ifSo" | "ifNot", ts.Expression> {
  readonly statements: readonly ts.Statement[];
  readonly lead: string;
}

export function choiceIn([first, second]: readonly ts.Statement[]): Choice | undefined {
  if (first && ts.isIfStatement(first)) {
    const last = first.elseStatement ? undefined : second;
    const [ifSo, ifNot] = [returnedBy(first.thenStatement), returnedBy(first.elseStatement ?? last)];
    const statements = last ? [first, last] : [first];
    return ifSo && ifNot && { statements, lead: "return ", test: first.expression, ifSo, ifNot };
  }
  const [only, ...more] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const value =
    first && ts.isReturnStatement(first) ? first.expression : more.length === 0 ? only?.initializer : undefined;
  if (!first || !value || !ts.isConditionalExpression(value)) return undefined;
  const lead = `${first
    .getText()
    .slice(0, value.getStart() - first.getStart())
    .trimEnd()} `;
  return { statements: [first], lead, test: value.condition, ifSo: value.whenTrue, ifNot: value.whenFalse };
}
