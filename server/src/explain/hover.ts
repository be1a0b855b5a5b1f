import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";

import { spanOf, type Span } from "../compiler/syntax.ts";
import { isFromRuntime } from "../compiler/type-facts.ts";
import type { Source } from "../compiler/workspace.ts";
import { describe, type Description } from "./descriptions.ts";

export interface Explanation {
  readonly markdown: string;
  readonly span: Span;
}

export interface RuntimeType {
  readonly name: string;
  readonly typeArguments: readonly Type[];
}

/** Which of the runtime's types this is. A type of the same name from anywhere else is not. */
export function runtimeTypeOf(type: Type, source: Source): RuntimeType | undefined {
  if (type.isIntersectionType() || type.isUnionType()) {
    const parts = type.getTypes().filter((part) => !(part.flags & (TypeFlags.Undefined | TypeFlags.Null)));
    const found = parts.flatMap((part) => runtimeTypeOf(part, source) ?? []);
    return found.length === 1 && (type.isIntersectionType() || parts.length === 1) ? found[0] : undefined;
  }
  const symbol = type.isTypeReference() ? type.getSymbol() : undefined;
  if (!symbol || !type.isTypeReference() || !describe.has(symbol.name)) return undefined;
  if (!isFromRuntime(type, source)) return undefined;
  return { name: symbol.name, typeArguments: source.checker.getTypeArguments(type) };
}

/** What the value under the cursor needs and gives. It says nothing about ordinary code. */
export function explain(source: Source, position: number): Explanation | undefined {
  const node = ts.getTouchingPropertyName(source.file, position);
  if (!ts.isMemberName(node) || ts.findAncestor(node, ts.isImportDeclaration)) return undefined;
  const found = subjectAt(node, source);
  const description = found && describe.get(found.type.name)?.(found.type.typeArguments, source);
  if (!found || !description) return undefined;
  return { markdown: markdownOf(description, found.isResult), span: spanOf(node) };
}

function subjectAt(node: ts.Node, source: Source): { type: RuntimeType; isResult: boolean } | undefined {
  const { checker } = source;
  const { parent } = node;
  const whole =
    ts.isTypeReferenceNode(parent) || (ts.isPropertyAccessExpression(parent) && parent.name === node) ? parent : node;
  const own = checker.getTypeAtLocation(whole);
  const type = runtimeTypeOf(own, source);
  if (type) return { type, isResult: false };
  // At a call, the result has this call's own types, where the function's signature has only type parameters.
  const call = ts.isCallExpression(whole.parent) && whole.parent.expression === whole ? whole.parent : undefined;
  const result = call ? checker.getTypeAtLocation(call) : own.getCallSignatures()[0]?.getReturnType();
  const returned = result && runtimeTypeOf(checker.getAwaitedType(result) ?? result, source);
  return returned && { type: returned, isResult: true };
}

function markdownOf({ title, summary, facts, advice }: Description, isResult: boolean): string {
  const heading = `${isResult ? "Gives " + (/^[EIO]/.test(title) ? "an " : "a ") : ""}**${title}**: ${summary}`;
  return [heading, facts.map((fact) => `- ${fact}`).join("\n"), advice].join("\n\n");
}
