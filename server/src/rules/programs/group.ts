import * as ts from "typescript/ast";
import { namedFunctions, type NamedFunction } from "../../analysis/named-functions.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { codeOf, collectOwn, isReassigned, usesOf } from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { keyOf } from "../../edits/rewrites.ts";
import type { Source } from "../../project/workspace.ts";
import type { Reach } from "../reach.ts";
import { attempt, decline } from "../rule.ts";
import { findCalls, type Calls } from "../signature/calls.ts";
import type { Pair } from "./pairs.ts";

/** A function that is about to give a program. */
export interface Member {
  readonly target: NamedFunction;
  /** The environment or the state, which `run` will supply. */
  readonly parameter?: ts.ParameterDeclaration;
  /** The type of the environment, the state or a log entry, as source text. */
  readonly side: string;
  /** The type of what it gives, if its result is written. */
  readonly value: string | undefined;
  readonly pair?: Pair | undefined;
}

/** Functions of one file that are converted together, since they call one another. */
export interface Group {
  readonly members: ReadonlyMap<Member, Calls>;
  readonly reach: Reach;
  calleeOf(call: ts.Node): Member | undefined;
}

/** A method's `this` does not reach into a generator, and an async function is no Reader, State or Writer. */
export function freeFunctions(file: ts.SourceFile): NamedFunction[] {
  return namedFunctions(file).filter(
    ({ declaration, isAsync }) =>
      !isAsync && (ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration)),
  );
}

/** The calls by name that the function makes itself, and so could make with `yield*`. */
export function ownCalls({ body }: NamedFunction): ts.CallExpression[] {
  const isInClass = (call: ts.Node): boolean =>
    !!ts.findAncestor(call, (above) => (above === body ? "quit" : ts.isClassLikeDeclaration(above)));
  return collectOwn(body, ts.isCallExpression).filter(
    (call) => ts.isIdentifier(call.expression) && !ts.isOptionalChain(call) && !isInClass(call),
  );
}

export function argumentFor({ target, parameter }: Member, call: ts.CallExpression): ts.Expression | undefined {
  return parameter && call.arguments[target.fn.parameters.indexOf(parameter)];
}

const MAX_MEMBERS = 25;

export interface Membership {
  /** The ways in which a function could take part. */
  readonly readingsOf: (target: NamedFunction) => readonly Member[];
  readonly joins?: (caller: Member, call: ts.CallExpression, callee: Member) => boolean;
  /** Declines a function that cannot be converted. Unless it is the first, it stays as it is. */
  readonly check: (member: Member, calls: Calls) => void;
}

export function groupAround(start: Member, { readingsOf, joins, check }: Membership, source: Source): Group {
  const admit = (member: Member): Calls => {
    assertBodyCanWait(member);
    const calls = findCalls(member.target, source);
    check(member, calls);
    return calls;
  };
  const members = new Map([[start, admit(start)]]);
  const tried = new Set([start.target]);
  const functions = freeFunctions(source.file).map((target) => ({ target, calls: ownCalls(target) }));
  const callsOf = (caller: NamedFunction, { name, declaration }: NamedFunction): ts.CallExpression[] =>
    (functions.find(({ target }) => target === caller)?.calls ?? []).filter(
      ({ expression }) =>
        expression.getText() === name.text && declarationOf(expression, source)?.pos === declaration.pos,
    );
  const isLinked = (caller: Member, callee: Member): boolean =>
    callsOf(caller.target, callee.target).some((call) => joins?.(caller, call, callee) ?? true);
  for (const member of members.keys()) {
    for (const { target } of functions) {
      const isNear = callsOf(member.target, target).length + callsOf(target, member.target).length > 0;
      if (tried.has(target) || !isNear || members.size >= MAX_MEMBERS) continue;
      const other = readingsOf(target).find(
        (reading) => reading.side === start.side && (isLinked(member, reading) || isLinked(reading, member)),
      );
      if (!other) continue;
      tried.add(target);
      const admitted = attempt(() => admit(other));
      if (admitted.kind === "ready") members.set(other, admitted.value);
    }
  }
  const callees = new Map(
    [...members].flatMap(([member, { calls }]) => calls.map(({ call }) => [keyOf(call), member] as const)),
  );
  return {
    members,
    // An inferred result may come out a little different, and flow on from the callers.
    reach: [...members.keys()].some(({ target }) => !target.fn.type)
      ? "project"
      : [...members.values()].flatMap(({ reach }) => (typeof reach === "string" ? [] : reach)),
    calleeOf: (call) => callees.get(keyOf(call)),
  };
}

/** The body moves into a program, which may be run more than once. */
function assertBodyCanWait({ target: { fn, body, name }, parameter }: Member): void {
  if (functionBoundIn(body).length > 0)
    decline(`${codeOf(name)} uses \`this\` or \`arguments\`, which a generator would not share.`);
  const others = fn.parameters.filter((one) => one !== parameter);
  const changed = others.flatMap((one) => boundNames(one.name)).find(({ text }) => isReassigned(text, body));
  if (changed)
    decline(
      `${codeOf(name)} gives ${codeOf(changed)} a new value, which a second run of the program would start from.`,
    );
  const isShared = boundNames(parameter?.name).some(({ text }) => others.some((one) => usesOf(text, one).length > 0));
  if (isShared) decline(`Another parameter of ${codeOf(name)} is computed from the one that would be removed.`);
  const parts = [parameter, fn.type].filter((part) => part !== undefined);
  if (parts.some((part) => commentsIn(part).length > 0))
    decline(`A comment inside the signature of ${codeOf(name)} would be lost.`);
}

export function isRequired({ questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean {
  return !questionToken && !initializer && !dotDotDotToken;
}
