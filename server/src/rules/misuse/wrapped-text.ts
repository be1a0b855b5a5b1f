import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { branchesOf } from "../../analysis/lambdas.ts";
import { contentsOf, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { codeOf, nodesIn, operatorOf, receiverOf, spanOf } from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { styleOf } from "../../edits/style.ts";
import { libraryOf } from "../../libraries/index.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { Warning } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { diagnosisOf, isValueWrapper, valueOr, type Remedy } from "./remedy.ts";
import { mayBeWrapper } from "./conditions.ts";

const GENERAL = "This turns a wrapper into text, and not the value that it holds.";

export const wrappedText: Warning = {
  kind: "warning",
  id: "wrapped-text",
  finds: "An Option, Result or task put in a string in place of its value",
  title: "Use its value",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "A template or `+` takes any object, and writes `[object Object]` or the like where the value was meant to be.",
    leaveItIf: "you want the wrapper shown: then say so, with `JSON.stringify` or `String`",
    manual: `
Shown where [such a value](warnings.md) stands in a template, or is joined to text by \`+\`, \`+=\` or \`join\`, also through
\`?.\` or \`?:\`. A tagged template is left alone. For an Option of plain text or a number, the fix writes the value, and nothing if there is none.`,
    example: `
import type { Option } from "@fp-lantern/runtime";

export const greeting = (name: Option<string>): string => \`Welcome back \${name}\`;`,
  },
  find(file) {
    const parts = nodesIn(file).flatMap(textParts);
    const typeOf = candidateTypes(parts.map(({ value }) => value));
    return parts
      .map((part, index) =>
        typedSite(GENERAL, spanOf(part.value), spanOf(part.value), (source) => {
          const type = typeOf(index, source);
          return type && diagnose(part, type, source);
        }),
      )
      .toSorted((a, b) => a.anchor.start - b.anchor.start);
  },
};

interface TextPart {
  readonly value: ts.Expression;
  /** The value is a list, and `join` turns its elements into text. */
  readonly isJoined: boolean;
}

/** The compiler rejects `+` on an object unless the other side is text. */
function textParts(node: ts.Node): TextPart[] {
  const list = receiverOf(node, "join");
  if (list) return mayBeWrapper(list) || ts.isArrayLiteralExpression(list) ? [{ value: list, isJoined: true }] : [];
  if (ts.isTemplateSpan(node)) return ts.isTaggedTemplateExpression(node.parent.parent) ? [] : shownBy(node.expression);
  if (!ts.isBinaryExpression(node)) return [];
  const operands = operatorOf(node) === "+" ? [node.left, node.right] : operatorOf(node) === "+=" ? [node.right] : [];
  return operands.flatMap(shownBy);
}

/** The left side of `??` is a test too, and `wrapped-condition` reports it. */
function shownBy(expression: ts.Expression): TextPart[] {
  return branchesOf(expression)
    .filter(mayBeWrapper)
    .map((value) => ({ value, isJoined: false }));
}

function diagnose({ value, isJoined }: TextPart, own: Type, source: Source): Diagnosis | undefined {
  const whole = isJoined ? own.getNumberIndexType() : own;
  const members = whole ? membersOf(whole) : [];
  const type = members.find((member) => libraryTypeOf(member, source));
  const wrapper = type && libraryTypeOf(type, source);
  if (!whole || !wrapper || !isValueWrapper(wrapper)) return undefined;
  const subject = isJoined ? `Each ${wrapper.name} in ${codeOf(value)}` : `The ${wrapper.name} ${codeOf(value)}`;
  const message = `${subject} becomes ${textOf(wrapper)}, and not the value that it holds.`;
  const isOption = !isJoined && wrapper.layers[0] === "option" && libraryTypeOf(whole, source) === wrapper;
  const held = isOption ? contentsOf(whole, wrapper, source)[0] : undefined;
  const isPlain = held && membersOf(held).every(({ flags }) => flags & TypeFlags.Primitive);
  const otherwise = `Take the value out of the ${wrapper.name} first, and choose the text for when there is none.`;
  return diagnosisOf(message, wrapper, value, isPlain ? emptyIfNone(value) : otherwise);
}

function textOf(wrapper: LibraryType): string {
  const [value, lazy = value] = libraryOf(wrapper).asText;
  return isLazy(wrapper) ? lazy : value;
}

function emptyIfNone(value: ts.Expression): Remedy {
  const empty = styleOf(value.getSourceFile()).quote.repeat(2);
  return {
    title: "Use its value, or else no text",
    edits: [false, true].map(
      (widens) => (draft, printer) => draft.replace(value, valueOr(value, empty, widens, printer)),
    ),
  };
}
