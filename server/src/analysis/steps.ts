// Reads a library's operations, whether they are written as methods, in a `pipe`, or as calls of functions.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { isBundled, LIBRARY_TYPES, libraryOf } from "../libraries/index.ts";
import type { LibraryType } from "../libraries/library.ts";
import {
  formsOf,
  isConstructor,
  OPERATIONS,
  takesArguments,
  type Form,
  type Operation,
} from "../libraries/operations.ts";
import type { Source } from "../project/workspace.ts";
import { libraryTypeAt, packageOf } from "./library-types.ts";
import { memoized } from "./memoized.ts";
import { holdsRuntime, runtimeMemberAt } from "./runtime-names.ts";
import { calleeName, nodesIn, withoutParentheses, withParentheses } from "./syntax.ts";
import { symbolOf } from "./type-facts.ts";

export interface Named {
  readonly type: LibraryType;
  readonly operation: Operation;
  readonly form: Form;
}

/** One operation on a wrapped value. */
export interface Step extends Named {
  /** The call, or the stage of a pipe. */
  readonly node: ts.Expression;
  /** What names the operation: `O.map`, or `value.map`. */
  readonly callee: ts.Expression;
  readonly name: ts.Node;
  /** Without the value that it works on. */
  readonly args: readonly ts.Expression[];
  /** That value. A stage has one only if it is the first of its pipe. */
  readonly subject: ts.Expression | undefined;
  /** Set for a stage. */
  readonly pipe: ts.CallExpression | undefined;
}

function nameOf(reference: ts.Node): ts.Identifier | undefined {
  const name = ts.isPropertyAccessExpression(reference) ? reference.name : reference;
  return ts.isIdentifier(name) ? name : undefined;
}

function calleeOf(node: ts.Expression): ts.Expression {
  return ts.isCallExpression(node) ? calleeOf(node.expression) : node;
}

const importedAs = memoized(({ statements }: ts.SourceFile): ReadonlyMap<string, string> => {
  const bindings = statements.filter(ts.isImportDeclaration).map((one) => one.importClause?.namedBindings);
  const names = bindings.flatMap((one) => (one && ts.isNamedImports(one) ? [...one.elements] : []));
  return new Map(names.flatMap(({ name, propertyName }) => (propertyName ? [[name.text, propertyName.text]] : [])));
});

/** The name that a call or a reference uses, as its module exports it. By syntax. */
export function exportedName(node: ts.Expression): string | undefined {
  const callee = calleeOf(node);
  const name = nameOf(callee)?.text;
  return name && ts.isIdentifier(callee) ? (importedAs(node.getSourceFile()).get(name) ?? name) : name;
}

/** The calls and the stages of pipes that use one of the names. By syntax. */
export function stepCandidates(file: ts.SourceFile, names: ReadonlySet<string>): ts.Expression[] {
  return callsAndStages(file).flatMap(([name, node]) => (names.has(name) ? [node] : []));
}

const callsAndStages = memoized((file: ts.SourceFile): readonly (readonly [string, ts.Expression])[] =>
  nodesIn(file)
    .filter(ts.isCallExpression)
    .flatMap((call) => [
      ...(ts.isCallExpression(call.parent) && call.parent.expression === call ? [] : [call]),
      ...(pipeParts(call)?.stages.filter((stage) => !ts.isCallExpression(stage)) ?? []),
    ])
    .map((node) => [exportedName(node) ?? "", node] as const)
    .toSorted(([, a], [, b]) => calleeOf(a).end - calleeOf(b).end),
);

/** `pipe(head, …stages)` or `head.pipe(…stages)`, by syntax. */
export function pipeParts(call: ts.Node): { head: ts.Expression; stages: readonly ts.Expression[] } | undefined {
  if (!ts.isCallExpression(call) || calleeName(call) !== "pipe" || ts.isOptionalChain(call)) return undefined;
  const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
  const isNamespace = receiver && ts.isIdentifier(receiver) && namespacesIn(call.getSourceFile()).has(receiver.text);
  const [head, ...stages] = receiver && !isNamespace ? [receiver, ...call.arguments] : call.arguments;
  return head && !call.arguments.some(ts.isSpreadElement) ? { head, stages } : undefined;
}

