// Whether a result may hold a failure that no step on its way has looked at.
import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { isLazy, type LibraryType } from "../libraries/library.ts";
import { isCatcher } from "../libraries/step-roles.ts";
import type { Source } from "../project/workspace.ts";
import { callbackFor, chainLinkAt, ignoresArgument, partsOfPipe, type ChainLink } from "./chain-links.ts";
import { hasEffect, hasEffectWhenCalled } from "./effects.ts";
import { functionBehind, givenBackBy } from "./implementations.ts";
import { branchesOf, resultsOf } from "./lambdas.ts";
import { contentsOf, libraryTypeOf } from "./library-types.ts";
import { siblingsOf } from "./scopes.ts";
import { constructedAt, functionAt } from "./steps.ts";
import { bare, isFunctionValue } from "./syntax.ts";
import { declarationOf, membersOf } from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

/** A wrapper among the things that a value may be, or that its promise may give. */
export interface Wrapped {
  readonly wrapper: LibraryType;
  /** It is a plain promise of the wrapper. */
  readonly isInPromise: boolean;
  /** The type of its failure, if it can have one. */
  readonly error: Type | undefined;
}

export function wrappedIn(type: Type, source: Source): Wrapped | undefined {
  const found = membersOf(type).flatMap((own) => {
    const isInPromise = own.isObjectType() && own.getSymbol()?.name === "Promise";
    return membersOf((isInPromise && source.checker.getAwaitedType(own)) || own).flatMap((member) => {
      const wrapper = libraryTypeOf(member, source);
      return wrapper ? [{ wrapper, isInPromise, error: errorOf(member, wrapper, source) }] : [];
    });
  });
  return found.find(({ error }) => error) ?? found[0];
}

function errorOf(type: Type, wrapper: LibraryType, source: Source): Type | undefined {
  if (!wrapper.layers.includes("either")) return undefined;
  // The environment and the state come first.
  const place = wrapper.layers.filter((layer) => layer === "reader" || layer === "state").length;
  const error = contentsOf(type, wrapper, source)[place];
  // A failure of type `void` has nothing to tell: it only says that there was nothing to do.
  return error && !(error.flags & (TypeFlags.Never | TypeFlags.Void)) ? error : undefined;
}

export interface UnreadFailure {
  /** The call that may fail, or the function that a step is given. */
  readonly from: ts.Expression;
  /** The function that is called reports the failure itself, before it returns it. */
  readonly isReportedByCallee: boolean;
  /** The error step that only turns it into another error. */
  readonly convertedBy?: ChainLink;
  /** The error step that comes too early to see it. */
  readonly after?: ChainLink;
}

export function unreadFailureOf(value: ts.Expression, source: Source): UnreadFailure | undefined {
  return unreadOnly(new FailureSearch(source, 0).inValue(value));
}

/** The same for what a function gives. */
export function unreadFailureOfResult(fn: ts.Expression, source: Source): UnreadFailure | undefined {
  return unreadOnly(new FailureSearch(source, 0).inCallback(fn));
}

/** It is `undefined` if there can be no failure. */
type Outcome = UnreadFailure | "read" | undefined;

function unreadOnly(outcome: Outcome): UnreadFailure | undefined {
  return outcome === "read" ? undefined : outcome;
}

function worstOf(outcomes: readonly Outcome[]): Outcome {
  const failures = outcomes.flatMap((one) => unreadOnly(one) ?? []);
  return failures.find((one) => !one.isReportedByCallee) ?? failures[0] ?? outcomes.find((one) => one);
}

const MAX_CALLS_DEEP = 4;

class FailureSearch {
  private readonly source: Source;
  /** How many of the project's functions the search has entered. */
  private readonly depth: number;

  constructor(source: Source, depth: number) {
    this.source = source;
    this.depth = depth;
  }

  inValue(expression: ts.Expression): Outcome {
    return worstOf(branchesOf(bare(expression)).map((node) => this.inBranch(bare(node))));
  }

