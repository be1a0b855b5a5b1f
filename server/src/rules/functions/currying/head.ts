import * as ts from "typescript/ast";
import { boundNames, declaresVar } from "../../../analysis/scopes.ts";
import { codeOf, isReassigned, type Span } from "../../../analysis/syntax.ts";
import { decline } from "../../rule.ts";

/** From the type parameters, or else the opening parenthesis, to the end of the return type. */
export function headOf(fn: ts.FunctionLikeDeclaration): Span {
  const children = fn.getChildren();
  const opening = children.find(
    ({ kind }) => kind === ts.SyntaxKind.LessThanToken || kind === ts.SyntaxKind.OpenParenToken,
  );
  const closing = children.find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const [only] = fn.parameters;
  return { start: (opening ?? only ?? fn).getStart(), end: (fn.type ?? closing ?? only ?? fn).end };
}

/** The `async` of a function, with the space after it. */
export function asyncSpan(fn: ts.FunctionLikeDeclaration): Span | undefined {
  const keyword = fn.getModifiers()?.find(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);
  return (
    keyword && { start: keyword.getStart(), end: keyword.end + (fn.getSourceFile().text[keyword.end] === " " ? 1 : 0) }
  );
}

export function typeParametersText(list: readonly ts.TypeParameterDeclaration[], isArrow: boolean): string {
  const [first] = list;
  if (!first) return "";
  // In a .tsx file, `<T>(` opens an element.
  const needsComma = isArrow && list.length === 1 && !first.constraint && first.getSourceFile().fileName.endsWith("x");
  return `<${list.map((one) => one.getText()).join(", ")}${needsComma ? "," : ""}>`;
}

/** A parameter of an outer function is shared by every call of the inner one. */
export function assertNoneIsReassigned(parameters: readonly ts.ParameterDeclaration[], body: ts.Node): void {
  const names = parameters.flatMap(({ name }) => boundNames(name));
  const changed = names.find(({ text }) => isReassigned(text, body));
  if (changed)
    decline(
      `The parameter ${codeOf(changed)} is given a new value, which all calls that share a partial application would see.`,
    );
  const redeclared = declaresVar(body) && names.find(({ text }) => body.getText().includes(`var ${text}`));
  if (redeclared)
    decline(
      `The parameter ${codeOf(redeclared)} is declared again with \`var\`, which would mean something else in an inner function.`,
    );
}
