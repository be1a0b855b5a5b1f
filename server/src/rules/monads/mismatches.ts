import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { collectOwn, suspends, withoutParentheses } from "../../analysis/syntax.ts";
import { removeImportsLeftUnused } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { isTight } from "../../edits/operands.ts";
import { arrowHead, quoted, styleOf } from "../../edits/style.ts";
import type { RuntimeCodePlan } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import { liftOf, liftPrinter, type Lift } from "../../targets/bundled/lifts.ts";
import { contentsAt, monadOf, takesStep, withArticle, type Block } from "../../targets/bundled/monad-reading.ts";
import { asyncSpan } from "../functions/currying/head.ts";
import { decline } from "../rule.ts";

/** A value that must be of the type around it, and the type that it is. */
export interface Part {
  readonly node: ts.Expression;
  readonly monad: string;
  /** The type inside it, if it is a promise. */
  readonly held?: string | undefined;
  /** The node is a function that gives the value. */
  readonly isCallback?: boolean;
}

/** A promise is no type of the runtime, but it is mixed with them just as often. */
export function partOf(node: ts.Expression, type: Type | undefined, source: Source): Part | undefined {
  const promised = type?.getSymbol()?.name === "Promise" ? source.checker.getAwaitedType(type) : undefined;
  if (promised) return { node, monad: "Promise", held: monadOf(promised, source) };
  const monad = type && monadOf(type, source);
  return monad ? { node, monad } : undefined;
}

export function yieldsOf({ generator }: Block): ts.YieldExpression[] {
  return collectOwn(generator.body, ts.isYieldExpression);
}

export function partsOf(nodes: readonly ts.Expression[], source: Source): Part[] {
  const types = nodes.length > 0 ? source.checker.getTypeAtLocation(nodes) : [];
  return nodes.flatMap((node, index) => partOf(node, types[index], source) ?? []);
}

export function holdsAll(host: string, parts: readonly Part[], inBlock: boolean): boolean {
  return parts.every(({ monad }) => monad === host || (inBlock && takesStep(host, monad)) || liftOf(monad, host));
}

export interface Mending {
  readonly host: string;
  readonly parts: readonly Part[];
  /** With the type that it has now. Its steps that lack a `*` get one. */
  readonly block?: Block & { readonly monad: string };
}

/**
 * Lifts every part at once. The compiler reports a block's faults as one error, so mending only some would look like
 * a new one.
 */
export function mendingPlans({ host, parts, block }: Mending, source: Source): RuntimeCodePlan[] {
  const lifted = parts.flatMap((part) => {
    const fits = part.monad === host || (block && takesStep(host, part.monad));
    const lift = fits ? undefined : liftOf(part.monad, host, part.held);
    return lift ? [{ ...part, lift }] : [];
  });
  for (const { node, lift } of lifted) assertCanMove(node, lift);
  const style = styleOf(source.file);
  const planWith = (errorOf: (text: string) => string): RuntimeCodePlan => ({
    kind: "runtime code",
    write(draft, names) {
      const widens = block && block.monad !== host;
      const lifts = lifted.map(({ lift }) => lift);
      const { local, around } = liftPrinter(lifts, widens ? [host] : [], names);
      for (const { node, lift, isCallback } of lifted.toSorted((a, b) => a.node.getWidth() - b.node.getWidth())) {
        const error = errorOf(quoted(absenceOf(node), style));
        const [before, after] = around(lift, error, isCallback ? undefined : node);
        if (isCallback) liftResult(draft, node, before, after);
        else draft.wrap(node, before, after);
      }
      for (const step of block ? yieldsOf(block) : [])
        if (!step.asteriskToken && step.expression) draft.close(source.file, step.getStart() + "yield".length, "*");
      if (!widens) return;
      draft.replace(block.owner, local(host));
      removeImportsLeftUnused(draft, block.owner.getSourceFile());
    },
  });
  const kinds = [(text: string): string => `new Error(${text})`, (text: string): string => text];
  if (!lifted.some(({ lift }) => lift.needsError)) return [planWith(String)];
  return (parts.some((part) => failsWithText(part, source)) ? kinds.toReversed() : kinds).map(planWith);
}

function absenceOf(option: ts.Expression): string {
  const text = withoutParentheses(option).getText();
  return /^[\w$.]{1,30}(\([\w$., ]{0,20}\))?$/.test(text) ? `no value from ${text}` : "no value";
}

/** An async arrow hands its `async` and its body to the lift. Any other function is called inside it. */
function liftResult(draft: Draft, fn: ts.Expression, before: string, after: string): void {
  const keyword = ts.isArrowFunction(fn) && !fn.type ? asyncSpan(fn) : undefined;
  if (keyword && ts.isArrowFunction(fn)) {
    draft.replaceSpan(fn.getSourceFile(), keyword, "");
    return draft.wrap(fn.body, before.replace("() => ", "async () => "), after);
  }
  const name = freshName(namesIn(fn), "value");
  const [open, close] = isTight(fn) ? ["", ""] : "()";
  draft.wrap(fn, `${arrowHead(name, fn)} ${before}${open}`, `${close}(${name})${after}`);
}

function assertCanMove(node: ts.Expression, { defers, template }: Lift): void {
  if (defers && suspends(node)) decline("A step yields inside its own arguments. Give that value a name first.");
  if (template.includes("function*") && functionBoundIn(node).length > 0)
    decline("A step uses `this`, which a generator would not share.");
}

function failsWithText({ node, monad }: Part, source: Source): boolean {
  const error = /^(Either|Validation|Task|TaskState)$/.test(monad) ? contentsAt(node, source).at(-2) : undefined;
  const element = error?.isTupleType() ? error.getNumberIndexType() : error;
  return !!element && (source.checker.getBaseTypeOfLiteralType(element).flags & TypeFlags.String) !== 0;
}

export function liftTitle(given: string, outer: string, host: string, inBlock: boolean): string {
  if (host === outer) return `Lift the ${given} into ${withArticle(host)}`;
  if (inBlock) return `Make this ${withArticle(host)} block`;
  return host === given ? `Lift the ${outer} into ${withArticle(host)}` : `Lift both into ${withArticle(host)}`;
}
