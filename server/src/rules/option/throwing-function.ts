import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { readsIn } from "../../analysis/access-path.ts";
import { mayComplete } from "../../analysis/control-flow.ts";
import {
  headerOf,
  namedFunctions,
  resultAnnotation,
  resultType,
  type NamedFunction,
} from "../../analysis/named-functions.ts";
import { collectOwn, isReassigned, spanOf, suspends, within, withoutParentheses } from "../../analysis/syntax.ts";
import { declarationOf, mayBePromise, writableType } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { OptionResult } from "../../plans/option.ts";
import type { Source } from "../../project/workspace.ts";
import { wrapperOf } from "../../targets/recognition.ts";
import { attempt, decline, type Proposal, type Refactoring } from "../rule.ts";
import { companionOf, hasCompanion } from "../signature/companion.ts";
import { optionCompanion, SUFFIX } from "./option-companion.ts";

export const throwingFunction: Refactoring = {
  kind: "refactoring",
  id: "throwing-function",
  finds: "A function that throws and could return an Option",
  title: "Lift into Option, with None for a throw",
  level: "action",
  docs: {
    why: "A `throw` does not show in a signature. An Option does, so no caller can forget it.",
    hoverExample: ["function parse(text: string): number", "function parseOption(text: string): Option<number>"],
    leaveItIf: "callers need to know why it failed",
    manual: `
Offered with the cursor on the signature of a function that returns a value and may throw. An Option cannot hold the
error, so the function keeps its name and its callers still get that error. The Option is a companion's.

If there is one \`throw\`, and its error is built from the parameters, the body moves to the new function and gives None
there. Any other exception still propagates. Otherwise the new function calls the old one, and gives None for whatever
it throws.`,
    example: `
export function parsePort(text: string): number {
  const port = Number(text);
  if (!(port > 0)) throw new RangeError(\`bad port: \${text}\`);
  return port;
}`,
  },
  find: (file) =>
    namedFunctions(file)
      .filter(({ body }) => collectOwn(body, ts.isThrowStatement).length > 0 && ts.isBlock(body))
      .filter(({ body }) => collectOwn(body, ts.isReturnStatement).some(({ expression }) => expression))
      .map((target) => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} can give None where it throws.`,
        plan: (source) => plan(target, source),
      })),
};

function plan(target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const type = resultType(target, source);
  if (
    type.flags & (TypeFlags.Void | TypeFlags.Never) ||
    wrapperOf(type, source) ||
    hasCompanion(target, SUFFIX, source)
  )
    return undefined;
  if (!target.isAsync && type.getProperty("then"))
    decline("It returns a promise without being async, so it can fail in two ways.");
  const isPredicate = target.fn.type && ts.isTypePredicateNode(target.fn.type);
  const payload = (!isPredicate && resultAnnotation(target)?.getText()) || writableType(type, target.fn, source);
  return () => {
    const fallback = (): Proposal => optionCompanion(target, payload, true, source);
    const moved = attempt(() => moveBody(target, payload, source));
    return moved.kind === "ready" ? { ...moved.value, fallback } : fallback();
  };
}

function moveBody(target: NamedFunction, payload: string | undefined, source: Source): Proposal {
  const { fn, body, isAsync } = target;
  const [statement, ...others] = collectOwn(body, ts.isThrowStatement);
  const returned = collectOwn(body, ts.isReturnStatement).map(({ expression }) => expression);
  const isStraight = collectOwn(body, ts.isTryStatement).length === 0 && ts.isBlock(body) && !mayComplete(body);
  if (!statement || others.length > 0 || !isStraight || !returned.every((node) => node !== undefined))
    return decline("It has several ways out.");
  const isOutlived = (node: ts.Expression): boolean => {
    const declaration = ts.isIdentifier(node) ? declarationOf(node, source) : undefined;
    if (!declaration || !within(declaration, fn) || within(declaration, statement)) return true;
    return declaration.parent === fn && !isReassigned(node.getText(), body);
  };
  const isMovable = !suspends(statement) && commentsIn(statement, [statement.expression]).length === 0;
  if (!isMovable || !readsIn(statement).every(({ node }) => isOutlived(node))) decline("Its error needs a local.");

  const results = returned.map((node): OptionResult => {
    const awaits = isAsync && mayBePromise(source.checker.getTypeAtLocation(node));
    const inner = withoutParentheses(node);
    return { kind: "some", node, value: commentsIn(node, [inner]).length === 0 ? inner : node, awaits };
  });
  const { companion, reach } = companionOf(target, SUFFIX, "takes the body", source);
  const signature = { fn, isAsync, payload, companion };
  const exits = [...results, { kind: "throw", statement } as const];
  return {
    plans: [
      { kind: "option", functions: [{ ...signature, source, results: exits, fallsOffTheEnd: false }], callers: [] },
    ],
    reach,
  };
}
