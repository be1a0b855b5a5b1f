import * as ts from "typescript/ast";
import { functionMentions } from "../../analysis/callers/function-mentions.ts";
import { memberMentions } from "../../analysis/callers/member-mentions.ts";
import type { Reference } from "../../analysis/callers/mention.ts";
import type { NamedFunction } from "../../analysis/named-functions.ts";
import { pipeAround } from "../../analysis/steps.ts";
import { calleeName, placeOf, receiverOf, usesOf, withParentheses, writeTarget } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { keyOf } from "../../edits/rewrites.ts";
import { nodeOf, type Caller } from "../../plans/signature.ts";
import type { Source } from "../../project/workspace.ts";
import { decline } from "../rule.ts";
import { fixedSignature } from "./contracts.ts";

export interface FoundCaller {
  readonly caller: Caller;
  readonly source: Source;
}

/**
 * Every use of the function, inner ones first where they nest. It declines unless each mention of the function and of
 * its module, anywhere in the repository, is accounted for.
 */
export function findCallers(target: NamedFunction, home: Source): FoundCaller[] {
  const found = new Map<string, FoundCaller>();
  for (const mention of (ts.isClassElement(target.declaration) ? memberMentions : functionMentions)(target, home)) {
    if ("reason" in mention) decline(fixedSignature(target, mention.reason));
    found.set(keyOf(mention.node), { caller: classify(mention, target), source: mention.source });
  }
  const size = ({ caller }: FoundCaller): number => nodeOf(caller).getWidth();
  return [...found.values()].toSorted((a, b) => size(a) - size(b));
}

function classify({ node, source }: Reference, target: NamedFunction): Caller {
  const { parent } = node;
  const isMember = ts.isClassElement(target.declaration);
  const at = `(${placeOf(node)})`;
  if (ts.findAncestor(node, (above) => ts.isTypeQueryNode(above) || ts.isImportTypeNode(above))) {
    decline(fixedSignature(target, `another type is derived from its signature. ${at}`));
  }

  const value = (ts.isAccessExpression(parent) && parent.expression !== node ? parent : node) as ts.Expression;
  const user = withParentheses(value).parent;
  if (writeTarget(user) === value) decline(fixedSignature(target, `it is assigned to. ${at}`));
  const call = ts.isGetAccessorDeclaration(target.fn)
    ? ts.isAccessExpression(value)
      ? value
      : undefined
    : callOf(value);
  if (call) {
    const awaited = withParentheses(call).parent;
    const mayBeSkipped = ts.isOptionalChain(call);
    if (!target.isAsync) return { kind: "result", result: call, mayBeSkipped };
    return ts.isAwaitExpression(awaited)
      ? { kind: "result", result: awaited, mayBeSkipped }
      : { kind: "promise", call };
  }
  if (!isMember && user === value.parent && ts.isCallExpression(user) && onlyCalls(user, value, source)) {
    return { kind: "callback", reference: value, parameters: parameterNames(target, value), isAsync: target.isAsync };
  }
  return decline(fixedSignature(target, `it is passed as a value to code that expects the old signature. ${at}`));
}

function callOf(value: ts.Expression): ts.CallExpression | undefined {
  const callee = withParentheses(value);
  const { parent } = callee;
  if (ts.isCallExpression(parent) && parent.expression === callee) return parent;
  const isIndirect = ["call", "apply"].some((method) => receiverOf(parent.parent, method) === callee);
  return isIndirect ? (parent.parent as ts.CallExpression) : undefined;
}

const CALLS_BACK =
  /^(map|flatMap|filter|forEach|find(Last)?(Index)?|some|every|reduce(Right)?|from|then|catch|replace(All)?)$/;

/** Whether the callee neither keeps the argument nor compares it, so that an arrow around it cannot be told apart. */
function onlyCalls(call: ts.CallExpression, argument: ts.Expression, source: Source, depth = 0): boolean {
  const place = call.arguments.indexOf(argument);
  if (place < 0 || call.arguments.some(ts.isSpreadElement)) return false;
  if (pipeAround(argument, source)) return true;
  if (callsBuiltIn(call, source)) {
    const name = calleeName(call) ?? "";
    const passesThis = /^(reduce|then)/.test(name) ? false : place < call.arguments.length - 1;
    return CALLS_BACK.test(name) && !passesThis && place === (/^(from|replace)/.test(name) ? 1 : 0);
  }
  const callee = source.checker.getResolvedSignature(call).declaration?.resolve(source.project);
  // A method may be overridden by one that does keep it.
  if (!callee || !ts.isFunctionLikeDeclaration(callee) || ts.isClassElement(callee) || !callee.body || depth > 3)
    return false;
  const parameter = callee.parameters[place];
  if (!parameter || !ts.isIdentifier(parameter.name) || parameter.dotDotDotToken) return false;
  return [...usesOf(parameter.name.text, callee.body), ...usesOf("arguments", callee.body)].every((use) => {
    const { parent } = use;
    return ts.isCallExpression(parent) && (parent.expression === use || onlyCalls(parent, use, source, depth + 1));
  });
}

/** The arrow takes all that the function does: `map` passes an index, which an optional parameter would have seen. */
function parameterNames(target: NamedFunction, reference: ts.Expression): string[] {
  const { fn, body } = target;
  if (usesOf("arguments", body).length > 0)
    decline(fixedSignature(target, `it reads \`arguments\` and is used as a callback. (${placeOf(reference)})`));
  const taken = namesIn(reference);
  return fn.parameters.map((parameter) => {
    const name = freshName(taken, parameter.name.getText(), "value");
    taken.add(name);
    return parameter.dotDotDotToken ? `...${name}` : name;
  });
}
