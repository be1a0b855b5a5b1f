// Follows a value outwards, to the place where it is thrown away. It stops where the value is stored, returned or
// handed to other code.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { namesOf } from "../libraries/index.ts";
import { isCatcher, type Part } from "../libraries/step-roles.ts";
import type { Source } from "../project/workspace.ts";
import {
  callbackFor,
  ignoresArgument,
  linkAfter,
  chainLinkAt,
  linkTaking,
  placeInPipe,
  type ChainLink,
} from "./chain-links.ts";
import { libraryTypeAt } from "./library-types.ts";
import { calleeName, isFunctionValue, operatorOf, withParentheses } from "./syntax.ts";
import { membersOf } from "./type-facts.ts";

/** What the value was put inside: a wrapper or an array. */
export interface Container {
  readonly part: Part;
  /** The step that put it there. An array literal has none. */
  readonly link: ChainLink | undefined;
}

export interface Route {
  readonly end: RouteEnd;
  /** The first container that it went into. */
  readonly container: Container | undefined;
  /** Something waits for it, if it is a promise. */
  readonly isAwaited: boolean;
  /** A step on the way handles the container's failure, or passes it on with `yield*`. */
  readonly passesErrorStep: boolean;
  /** The handler of a `.catch` on the way. */
  readonly catchHandler: ts.Expression | undefined;
}

export type RouteEnd =
  | { readonly kind: "statement" | "void" }
  /** The next step takes no notice of it. */
  | { readonly kind: "step"; readonly link: ChainLink }
  /** It is the result of a function whose caller takes none. */
  | { readonly kind: "callback"; readonly callback: ts.Expression };

/** Where the value of an expression is thrown away, if it is. */
export function routeOf(value: ts.Expression, source: Source): Route | undefined {
  const follower = new Follower(source);
  return follower.routeTo(follower.fromValue(value));
}

/** The same for what a function gives when it is called by the code that it is handed to. */
export function routeOfResult(callback: ts.Expression, source: Source): Route | undefined {
  const follower = new Follower(source);
  return follower.routeTo(follower.fromCallback(callback));
}

const HOLDS_ITS_ARGUMENT = namesOf("succeed");
const COMBINES_PROMISES = /^(all|allSettled|race|any|resolve)$/;

/** Whether a function of this name may put its argument in a wrapper or a promise. */
export function mayHoldArgument(name: string): boolean {
  return HOLDS_ITS_ARGUMENT.has(name) || COMBINES_PROMISES.test(name) || isCatcher(name);
}

/** `ready && save()`, `cached ?? load()` and their like. */
export function mayGiveRightSide(node: ts.BinaryExpression): boolean {
  return /^(&&|\|\||\?\?|,)$/.test(operatorOf(node) ?? "");
}

/** Whether the parent's value is, or may be, that of the node. */
function isPassedUp(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) return parent.right === node && mayGiveRightSide(parent);
  return ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isSatisfiesExpression(parent);
}

/** The function that gives the node's value as its result. */
export function functionReturning(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  if (isPassedUp(node)) return functionReturning(node.parent);
  const isResult = ts.isReturnStatement(node.parent) || (ts.isArrowFunction(node.parent) && node.parent.body === node);
  return isResult ? ts.findAncestor(node.parent, ts.isFunctionLikeDeclaration) : undefined;
}

class Follower {
  private readonly source: Source;
  /** The containers that the value is in now, the outermost last. A promise is none, since `await` may come anywhere. */
  private readonly inside: Container[] = [];
  private container: Container | undefined;
  private isAwaited = false;
  private passesErrorStep = false;
  private catchHandler: ts.Expression | undefined;

  constructor(source: Source) {
    this.source = source;
  }

  routeTo(end: RouteEnd | undefined): Route | undefined {
    const { container, isAwaited, passesErrorStep, catchHandler } = this;
    return end && { end, container, isAwaited, passesErrorStep, catchHandler };
  }

  fromValue(node: ts.Node): RouteEnd | undefined {
    const { parent } = node;
    if (isPassedUp(node)) return this.fromValue(parent);
    if (ts.isExpressionStatement(parent)) return { kind: "statement" };
    if (ts.isVoidExpression(parent)) return { kind: "void" };
    if (ts.isAwaitExpression(parent)) {
      this.isAwaited = true;
      return this.fromValue(parent);
    }
    if (ts.isYieldExpression(parent)) {
      if (!parent.asteriskToken || this.inside.pop()?.part !== "value") return undefined;
      this.passesErrorStep = true;
      return this.fromValue(parent);
    }
    if (ts.isArrayLiteralExpression(parent)) return this.into({ part: "value", link: undefined }, parent);
    if (ts.isSpreadElement(parent))
      return ts.isArrayLiteralExpression(parent.parent) ? this.fromValue(parent.parent) : undefined;
    const fn = functionReturning(node);
    if (fn) return isFunctionValue(fn) && !fn.asteriskToken ? this.fromCallback(fn) : undefined;
    return this.throughCall(node);
  }