  inCallback(callback: ts.Expression): Outcome {
    const fn = bare(callback);
    if (isFunctionValue(fn) && !fn.asteriskToken) return worstOf(resultsOf(fn).map((one) => this.inValue(one)));
    if (libraryTypeOf(this.typeAt(fn), this.source)) return this.inValue(fn);
    const results = this.typeAt(fn).getCallSignatures();
    if (!results.some((signature) => wrappedIn(signature.getReturnType(), this.source)?.error)) return undefined;
    if (functionAt(fn, this.source)?.operation === "succeed") return undefined;
    return this.inFunction(functionBehind(fn, this.source), fn);
  }

  private typeAt(node: ts.Node): Type {
    return this.source.checker.getTypeAtLocation(node);
  }

  private inBranch(node: ts.Expression): Outcome {
    const { source } = this;
    if (ts.isAwaitExpression(node)) return this.inValue(node.expression);
    if (ts.isArrayLiteralExpression(node)) return worstOf(node.elements.map((one) => this.inValue(one)));
    if (followsReport(node, source)) return "read";
    const type = this.typeAt(node);
    const wrapped = wrappedIn(type.getNumberIndexType() ?? type, source);
    // What the checker cannot tell may fail, if a function returns it as its result.
    if (!wrapped?.error) return this.depth > 0 && type.flags & TypeFlags.Any ? unread(node) : undefined;
    if (!ts.isCallExpression(node)) return this.inStored(node, wrapped.wrapper);
    const last = partsOfPipe(node, source)?.at(-1);
    if (last) return this.inPart(last, node);
    const callee = bare(node.expression);
    const runs = libraryTypeOf(this.typeAt(callee), source);
    if (runs && isLazy(runs)) return this.inValue(callee);
    return this.inLink(chainLinkAt(node, source));
  }

  /** Whoever stored a result may look at it elsewhere. A stored task fails anew each time that it is run. */
  private inStored(reference: ts.Expression, wrapper: LibraryType): Outcome {
    if (!isLazy(wrapper) && this.depth === 0) return "read";
    const value = fixedValueOf(declarationOf(reference, this.source), this.source);
    if (!value || this.depth >= MAX_CALLS_DEEP) return unread(reference);
    const outcome = new FailureSearch(this.source, this.depth + 1).inValue(value);
    return typeof outcome === "object" ? { from: reference, isReportedByCallee: outcome.isReportedByCallee } : outcome;
  }

  private inPart(part: ts.Expression, pipe: ts.Node): Outcome {
    const isHead = partsOfPipe(pipe, this.source)?.[0] === part;
    return isHead ? this.inValue(part) : this.inStage(chainLinkAt(part, this.source));
  }

  private inInput({ node, input }: ChainLink): Outcome {
    if (!input) return undefined;
    return input.parent === node.parent ? this.inPart(input, node.parent) : this.inValue(input);
  }

  private inStage(link: ChainLink): Outcome {
    if (link.owner === "library") return this.inLink(link);
    const [signature] = this.source.checker.getContextualType(link.node)?.getCallSignatures() ?? [];
    const [parameter] = signature?.getParameters() ?? [];
    const isGivenResult = parameter && wrappedIn(this.source.checker.getTypeOfSymbol(parameter), this.source)?.error;
    return isGivenResult ? this.handedOver(link.node) : this.inCallback(link.node);
  }

  /** The project's own code is given the result, and may look at it. */
  private handedOver(to: ts.Expression): Outcome {
    return this.depth > 0 ? unread(to) : "read";
  }

  private inLink(link: ChainLink): Outcome {
    const { node, name, owner, role, args } = link;
    const { source } = this;
    if (owner === "language") return name === "map" && args[0] ? this.inCallback(args[0]) : this.handedOver(node);
    if (owner === "other") return this.inOwnCall(node as ts.CallExpression);
    const made = constructedAt(node, source)?.operation;
    if (made === "succeed") return undefined;
    if (made === "fail") return unread(node);
    if (isCatcher(name)) return this.inCatcher(link, node);
    const inArguments = (): Outcome[] =>
      args.map((one) => (this.isCallback(one) ? this.inCallback(one) : this.inValue(one)));
    if (!role) {
      const known = worstOf([...inArguments(), this.inInput(link)]);
      return known ?? (name === "run" ? undefined : unread(node));
    }
    const onError = callbackFor(link, "error", source);
    if (role.result === "returned") return worstOf(inArguments()) ?? "read";
    if (onError && (role.keepsInput || this.dealsWithError(onError))) return "read";
    if (onError && role.result === "joined") return this.inCallback(onError) ?? "read";
    const earlier = this.inInput(link);
    if (onError) return typeof earlier === "object" ? { ...earlier, convertedBy: link } : earlier;
    if (role.result !== "joined") return earlier;
    const own = worstOf(inArguments());
    const after = typeof own === "object" ? errorStepBefore(link, source) : undefined;
    return worstOf([typeof own === "object" && after ? { ...own, after } : own, earlier]);
  }

