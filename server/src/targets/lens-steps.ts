import * as ts from "typescript/ast";
import { spanOf } from "../analysis/syntax.ts";
import { arrowBodyBrackets } from "../edits/expressions.ts";
import { movedText, type Substitution } from "../edits/layout.ts";
import { arrowHead, quoted, type Style } from "../edits/style.ts";
import type { LensStep } from "../plans/lens.ts";

export function keyText(name: ts.PropertyName, indent: string, style: Style): string {
  if (ts.isComputedPropertyName(name)) return movedText(name.expression, indent);
  return ts.isIdentifier(name) ? quoted(name.text, style) : name.getText();
}

/** The new value of a `set`, or the function of a `modify`. */
export function argumentText(step: LensStep & { kind: "set" | "modify" }, indent: string): string {
  if (step.kind === "set") return movedText(step.value, indent);
  const [open, close] = arrowBodyBrackets(step.value);
  const substitutions = step.oldValue.map((read) => renamed(read, step.parameter));
  return `${arrowHead(step.parameter, step.value)} ${open}${movedText(step.value, indent, substitutions)}${close}`;
}

function renamed(read: ts.Expression, name: string): Substitution {
  const isShorthand = ts.isShorthandPropertyAssignment(read.parent) && read.getText() !== name;
  return { ...spanOf(read), text: isShorthand ? `${read.getText()}: ${name}` : name };
}
