import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { contentsOf, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { nodesIn, operatorOf, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { membersOf } from "../../analysis/type-facts.ts";
import { styleOf } from "../../edits/style.ts";
import { libraryOf } from "../../libraries/index.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Warning } from "../rule.ts";
import { typedSite } from "../typed-site.ts";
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
Shown where [such a value](warnings.md) stands in a template, or is joined to text by \`+\` or \`+=\`. A tagged template
is left alone. For an Option of plain text or a number, the fix writes the value, and nothing if there is none.`,
    example: `
import type { Option } from "@fp-lantern/runtime";

export const greeting = (name: Option<string>): string => \`Welcome back \${name}\`;`,
  },
  find(file) {
    const values = nodesIn(file).flatMap(textParts).map(withoutParentheses).filter(mayBeWrapper);
    const typeOf = candidateTypes(values);
    return values
      .map((value, index) =>
        typedSite(GENERAL, spanOf(value), spanOf(value), (source) => {
          const type = typeOf(index, source);
          const wrapper = type && libraryTypeOf(type, source);
          if (!wrapper || !isValueWrapper(wrapper)) return undefined;
          const message = `This ${wrapper.name} becomes ${textOf(wrapper)}, and not the value that it holds.`;
          const held = wrapper.layers[0] === "option" ? contentsOf(type, wrapper, source)[0] : undefined;
          const isPlain = held && membersOf(held).every(({ flags }) => flags & TypeFlags.Primitive);
          return diagnosisOf(message, wrapper, value, isPlain ? emptyIfNone(value) : NO_PLAIN_TEXT);
        }),
      )
      .toSorted((a, b) => a.anchor.start - b.anchor.start);
  },
};

const NO_PLAIN_TEXT = "Only you know what the text should say in each case.";

/** The compiler rejects `+` on an object unless the other side is text. */
function textParts(node: ts.Node): ts.Expression[] {
  if (ts.isTemplateSpan(node)) return ts.isTaggedTemplateExpression(node.parent.parent) ? [] : [node.expression];
  if (!ts.isBinaryExpression(node)) return [];
  return operatorOf(node) === "+" ? [node.left, node.right] : operatorOf(node) === "+=" ? [node.right] : [];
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
