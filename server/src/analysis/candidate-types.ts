// The warnings ask for the types of very many expressions, and nearly none is a library's.
import * as ts from "typescript/ast";
import { TypeFlags, type Checker, type Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { memoized } from "./memoized.ts";
import { membersOf } from "./type-facts.ts";

/** After a keystroke only a few sites are asked about, and asking about all may check the whole file. */
const ASKED_ALONE = 12;
const askedOf = memoized((_checker: Checker) => ({ count: 0 }));

/** The types of a file's candidates, by index. It may give `undefined` in place of a primitive. */
export function candidateTypes(nodes: readonly ts.Node[]): (index: number, source: Source) => Type | undefined {
  const known = new WeakMap<Checker, ReadonlyMap<ts.Node, Type | undefined>>();
  return (index, { checker }) => {
    const node = nodes[index];
    if (!node) return undefined;
    if (askedOf(checker).count++ < ASKED_ALONE) return checker.getTypeAtLocation(node);
    const types = known.get(checker) ?? typesOf(nodes, checker);
    known.set(checker, types);
    return types.get(node);
  };
}

function typesOf(nodes: readonly ts.Node[], checker: Checker): Map<ts.Node, Type | undefined> {
  const chains = nodes.map(chainOf);
  const types = checker.getTypeAtLocation(nodes.map((node, index) => chains[index]?.head ?? node));
  const found = new Map(nodes.flatMap((node, index) => (chains[index] ? [] : [[node, types[index]] as const])));
  const open = nodes.filter((_, index) => {
    const [chain, head] = [chains[index], types[index]];
    return chain && head && !endsInPrimitive(head, chain.steps, checker);
  });
  const rest = open.length > 0 ? checker.getTypeAtLocation(open) : [];
  for (const [index, node] of open.entries()) found.set(node, rest[index]);
  return found;
}

/** A member's name, or `CALL`. */
type Step = string;
const CALL = "()";

/** `expect(total).not.toBe(3)`: a call of a plain name, and members of what that gives. */
function chainOf(whole: ts.Node): { head: ts.Node; steps: Step[] } | undefined {
  const steps: Step[] = [];
  let head = whole;
  while (ts.isCallExpression(head) || ts.isPropertyAccessExpression(head)) {
    steps.unshift(ts.isCallExpression(head) ? CALL : head.name.text);
    head = head.expression;
  }
  return ts.isIdentifier(head) && steps[0] === CALL && steps.length > 2 ? { head, steps } : undefined;
}

const stepsFrom = memoized((_type: Type) => new Map<Step, readonly Type[]>());

/**
 * Whether the declarations alone show that, whatever the arguments are. Checking the arguments of assertions would be
 * most of the work in a project with tests.
 */
function endsInPrimitive(type: Type, [step, ...rest]: readonly Step[], checker: Checker): boolean {
  if (step === undefined) return membersOf(type).every(({ flags }) => flags & TypeFlags.Primitive);
  const next = stepsFrom(type).get(step) ?? typesAfter(type, step, checker);
  stepsFrom(type).set(step, next);
  return next.length > 0 && next.every((one) => endsInPrimitive(one, rest, checker));
}

/** There are none if they depend on a type argument. */
function typesAfter(type: Type, step: Step, checker: Checker): Type[] {
  const parts = type.isIntersectionType() ? type.getTypes() : [type];
  if (!parts.every((part) => part.isObjectType())) return [];
  if (step === CALL) return type.getCallSignatures().map((signature) => signature.getReturnType());
  const member = checker.getTypeOfPropertyOfType(type, step);
  return member ? [member] : [];
}