  fromCallback(callback: ts.Expression): RouteEnd | undefined {
    const { source } = this;
    const whole = withParentheses(callback) as ts.Expression;
    const { parent } = whole;
    if (ts.isCallExpression(parent) && parent.expression === whole) return this.fromValue(parent);
    // As a stage, it gives the pipe's next value.
    if (placeInPipe(whole, source)) return this.inside.length > 0 ? this.throughCall(whole) : undefined;
    const link = linkTaking(whole, source);
    if (link?.owner === "language" && /^(then|catch)$/.test(link.name)) return this.fromValue(link.node);
    // The browser's timers are declared to take any function.
    if (link?.owner === "language" && /^set(Timeout|Interval)$/.test(link.name)) return { kind: "callback", callback };
    if (link?.owner === "library" && isCatcher(link.name))
      return link.args[0] === whole ? this.intoCatcher(link) : undefined;
    const part = link?.role?.takes.find((one) => callbackFor(link, one, source) === whole);
    if (!link?.role || !part || link.role.result === "returned")
      return takesNoResult(whole, source) ? { kind: "callback", callback } : undefined;
    const { result, keepsInput, takes } = link.role;
    // Both callbacks of a task's `match` give its new value.
    const isValue = takes.length > 1 && link.name.startsWith("match");
    if (result === "held") return this.into({ part: isValue ? "value" : part, link }, link.node);
    if (result === "ignored" || this.inside.length === 0) return undefined;
    return keepsInput ? { kind: "step", link } : this.fromValue(link.node);
  }

  private into(container: Container, holder: ts.Node): RouteEnd | undefined {
    this.container ??= container;
    this.inside.push(container);
    return this.fromValue(holder);
  }

  /** `fromThrowable(f)` and `tryCatchK(f)` give a function. Unless that is called at once, it is handed on. */
  private intoCatcher(link: ChainLink): RouteEnd | undefined {
    return libraryTypeAt(link.node, this.source) ? this.into({ part: "value", link }, link.node) : undefined;
  }

  private throughCall(node: ts.Node): RouteEnd | undefined {
    const { source, inside } = this;
    const { parent } = node;
    if (ts.isCallExpression(parent) && parent.expression === node)
      return inside.length > 0 ? this.fromValue(parent) : undefined;
    const place = placeInPipe(node, source);
    if (place && !place.after)
      return calleeName(place.pipe) === "flow" ? this.fromCallback(place.pipe) : this.fromValue(place.pipe);
    const next = linkAfter(node, source);
    if (next) return next.owner === "language" && !next.role ? this.throughPromise(next) : this.throughStep(next);
    if (!ts.isCallExpression(parent) || parent.arguments[0] !== node || !mayHoldArgument(calleeName(parent) ?? ""))
      return undefined;
    const link = chainLinkAt(parent, source);
    if (link.owner === "language") return this.fromValue(parent);
    // A task that is handed to `tryCatch` is a function, and is run by it.
    const isRunByIt = isCatcher(link.name) && source.checker.getTypeAtLocation(node).getCallSignatures().length > 0;
    return link.owner === "library" && !isRunByIt ? this.into({ part: "value", link }, parent) : undefined;
  }

  private throughPromise(link: ChainLink): RouteEnd | undefined {
    const [callback] = link.args;
    if (!callback || !/^(then|catch|finally)$/.test(link.name)) return undefined;
    if (link.name === "then") return ignoresArgument(callback, this.source) ? { kind: "step", link } : undefined;
    if (link.name === "catch") this.catchHandler ??= callback;
    return this.fromValue(link.node);
  }

  private throughStep(link: ChainLink): RouteEnd | undefined {
    const { role, name, owner } = link;
    const part = this.inside.at(-1)?.part;
    // A step on the value itself gives a new one, which has a route of its own.
    if (!part) return undefined;
    if (!role) return owner === "library" && name === "run" ? this.fromValue(link.node) : undefined;
    this.passesErrorStep ||= role.takes.includes("error");
    if (!role.takes.includes(part)) return role.result === "returned" ? undefined : this.fromValue(link.node);
    const callback = callbackFor(link, part, this.source);
    const isReplaced = role.result === "ignored" && !role.keepsInput;
    if (!isReplaced && !(callback && ignoresArgument(callback, this.source))) return undefined;
    return role.keepsInput ? this.fromValue(link.node) : { kind: "step", link };
  }
}

/** Whether the place where the function stands wants one that gives `void`, as `forEach` and `onClick` do. */
function takesNoResult(callback: ts.Expression, { checker }: Source): boolean {
  const wanted = checker.getContextualType(callback);
  const signatures = (wanted ? membersOf(wanted) : []).flatMap((member) => member.getCallSignatures());
  return signatures.length > 0 && signatures.every((signature) => signature.getReturnType().flags & TypeFlags.Void);
}
