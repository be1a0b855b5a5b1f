import * as ts from "typescript/ast";
import { TypeFlags, type Project, type Symbol, type Type } from "typescript/sync";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { calleeIdentifier } from "./syntax.ts";
import { isFromRuntime, symbolOf } from "./type-facts.ts";

export interface RuntimeType {
  readonly name: string;
  readonly typeArguments: readonly Type[];
}

/** Which of the runtime's types this is, among the wanted names. A type of the same name from anywhere else is not. */
export function runtimeTypeAmong(
  names: { has(name: string): boolean },
  type: Type,
  source: Source,
): RuntimeType | undefined {
  if (type.isIntersectionType() || type.isUnionType()) {
    const parts = type.getTypes().filter((part) => !(part.flags & (TypeFlags.Undefined | TypeFlags.Null)));
    const found = parts.flatMap((part) => runtimeTypeAmong(names, part, source) ?? []);
    return found.length === 1 && (type.isIntersectionType() || parts.length === 1) ? found[0] : undefined;
  }
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  if (!symbol || !names.has(symbol.name) || !isFromRuntime(type, source)) return undefined;
  return { name: symbol.name, typeArguments: type.isTypeReference() ? source.checker.getTypeArguments(type) : [] };
}

export interface RuntimeMember {
  /** The interface or constant that holds it. An export has none. */
  readonly owner: string | undefined;
  readonly name: string;
  readonly symbol: Symbol;
}

/** What a name stands for in the runtime, however it was imported. */
export function runtimeMemberAt(name: ts.Node, source: Source): RuntimeMember | undefined {
  const symbol = symbolOf(name, source);
  const handle = symbol?.declarations[0];
  // Resolving fetches the whole file, and the standard library's are large.
  const declaration = handle && !/\/lib\.[\w.]+\.d\.ts$/.test(handle.path) ? handle.resolve(source.project) : undefined;
  if (!symbol || !declaration || !isRuntimeText(declaration.getSourceFile().text)) return undefined;
  if (ts.isSourceFile(declaration)) return undefined;
  const holder = ts.findAncestor(
    declaration.parent,
    (node) => ts.isInterfaceDeclaration(node) || ts.isVariableDeclaration(node) || ts.isTypeAliasDeclaration(node),
  );
  return { owner: holder && ts.getNameOfDeclaration(holder)?.getText(), name: symbol.name, symbol };
}

export function runtimeCallee(call: ts.CallExpression, source: Source): RuntimeMember | undefined {
  const name = calleeIdentifier(call);
  return name && runtimeMemberAt(name, source);
}

const holding = new WeakMap<Project, Map<string, boolean>>();

/** Whether a module of the runtime is part of the project. Most projects have none, and need no question asked. */
export function holdsRuntime(module: string, { project, workspace }: Source): boolean {
  const known = holding.get(project) ?? new Map<string, boolean>();
  const isModule = (file: string): boolean =>
    (file.endsWith(`/${module}.ts`) || file.endsWith(`/${module}.d.ts`)) && isRuntimeText(workspace.text(file));
  const holds = known.get(module) ?? project.program.getSourceFileNames().some(isModule);
  holding.set(project, known.set(module, holds));
  return holds;
}
