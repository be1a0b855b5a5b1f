import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { soleResult } from "../analysis/lambdas.ts";
import { functionBehind } from "../analysis/receivers.ts";
import { runtimeCallee, runtimeTypeAmong } from "../analysis/runtime-names.ts";
import { within } from "../analysis/syntax.ts";
import { freshName } from "../edits/names.ts";
import { objectText, type Layout } from "../edits/object-literal.ts";
import type { Source } from "../project/workspace.ts";
import { spreadsFor } from "../rules/optics/lens-to-spread/spreads.ts";
import { attempt } from "../rules/rule.ts";
import { possibleUpdatesIn, readUpdate } from "../targets/bundled/lens-reading.ts";
import { definitionOf } from "./constants.ts";
import { code, codeBlock, HOVER_STYLE, paragraphs } from "./markdown.ts";

interface Move {
  /** The method that makes it. */
  readonly kind: string;
  readonly argument?: ts.Expression;
}

const OPTICS = new Set(["Lens", "Optional", "Traversal"]);
const MAX_DEPTH = 30;

/** The steps of an optic, if all of them can be seen. */
function movesOf(expression: ts.Expression, source: Source, depth = 0): Move[] | undefined {
  const call = definitionOf(expression, source);
  if (!ts.isCallExpression(call) || depth > MAX_DEPTH) return undefined;
  const { name, owner } = runtimeCallee(call, source) ?? {};
  if (name === undefined) {
    const fn = functionBehind(call.expression, source);
    const result = fn && soleResult(fn);
    return result && movesOf(result, source, depth + 1);
  }
  if (name === "of" && owner === "Lens") return [];
  const earlier =
    ts.isPropertyAccessExpression(call.expression) && movesOf(call.expression.expression, source, depth + 1);
  const [argument] = call.arguments;
  if (!earlier) return undefined;
  if (name === "each") return [...earlier, { kind: name }];
  if (/^(at|key|index|filter|orDefault)$/.test(name))
    return [...earlier, ...call.arguments.map((one) => ({ kind: name, argument: one }))];
  const other = argument && /^(andThen|compose)$/.test(name) ? movesOf(argument, source, depth + 1) : undefined;
  return other && (name === "andThen" ? [...earlier, ...other] : [...other, ...earlier]);
}

function nameOf(key: ts.Expression | undefined): string | undefined {
  return key && ts.isStringLiteralLikeNode(key) && ts.isIdentifierText(key.text) ? key.text : undefined;
}

function stepText({ kind, argument }: Move): string {
  if (kind === "each") return "[each]";
  if (kind === "filter" || kind === "where") return `[where ${argument?.getText()}]`;
  if (kind === "orDefault" || kind === "fallback") return "?";
  return nameOf(argument) ? `.${nameOf(argument)}` : `[${argument?.getText()}]`;
}

/** The copy that sets the part to `value`. `type` is that of `base`, and tells an array from a record. */
function spreadOf(base: string, type: Type | undefined, moves: readonly Move[], depth: number, source: Source): Layout {
  const { checker } = source;
  const [move, ...rest] = moves;
  if (!move) return () => "value";
  const { kind, argument } = move;
  const given = argument?.getText() ?? "";
  const whole = type?.getNonNullableType();
  const element = whole?.getNumberIndexType();
  const item = depth === 0 ? "item" : `item${depth + 1}`;
  const onward = (from: string, next: Type | undefined, deeper = depth): Layout =>
    spreadOf(from, next, rest, deeper, source);
  const when =
    (test: string, changed: Layout, same: string): Layout =>
    (indent, column) =>
      `${test} ? ${changed(indent, column + test.length + 3)} : ${same}`;
  const mapped =
    (parameters: string, body: Layout): Layout =>
    (indent, column) => {
      const head = `${base}.map((${parameters}) => `;
      const text = body(indent, column + head.length);
      return `${head}${text.startsWith("{") ? `(${text})` : text})`;
    };
  if (kind === "orDefault") return onward(`(${base} ?? ${given})`, whole);
  if (kind === "filter")
    return when(`${argument && ts.isIdentifier(argument) ? given : "test"}(${base})`, onward(base, type), base);
  if (kind === "each") return mapped(item, onward(item, element, depth + 1));
  if (kind === "index" || (whole && checker.isArrayLikeType(whole)))
    return mapped(`${item}, place`, when(`place === ${given}`, onward(item, element, depth + 1), item));
  const name = nameOf(argument);
  const part =
    whole && ((name && checker.getTypeOfPropertyOfType(whole, name)) || (whole.getStringIndexType() ?? element));
  const members = [
    { value: () => `...${base}` },
    { key: name ?? `[${given}]`, value: onward(base + stepText(move), part) },
  ];
  const copy = objectText(members, HOVER_STYLE);
  return kind === "key" ? when(`Object.hasOwn(${base}, ${given})`, copy, base) : copy;
}

/** The path of a reusable optic, and the spread that its `set` stands for. */
export function opticMarkdown(expression: ts.Expression, type: Type, source: Source): string | undefined {
  const [whole] = runtimeTypeAmong(OPTICS, type, source)?.typeArguments ?? [];
  const moves = whole && movesOf(expression, source);
  if (!whole || !moves?.length) return undefined;
  const typeName = source.checker.typeToString(whole);
  const root = freshName(new Set(["value", "item"]), typeName.charAt(0).toLowerCase() + typeName.slice(1), "whole");
  return paragraphs(
    `Path: ${code(root + moves.map(stepText).join(""))}`,
    `${code(`.set(${root}, value)`)} stands for:`,
    codeBlock(spreadOf(root, whole, moves, 0, source)("", 0)),
  );
}

/** The paths of the update that a name is part of, and the spreads that it stands for. */
export function updateMarkdown(name: ts.Node, source: Source): string | undefined {
  const call = possibleUpdatesIn(source.file).findLast((one) => within(name, one.expression));
  const update = call && readUpdate(call, source);
  if (!update) return undefined;
  const paths = update.steps.map(({ path }) => code(update.root.getText() + path.map(stepText).join("")));
  const spreads = attempt(() => spreadsFor(update, source)("", 0));
  return paragraphs(
    `Path${paths.length > 1 ? "s" : ""}: ${paths.join(", ")}`,
    spreads.kind === "ready" && `The update stands for:\n\n${codeBlock(spreads.value)}`,
  );
}
