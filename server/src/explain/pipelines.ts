import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { holdsRuntime, runtimeCallee } from "../analysis/runtime-names.ts";
import { calleeName, walk, type Span } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import { monadOf } from "../targets/bundled/monad-reading.ts";
import { clipped, code, list, paragraphs, typeCode } from "./markdown.ts";

interface Stage {
  readonly node: ts.Expression;
  readonly gives: Type | undefined;
}

export interface Pipeline {
  readonly name: string;
  /** The value of a pipe, or the arguments of a flow. */
  readonly takes: readonly Type[];
  /** In the order that they are applied. */
  readonly stages: readonly Stage[];
}

export function pipelineAt(call: ts.CallExpression, source: Source): Pipeline | undefined {
  const { checker } = source;
  const { name = "", owner } = runtimeCallee(call, source) ?? {};
  if (owner !== undefined || !/^(pipe|flow|compose)$/.test(name) || call.arguments.some(ts.isSpreadElement))
    return undefined;
  // The call's own signature has each generic function at the type that it is used at here.
  const signature = checker.getResolvedSignature(call);
  const wanted = call.arguments.map((node, index) => ({ node, type: checker.getParameterType(signature, index) }));
  const functions = name === "pipe" ? wanted.slice(1) : name === "flow" ? wanted : wanted.toReversed();
  const stages = functions.map(({ node, type }) => ({ node, gives: type.getCallSignatures()[0]?.getReturnType() }));
  if (name === "pipe") return { name, takes: wanted.slice(0, 1).map(({ type }) => type), stages };
  const [whole] = checker.getTypeAtLocation(call).getCallSignatures();
  const [first] = whole ? checker.getTypeOfSymbol(whole.getParameters()) : [];
  const isSpread = whole?.hasRestParameter && first?.isTupleType();
  return { name, takes: isSpread ? checker.getTypeArguments(first) : first ? [first] : [], stages };
}

export function pipelineMarkdown({ name, takes, stages }: Pipeline, source: Source): string {
  const start = takes.map((type) => typeCode(type, source)).join(", ") || "nothing";
  return paragraphs(
    `**${name}** applies its functions from ${name === "compose" ? "right to left" : "left to right"}, starting with ${start}:`,
    list(
      stages.map(({ node, gives }) => `${code(clipped(node.getText(), 40))} gives ${typeCode(gives, source)}`),
      true,
    ),
  );
}

export interface StageHint {
  readonly position: number;
  readonly type: string;
}

/** The type after each stage of a pipeline, and after each line of a chain of the runtime's methods. */
export function stageHints(source: Source, range: Span): StageHint[] {
  const { file, checker } = source;
  const hasPipes = holdsRuntime("composition", source);
  const hasChains = holdsRuntime("option", source) || holdsRuntime("program", source);
  const found: Stage[] = [];
  walk(file, (node) => {
    if (node.end < range.start || node.pos > range.end) return "skip";
    if (!ts.isCallExpression(node)) return undefined;
    const mayBePipeline = ts.isIdentifier(node.expression) || /^(pipe|flow|compose)$/.test(calleeName(node) ?? "");
    if (hasPipes && mayBePipeline && node.arguments.length > 1) found.push(...(pipelineAt(node, source)?.stages ?? []));
    const next = ts.isPropertyAccessExpression(node.parent) ? node.parent.name : undefined;
    const gives =
      hasChains && next && file.text.slice(node.end, next.getStart()).includes("\n") && checker.getTypeAtLocation(node);
    if (gives && monadOf(gives, source)) found.push({ node, gives });
    return undefined;
  });
  return found
    .flatMap(({ node: { end }, gives }) =>
      gives ? { position: end, type: clipped(checker.typeToString(gives), 50) } : [],
    )
    .filter(({ position }) => range.start <= position && position <= range.end)
    .toSorted((a, b) => a.position - b.position);
}
