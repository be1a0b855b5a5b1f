// Sorts the results that go nowhere: those that the code plainly means to handle, and those that it only leaves unread.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { linkTaking, type ChainLink } from "../../analysis/chain-links.ts";
import { mayGiveNothing } from "../../analysis/control-flow.ts";
import { hasEffectWhenCalled } from "../../analysis/effects.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { memoized } from "../../analysis/memoized.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { isFunctionValue } from "../../analysis/syntax.ts";
import {
  unreadFailureOf,
  unreadFailureOfResult,
  wrappedIn,
  type UnreadFailure,
} from "../../analysis/unread-failures.ts";
import { functionReturning, type Route } from "../../analysis/value-route.ts";
import { isLazy } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { Followed } from "./lost-values.ts";

export type LostFailure =
  /** A step such as `map` holds it as a success, and the container's own failure is handled or passed on. */
  | { readonly kind: "inside a success"; readonly failure: UnreadFailure; readonly link: ChainLink }
  | { readonly kind: "past a catch"; readonly failure: UnreadFailure }
  | { readonly kind: "unread"; readonly failure: UnreadFailure; readonly route: Route };

/** Two rules ask about each value, and the search may enter several functions. */
export const lostFailureOf = memoized((followed: Followed, source: Source): LostFailure | undefined => {
  const { node, isCallback, wrapper, error, route } = followed;
  if (!error || isLazy(wrapper)) return undefined;
  const mapping = isCallback ? undefined : mapReturningFailure(node, source);
  if (mapping) return { kind: "inside a success", failure: { from: node, isReportedByCallee: false }, link: mapping };
  if (!route || route.container?.part === "error") return undefined;
  const failure = isCallback ? unreadFailureOfResult(node, source) : unreadFailureOf(node, source);
  if (!failure) return undefined;
  const { container, end, passesErrorStep, catchHandler } = route;
  const link = container?.link;
  const isExpected = end.kind === "step" || passesErrorStep;
  if (link && isExpected && holdsFailures(link, source) && !failure.isReportedByCallee)
    return { kind: "inside a success", failure, link };
  if (catchHandler && !hasEffectWhenCalled(catchHandler, source)) return undefined;
  if (catchHandler && !container && !failure.isReportedByCallee) return { kind: "past a catch", failure };
  return end.kind === "void" ? undefined : { kind: "unread", failure, route };
});

/** Whether the step gives a wrapper that has a failure of its own. */
function holdsFailures({ node, owner, homeType }: ChainLink, source: Source): boolean {
  const holder = homeType ?? wrappedIn(source.checker.getTypeAtLocation(node), source)?.wrapper;
  return owner === "library" && !!holder?.layers.some((layer) => layer === "either" || layer === "fiber");
}

/** The `map` whose callback has `return err(…)` beside results that are plain values. No later step can flatten that. */
function mapReturningFailure(node: ts.Expression, source: Source): ChainLink | undefined {
  const fn = functionReturning(node);
  if (!fn || !isFunctionValue(fn) || constructedAt(node, source)?.operation !== "fail") return undefined;
  const link = linkTaking(fn, source);
  if (link?.role?.result !== "held" || link.role.takes.includes("error") || !holdsFailures(link, source))
    return undefined;
  return mayGiveNothing(fn.body) || plainResultsOf(fn, source).length > 0 ? link : undefined;
}

/** The results of a function that are no wrappers. */
export function plainResultsOf(fn: ts.FunctionLikeDeclaration, source: Source): ts.Expression[] {
  return resultsOf(fn)
    .flatMap(branchesOf)
    .filter((result) => {
      const type = source.checker.getTypeAtLocation(result);
      return !(type.flags & (TypeFlags.Any | TypeFlags.Never)) && !wrappedIn(type, source);
    });
}