  /** With no handler and no later step, `fromThrowable(save)()` is a way to write an empty `catch`. */
  private inCatcher({ args: [, handler] }: ChainLink, call: ts.Expression): Outcome {
    const isDealtWith = handler ? this.dealsWithError(handler) : ts.isExpressionStatement(call.parent);
    return isDealtWith ? "read" : unread(call);
  }

  private isCallback(argument: ts.Expression): boolean {
    const type = this.typeAt(argument);
    return !libraryTypeOf(type, this.source) && type.getCallSignatures().length > 0;
  }

  /** It reports the error, or is `() => undefined` and so says that the error does not matter. */
  private dealsWithError(handler: ts.Expression): boolean {
    const signatures = this.typeAt(handler).getCallSignatures();
    if (signatures.length === 0) return true;
    const givesNothing = signatures.every(
      (signature) => signature.getReturnType().flags & (TypeFlags.Void | TypeFlags.Undefined | TypeFlags.Null),
    );
    return (givesNothing && ignoresArgument(handler, this.source)) || hasEffectWhenCalled(handler, this.source);
  }

  private inOwnCall(call: ts.CallExpression): Outcome {
    const { source } = this;
    if (call.arguments.some((one) => wrappedIn(this.typeAt(one), source)?.error)) return this.handedOver(call);
    const givenBack = givenBackBy(call, source);
    if (givenBack) return worstOf(givenBack.map((one) => this.inValue(one)));
    const callee = bare(call.expression);
    // `const parse = Result.fromThrowable(JSON.parse, report)`.
    const value = fixedValueOf(declarationOf(callee, source), source);
    const made = value && ts.isCallExpression(value) ? chainLinkAt(value, source) : undefined;
    if (made?.owner === "library" && isCatcher(made.name)) return this.inCatcher(made, call);
    const declared = source.checker.getResolvedSignature(call).declaration?.resolve(source.project);
    const hasBody = declared && ts.isFunctionLikeDeclaration(declared) && declared.body;
    return this.inFunction(functionBehind(callee, source) ?? (hasBody ? declared : undefined), call);
  }

  private inFunction(fn: ts.FunctionLikeDeclaration | undefined, from: ts.Expression): Outcome {
    if (!fn || this.depth >= MAX_CALLS_DEEP) return unread(from);
    const inner = new FailureSearch(this.source, this.depth + 1);
    const outcome = worstOf(resultsOf(fn).map((one) => inner.inValue(one)));
    return outcome && { from, isReportedByCallee: outcome === "read" || outcome.isReportedByCallee };
  }
}

function unread(from: ts.Expression): UnreadFailure {
  return { from, isReportedByCallee: false };
}

function errorStepBefore({ input }: ChainLink, source: Source): ChainLink | undefined {
  const earlier = input && ts.isCallExpression(input) ? chainLinkAt(input, source) : undefined;
  return !earlier?.role || earlier.role.takes.includes("error")
    ? earlier?.role && earlier
    : errorStepBefore(earlier, source);
}

/** Whether a failure is returned after a call that may report it: `{ log(error); return err(error); }`. */
function followsReport(result: ts.Expression, source: Source): boolean {
  const statement = ts.findAncestor(result, (node) => ts.isStatement(node) || ts.isFunctionLikeDeclaration(node));
  if (!statement || !ts.isReturnStatement(statement)) return false;
  const isCallOfItsOwn = (one: ts.Statement): boolean =>
    one.end <= statement.pos && ts.isExpressionStatement(one) && hasEffect(one, source);
  const isMade = constructedAt(result, source)?.operation === "fail";
  const isInBranch = ts.isIfStatement(statement.parent.parent) && !ts.isCallExpression(result);
  return (isMade || isInBranch) && !!siblingsOf(statement)?.some(isCallOfItsOwn);
}