const namespacesIn = memoized(({ statements }: ts.SourceFile): ReadonlySet<string> => {
  const bindings = statements.filter(ts.isImportDeclaration).map((one) => one.importClause?.namedBindings);
  return new Set(bindings.flatMap((one) => (one && ts.isNamespaceImport(one) ? [one.name.text] : [])));
});

/** Whether the name is one that a library declares. */
export function isLibraryName(reference: ts.Node, source: Source): boolean {
  const name = nameOf(reference);
  return !!name && !!(packageOf(symbolOf(name, source)?.declarations[0]?.path) ?? runtimeMemberAt(name, source));
}

/** The library's pipe of which the node is a stage. */
export function pipeAround(node: ts.Node, source: Source): ts.CallExpression | undefined {
  const call = node.parent as ts.CallExpression;
  const isStage = pipeParts(call)?.stages.some((stage) => stage === node);
  return isStage && isLibraryName(call.expression, source) ? call : undefined;
}

function namedIn(type: LibraryType, name: string, isWanted: (operation: Operation) => boolean): Named | undefined {
  for (const operation of OPERATIONS.filter(isWanted)) {
    const form = formsOf(type.operations[operation]).find((one) => one.name === name || one.widening === name);
    if (form) return { type, operation, form };
  }
  return undefined;
}

/** The operation that a function of a library is. A method is none. */
export function functionAt(reference: ts.Expression, source: Source): Named | undefined {
  const name = nameOf(withoutParentheses(reference));
  const symbol = name && symbolOf(name, source);
  if (!name || !symbol) return undefined;
  const home = packageOf(symbol.declarations[0]?.path);
  const mayBeBundled = !home && (holdsRuntime("option", source) || holdsRuntime("program", source));
  const owner = mayBeBundled ? runtimeMemberAt(name, source)?.owner : undefined;
  const isItsHome = (type: LibraryType): boolean =>
    isBundled(type)
      ? type.name === owner
      : type.library === home?.library && (!type.module || type.module.path?.toLowerCase() === home.module);
  return LIBRARY_TYPES.filter(isItsHome)
    .map((type) => namedIn(type, symbol.name, (one) => isConstructor(one) || libraryOf(type).calls !== "methods"))
    .find((found) => found);
}

/** `O.some(value)`, `O.none` and the like. */
export function constructedAt(
  expression: ts.Expression,
  source: Source,
): (Named & { readonly argument: ts.Expression | undefined }) | undefined {
  const node = withoutParentheses(expression);
  const call = ts.isCallExpression(node) ? node : undefined;
  const named = functionAt(call?.expression ?? node, source);
  if (!named || !isConstructor(named.operation) || !call !== !!named.form.isProperty) return undefined;
  const [argument, ...others] = call?.arguments ?? [];
  return others.length > 0 || (argument && ts.isSpreadElement(argument)) ? undefined : { ...named, argument };
}

