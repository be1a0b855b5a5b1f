// The tasks and results of a file that go nowhere. Three rules report them, and share this search.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { discardableIn, passesThrough, type Discardable } from "../../analysis/discarded.ts";
import { memoized } from "../../analysis/memoized.ts";
import { pipeParts } from "../../analysis/steps.ts";
import { bare, brief, codeOf, spanOf, withParentheses } from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { wrappedIn, type Wrapped } from "../../analysis/unread-failures.ts";
import { routeOf, routeOfResult, type Route, type RouteEnd } from "../../analysis/value-route.ts";
import type { Source } from "../../project/workspace.ts";
import type { Site } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";

export interface Followed extends Discardable, Wrapped {
  /** The node with the `await` before it, if there is one. */
  readonly whole: ts.Expression;
  /** Set if it is thrown away. */
  readonly route: Route | undefined;
}

const searchOf = memoized((file: ts.SourceFile) => {
  const candidates = discardableIn(file);
  return { candidates, typeOf: candidateTypes(candidates.map(({ node }) => node)) };
});

const knownTo = memoized((_source: Source) => new Map<Discardable, Followed | undefined>());

export function followedSites(
  file: ts.SourceFile,
  general: string,
  diagnose: (followed: Followed, source: Source) => Diagnosis | undefined,
): Site[] {
  const { candidates, typeOf } = searchOf(file);
  return candidates.map((candidate, index) => {
    const span = spanOf(wholeOf(candidate));
    return typedSite(general, span, span, (source) => {
      const known = knownTo(source);
      if (!known.has(candidate)) known.set(candidate, follow(candidate, typeOf(index, source), source));
      const followed = known.get(candidate);
      return followed && diagnose(followed, source);
    });
  });
}

function wholeOf({ node }: Discardable): ts.Expression {
  const { parent } = withParentheses(node);
  return ts.isAwaitExpression(parent) ? parent : node;
}

function follow(candidate: Discardable, own: Type | undefined, source: Source): Followed | undefined {
  const { node, isCallback } = candidate;
  const signatures = own && isCallback ? membersOf(own).flatMap((member) => member.getCallSignatures()) : [];
  // Which overload or type argument holds is not known before the call.
  const type = isCallback ? (signatures.length === 1 ? signatures[0]?.getReturnType() : undefined) : own;
  const wrapped = type && wrappedIn(type, source);
  if (!wrapped) return undefined;
  const route = isCallback ? routeOfResult(node, source) : routeOf(node, source);
  if (route && !isCallback && ts.isCallExpression(node) && passesThrough(node, source)) return undefined;
  return { ...candidate, ...wrapped, whole: wholeOf(candidate), route };
}

/** Whether a statement drops just this value, with nothing around it. */
export function isDroppedAsItIs({ route, isCallback }: Followed): boolean {
  return !isCallback && !route?.container && !route?.catchHandler && route?.end.kind !== "step";
}

/** The function or variable that a chain starts with, in backticks: `save` for `pipe(save(id), …)()`. */
export function nameOfStart(expression: ts.Expression): string {
  const startOf = (node: ts.Expression): ts.Expression => {
    const inner = bare(ts.isAwaitExpression(node) ? node.expression : node);
    if (!ts.isCallExpression(inner)) return inner === node ? node : startOf(inner);
    const callee = bare(inner.expression);
    const receiver = ts.isPropertyAccessExpression(callee) ? bare(callee.expression) : callee;
    return startOf(pipeParts(inner)?.head ?? (ts.isCallExpression(receiver) ? receiver : callee));
  };
  const start = startOf(expression);
  const name = ts.isPropertyAccessExpression(start) && /\s|.{41}/.test(start.getText()) ? start.name : start;
  return `\`${ts.isMemberName(name) ? name.text : brief(name)}\``;
}

/** Who throws the value away, as the subject of a sentence. */
export function nameOfEnd(end: RouteEnd): string | undefined {
  if (end.kind === "step") return `the \`${end.link.name}\` after it`;
  if (end.kind !== "callback") return undefined;
  const { parent } = withParentheses(end.callback);
  const holder = ts.isJsxExpression(parent) ? parent.parent : parent;
  if (ts.isJsxAttribute(holder) || ts.isPropertyAssignment(holder)) return `the caller of \`${holder.name.getText()}\``;
  if (!ts.isCallOrNewExpression(holder)) return "the caller of this function";
  const callee = bare(holder.expression);
  return codeOf(ts.isPropertyAccessExpression(callee) ? callee.name : callee);
}
