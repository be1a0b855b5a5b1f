import * as ts from "typescript/ast";
import { callsOnward } from "../analysis/lambdas.ts";
import { runtimeMemberAt, type RuntimeMember } from "../analysis/runtime-names.ts";
import { isBindingUse, spanOf } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import { blockAt } from "../targets/bundled/monad-reading.ts";
import { blockMarkdown, explainKeyword } from "./blocks.ts";
import { callMarkdown, sentenceFor } from "./combinators.ts";
import { definitionOf } from "./constants.ts";
import { curriedMarkdown } from "./curried.ts";
import { paragraphs, type Explanation } from "./markdown.ts";
import { opticMarkdown, updateMarkdown } from "./optics.ts";
import { pipelineAt, pipelineMarkdown } from "./pipelines.ts";
import { signatureMarkdown } from "./signatures.ts";
import { descriptionOf, valueMarkdown } from "./values.ts";

export { runtimeTypeOf } from "./values.ts";

/** What the code under the cursor means, in its own names and types. It says nothing about ordinary code. */
export function explain(source: Source, position: number): Explanation | undefined {
  const node = ts.getTouchingPropertyName(source.file, position);
  const keyword = explainKeyword(node, position, source);
  if (keyword || !ts.isMemberName(node)) return keyword;
  const markdown = signatureMarkdown(node) ?? nameMarkdown(node, source);
  return markdown ? { markdown, span: spanOf(node) } : undefined;
}

function nameMarkdown(name: ts.MemberName, source: Source): string | undefined {
  const { parent } = name;
  const member = runtimeMemberAt(name, source);
  const sentence = member && sentenceFor(member, source);
  if (ts.findAncestor(name, ts.isImportDeclaration)) return sentence;
  const isMemberOf = (ts.isPropertyAccessExpression(parent) && parent.name === name) || ts.isTypeReferenceNode(parent);
  const isQualifiedType = ts.isQualifiedName(parent) && parent.right === name && ts.isTypeReferenceNode(parent.parent);
  const whole = (isQualifiedType ? parent.parent : isMemberOf ? parent : name) as ts.Expression;
  const call = ts.isCallExpression(whole.parent) && whole.parent.expression === whole ? whole.parent : undefined;
  if (member && call) return runtimeCallMarkdown(member, name, call, source);

  const isValue = ts.isPropertyAccessExpression(whole) || (isBindingUse(whole) && !ts.isPartOfTypeNode(whole));
  const curried = isValue && !member && curriedMarkdown((call && callsOnward(call).at(-1)) ?? whole, source, !!call);
  const defined = isValue && !member ? definitionOf(whole, source) : undefined;
  const pipeline = defined && ts.isCallExpression(defined) ? pipelineAt(defined, source) : undefined;
  const stages = pipeline && pipeline.name !== "pipe" && pipelineMarkdown(pipeline, source);
  // `Option` in `Option.some` is no Option, whatever the type of that name says.
  const value = member && isValue ? undefined : typeMarkdown(whole, call, source);
  const update = member?.name === "Lens" && updateMarkdown(name, source);
  return paragraphs(curried, stages, value ?? sentence ?? (member?.owner && typeMarkdown(whole, call, source)), update);
}

/** What a value needs and gives, or else what a function's result does. */
function typeMarkdown(whole: ts.Expression, call: ts.CallExpression | undefined, source: Source): string | undefined {
  const { checker } = source;
  const own = checker.getTypeAtLocation(whole);
  const description = descriptionOf(own, source);
  if (description) {
    const optic = opticMarkdown(whole, own, source);
    return paragraphs(valueMarkdown(description, source, { isBrief: !!optic }), optic ?? description.advice);
  }
  // At a call, the result has this call's own types, where the function's signature has only type parameters.
  const result = call ? checker.getTypeAtLocation(call) : own.getCallSignatures()[0]?.getReturnType();
  const awaited = result && (checker.getAwaitedType(result) ?? result);
  const returned = awaited && descriptionOf(awaited, source);
  if (!returned) return undefined;
  const tail = awaited.id === result.id ? "" : ", once awaited";
  const optic = call && opticMarkdown(call, result, source);
  return paragraphs(
    valueMarkdown(returned, source, { lead: "Gives", tail, isBrief: !!optic }),
    optic ?? returned.advice,
  );
}

function runtimeCallMarkdown(member: RuntimeMember, name: ts.Node, call: ts.CallExpression, source: Source): string {
  const pipeline = pipelineAt(call, source);
  if (pipeline) return pipelineMarkdown(pipeline, source);
  const block = blockAt(call);
  const result = source.checker.getTypeAtLocation(call);
  const detail =
    (block && blockMarkdown(block, source)) ??
    updateMarkdown(name, source) ??
    opticMarkdown(call, result, source) ??
    curriedMarkdown(call, source, false);
  const description = detail === undefined ? descriptionOf(result, source) : undefined;
  return paragraphs(
    callMarkdown(member, call, source),
    detail ?? (description && valueMarkdown(description, source, { lead: "Gives", isBrief: true })),
  );
}
