import * as ts from "typescript/ast";
import { pipeParts } from "../analysis/steps.ts";
import { commentsIn } from "../edits/comments.ts";
import type { Draft } from "../edits/draft.ts";
import { needsLeadingSemicolon } from "../edits/layout.ts";
import { arrowHead } from "../edits/style.ts";
import type { Around } from "../libraries/syntax.ts";
import { nodeOf, type Caller } from "../plans/signature.ts";
import { unsupported } from "./target.ts";

/** An `await` needs parentheses before a method, and none as an argument. A pipe that is there gets more stages. */
export function applyTo(draft: Draft, result: ts.Expression, [before, after]: Around): void {
  const file = result.getSourceFile();
  const call = result.parent as ts.CallExpression;
  const startsPipe = pipeParts(call) && call.arguments[0] === result && before === `${call.expression.getText()}(`;
  if (startsPipe) return draft.wrap(result, "", after.slice(0, -1));
  const enclosed =
    ts.isAwaitExpression(result) && ts.isParenthesizedExpression(result.parent) ? result.parent : undefined;
  if (before && enclosed && commentsIn(enclosed, [result]).length === 0) {
    draft.replaceSpan(file, { start: enclosed.getStart(), end: result.getStart() }, "");
    draft.replaceSpan(file, { start: result.end, end: enclosed.end }, "");
  }
  if (before || !ts.isAwaitExpression(result)) draft.wrap(result, before, after);
  else if (enclosed) draft.wrap(enclosed, "", after);
  else draft.wrap(result, needsLeadingSemicolon(result) ? ";(" : "(", `)${after}`);
}

/** `text` is a call, or the `await` of one. */
export function applied(text: string, [before, after]: Around): string {
  return before || !text.startsWith("await ") ? before + text + after : `(${text})${after}`;
}

/** Gives a caller what it had before. `name` names the wrapped value, and `pipe` gives the name of a library's `pipe`. */
export function restoreCaller(draft: Draft, caller: Caller, unwrap: Around, name: string, pipe?: () => string): void {
  const [before, after] = unwrap;
  const isOneCall = after === ")" && /^[\w.]+\($/.test(before);
  const then = `.then(${isOneCall ? before.slice(0, -1) : `${arrowHead(name, nodeOf(caller))} ${applied(name, unwrap)}`})`;
  if (caller.kind === "promise") return draft.wrap(caller.call, "", then);
  if (caller.kind === "callback") {
    const list = `(${caller.parameters.join(", ")})`;
    const head = arrowHead(caller.parameters.join(", "), caller.reference);
    if (caller.isAsync) return draft.wrap(caller.reference, `${head} `, list + then);
    return draft.wrap(caller.reference, `${head} ${before}`, list + after);
  }
  const { result, mayBeSkipped } = caller;
  if (!mayBeSkipped) return applyTo(draft, result, unwrap);
  if (!before) return applyTo(draft, result, ["", ts.isAwaitExpression(result) ? `?${after}` : after]);
  const { parent } = result;
  const skipsMore =
    ts.isOptionalChain(parent) &&
    parent.expression === result &&
    !("questionDotToken" in parent && parent.questionDotToken);
  if (!pipe || skipsMore) unsupported("A caller may skip the call with `?.`, which only a method can follow.");
  applyTo(draft, result, [`${pipe()}(`, `, ${arrowHead(name, result)} ${name} && ${applied(name, unwrap)})`]);
}
