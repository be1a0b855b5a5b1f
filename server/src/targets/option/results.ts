import * as ts from "typescript/ast";
import { operatorOf } from "../../analysis/syntax.ts";
import { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt, lineStart } from "../../edits/layout.ts";
import { isTight } from "../../edits/operands.ts";
import { removeSteps } from "../../edits/steps.ts";
import { arrowHead, styleOf } from "../../edits/style.ts";
import type { Chain, OptionResult, PlainResult } from "../../plans/option.ts";
import type { StepText } from "../printer.ts";
import { trim } from "./idioms.ts";
import { HOLE, tailStep, type OptionSyntax } from "./syntax.ts";

export function printResult(result: OptionResult, draft: Draft, syntax: OptionSyntax): void {
  if (result.kind === "bare") {
    const { statement } = result;
    return draft.close(statement.getSourceFile(), statement.getStart() + "return".length, ` ${syntax.none()}`);
  }
  if (result.kind === "throw") {
    const { statement } = result;
    const span = { start: statement.getStart(), end: statement.expression.end };
    return draft.replaceSpan(statement.getSourceFile(), span, `return ${syntax.none()}`);
  }
  if (result.kind === "none") return draft.replace(result.node, syntax.none());
  if (result.kind === "last stage") return removeSteps(draft, [result.step]);
  if (result.kind === "chain") return printChain(result, draft, syntax);
  trim(draft, result.node, result.value);
  lift(result, draft, syntax);
}

function lift(result: PlainResult, draft: Draft, syntax: OptionSyntax): void {
  const { node, value } = result;
  if (result.kind === "option") return undefined;
  if (operatorOf(value) === "," || (result.awaits && !ts.isUnaryExpression(value))) draft.wrap(value, "(", ")");
  // Minified code has no space between `return` and a bracket or a quote.
  const gap = /\w/.test(node.getSourceFile().text[node.getStart() - 1] ?? "") ? " " : "";

  return draft.wrap(value, `${gap}${syntax.maker(result.kind)}(${result.awaits ? "await " : ""}`, ")");
}

/** A chain's text, with a `HOLE` for each of its `pieces`. */
interface Template {
  readonly text: string;
  readonly pieces: readonly ts.Expression[];
}

function templateOf({ first, links }: Chain, syntax: OptionSyntax, line: string): Template {
  const pieces = [first.value];
  const steps = links.map((link): StepText => {
    if (link.kind === "tail") return tailStep(link.tail, first.value);
    if (link.kind === "then" && link.callee) return { operation: "flatMap", argument: link.callee };
    const { first: only, links: more } = link.next;
    if (link.kind === "then" && more.length === 0 && only.kind !== "option") {
      pieces.push(only.value);
      const argument = `${arrowHead(link.name, first.value)} ${arrowBodyBrackets(only.value).join(HOLE)}`;
      return { operation: only.kind === "some" ? "map" : "mapNullable", argument };
    }
    const inner = templateOf(link.next, syntax, "");
    pieces.push(...inner.pieces);
    return link.kind === "then"
      ? { operation: "flatMap", argument: `${arrowHead(link.name, first.value)} ${inner.text}` }
      : { operation: "orElse", argument: `() => ${inner.text}`, widens: true };
  });
  const start = first.kind === "option" ? HOLE : `${syntax.maker(first.kind)}(${HOLE})`;
  if (steps.length === 0) return { text: start, pieces };
  const [before, after] = syntax.around(steps, line);
  return {
    text: before + (before || first.kind !== "option" || isTight(first.value) ? start : `(${start})`) + after,
    pieces,
  };
}

function printChain(
  { span, isStatement, chain }: OptionResult & { kind: "chain" },
  draft: Draft,
  syntax: OptionSyntax,
): void {
  const file = chain.first.value.getSourceFile();
  const { eol, unit, semicolon, width } = styleOf(file);
  const { text: inline, pieces } = templateOf(chain, syntax, "");
  const [lead, end] = isStatement ? ["return ", semicolon] : ["", ""];
  const length = pieces.reduce((sum, piece) => sum + piece.getWidth(), lead.length + inline.length);
  const fits = span.start - lineStart(file.text, span.start) + length < width;
  const text = fits ? inline : templateOf(chain, syntax, eol + indentAt(file.text, span.start) + unit).text;
  const gaps = (lead + text + end).split(HOLE);
  for (const [index, gap] of gaps.entries()) {
    const [start, next] = [pieces[index - 1]?.end ?? span.start, pieces[index]?.getStart() ?? span.end];
    if (index === 0 && start === next) draft.open(file, start, gap);
    else draft.replaceSpan(file, { start, end: next }, gap);
  }
}