export function stepAt(expression: ts.Node, source: Source): Step | undefined {
  if (!ts.isExpression(expression)) return undefined;
  const node = withoutParentheses(expression);
  const callee = calleeOf(node);
  const name = nameOf(callee);
  const lists: (readonly ts.Expression[])[] = [];
  for (let call = node; ts.isCallExpression(call); call = call.expression) lists.unshift(call.arguments);
  if (!name || ts.isOptionalChain(node) || lists.flat().some(ts.isSpreadElement)) return undefined;
  const [given = [], applied] = lists;
  const found = { node, callee, name, pipe: undefined };

  const named = functionAt(callee, source);
  if (!named) {
    const subject = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const type = subject && libraryTypeAt(subject, source);
    const method =
      type && libraryOf(type).calls === "methods" ? namedIn(type, name.text, (one) => !isConstructor(one)) : undefined;
    return method && lists.length === (method.form.isProperty ? 0 : 1)
      ? { ...found, ...method, args: given, subject }
      : undefined;
  }
  if (isConstructor(named.operation) && named.operation !== "fromNullable") return undefined;
  const listsBefore = Number(takesArguments(named.operation)) + Number(named.form.takesApplicative ?? false);
  const pipe = lists.length === listsBefore ? pipeAround(withParentheses(node), source) : undefined;
  if (pipe) {
    const { head, stages } = pipeParts(pipe) ?? {};
    return { ...found, ...named, args: lists.flat(), subject: stages?.[0] === node ? head : undefined, pipe };
  }
  const last = applied ?? given;
  if (lists.length === listsBefore + 1 && last.length === 1 && lists.length <= 2)
    return { ...found, ...named, args: applied ? given : [], subject: last[0] };
  const takesTwo = named.operation === "fold" && !Array.isArray(named.form.cases);
  const isDataFirst = lists.length === 1 && listsBefore === 1 && given.length === 2 && !takesTwo;
  return isDataFirst ? { ...found, ...named, args: given.slice(1), subject: given[0] } : undefined;
}

function isLastStage({ node, pipe }: Step): boolean {
  return pipe?.arguments.at(-1) === node;
}

/** The expression that gives the step's result, if there is one. */
export function wholeOf(step: Step): ts.Expression | undefined {
  return step.pipe ? (isLastStage(step) ? step.pipe : undefined) : step.node;
}

/** The step that gives the expression's value. */
export function lastStepOf(expression: ts.Expression, source: Source): Step | undefined {
  const node = withoutParentheses(expression);
  return stepAt(pipeParts(node)?.stages.at(-1) ?? node, source);
}

export function stepBefore({ subject, pipe, node }: Step, source: Source): Step | undefined {
  if (subject) return lastStepOf(subject, source);
  const earlier = pipe?.arguments[pipe.arguments.indexOf(node) - 1];
  return earlier && stepAt(earlier, source);
}

/** The step that is next applied to an expression's value, or to the result of a stage. */
export function stepAfter(node: ts.Expression, source: Source): Step | undefined {
  const pipe = pipeAround(node, source);
  const later = pipe?.arguments[pipe.arguments.indexOf(node) + 1];
  if (pipe) return later ? stepAt(later, source) : stepAfter(pipe, source);
  const value = withParentheses(node);
  const { parent } = value;
  const user = ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent) ? parent.parent : parent;
  if (!ts.isCallExpression(user) && !ts.isPropertyAccessExpression(user)) return undefined;
  const step = stepAt(pipeParts(user)?.stages[0] ?? user, source);
  return step?.subject === value ? step : undefined;
}

/** The type of the value that the step works on. */
export function inputOf({ subject, node }: Step, { checker }: Source): Type | undefined {
  if (subject) return checker.getTypeAtLocation(subject);
  const [parameter] = checker.getContextualType(node)?.getCallSignatures()[0]?.getParameters() ?? [];
  return parameter && checker.getTypeOfSymbol(parameter);
}

export function outputOf(step: Step, { checker }: Source): Type | undefined {
  const whole = wholeOf(step);
  return whole
    ? checker.getTypeAtLocation(whole)
    : checker.getContextualType(step.node)?.getCallSignatures()[0]?.getReturnType();
}

/** The two functions of a `fold`, however the library arranges them. */
export function casesOf({ form: { cases }, args }: Step): { bad: ts.Expression; good: ts.Expression } | undefined {
  const [first, second] = args;
  const fields = first && ts.isObjectLiteralExpression(first) ? [...first.properties] : [];
  const field = (name: string): ts.Expression | undefined =>
    fields.filter(ts.isPropertyAssignment).find((one) => one.name.getText() === name)?.initializer;
  if (fields.length > 2) return undefined;
  const [bad, good] =
    cases === undefined ? [first, second] : cases === "good first" ? [second, first] : cases.map(field);
  return bad && good && { bad, good };
}
