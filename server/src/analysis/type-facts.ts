import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, TypeFormatFlags, type Checker, type Symbol, type Type } from "typescript/sync";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { memoized } from "./memoized.ts";
import type { Absent } from "./syntax.ts";

export function membersOf(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

/** `any` or `unknown`: the checker knows nothing about the value. */
export function isUnchecked(type: Type): boolean {
  return (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;
}

export function mayBePromise(type: Type): boolean {
  return membersOf(type).some((member) => isUnchecked(member) || member.getProperty("then"));
}

export function absentsIn(type: Type): Absent[] {
  const flags = membersOf(type).reduce((all, member) => all | member.flags, 0);
  return [
    ...(flags & (TypeFlags.Undefined | TypeFlags.Void) ? (["undefined"] as const) : []),
    ...(flags & TypeFlags.Null ? (["null"] as const) : []),
  ];
}

export function hasNullChecks({ project }: Source): boolean {
  const { strictNullChecks, strict } = project.program.getCompilerOptions();
  return strictNullChecks ?? strict ?? true;
}

const isErrorInstance = memoized((type: Type): boolean =>
  membersOf(type).every((member) => member.getProperty("message") && member.getProperty("stack")),
);

const classesIn = memoized((_checker: Checker) => memoized((_file: ts.SourceFile) => new Map<string, boolean>()));

/** Whether it is an Error. A validator makes many of one class, so that is asked about once in a file. */
export function isError(value: ts.Expression, source: Source): boolean {
  const ask = (): boolean => isErrorInstance(source.checker.getTypeAtLocation(value));
  const name = ts.isNewExpression(value) ? value.expression.getText() : "";
  if (!/^[A-Z]\w*$/.test(name)) return ask();
  const known = classesIn(source.checker)(value.getSourceFile());
  if (!known.has(name)) known.set(name, ask());
  return known.get(name) === true;
}

const aliasesKnownTo = memoized((checker: Checker) =>
  memoized((alias: Symbol): Symbol => checker.getAliasedSymbol(alias)),
);

export function unaliased(symbol: Symbol, checker: Checker): Symbol {
  return symbol.flags & SymbolFlags.Alias ? aliasesKnownTo(checker)(symbol) : symbol;
}

/** The symbol that a name stands for, through imports and shorthand properties. */
export function symbolOf(node: ts.Node, { checker }: Source): Symbol | undefined {
  const symbol =
    ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
  return symbol && unaliased(symbol, checker);
}

export function declarationOf(node: ts.Node, source: Source): ts.Node | undefined {
  return symbolOf(node, source)?.valueDeclaration?.resolve(source.project);
}

/** Whether the node is one of the language's own declarations. */
export function isBuiltIn(node: ts.Node, { project }: Source): boolean {
  return project.program.isSourceFileDefaultLibrary(node.getSourceFile());
}

export function callsBuiltIn(call: ts.CallExpression, source: Source): boolean {
  const declaration = source.checker.getResolvedSignature(call).declaration?.resolve(source.project);
  return declaration !== undefined && isBuiltIn(declaration, source);
}

/** The type as source text at that place, if it is short and needs no import. */
export function writableType(type: Type, at: ts.Node, { checker }: Source): string | undefined {
  const flags = TypeFormatFlags.NoTruncation | TypeFormatFlags.UseFullyQualifiedType;
  const text = checker.typeToString(type, at, flags);
  return text.length <= 60 && !/import\(|\bany\b/.test(text) ? text.replaceAll("; }", " }") : undefined;
}

/** Compares by place, since each project may hold its own tree of the same file. */
export function isDeclaredBy(symbol: Symbol | undefined, declaration: ts.Node, { project }: Source): boolean {
  const file = declaration.getSourceFile();
  return (symbol?.declarations ?? []).some(
    (handle) =>
      handle.path === file.path && handle.kind === declaration.kind && handle.resolve(project)?.pos === declaration.pos,
  );
}

export function isFromRuntime(type: Type, { project }: Source): boolean {
  return isRuntimeText(type.getSymbol()?.declarations[0]?.resolve(project)?.getSourceFile().text);
}
