import * as ts from "typescript/ast";
import { onlyImplementation } from "../analysis/parametricity.ts";
import { functionOf } from "../analysis/receivers.ts";
import { asArrowBody } from "../edits/operands.ts";
import { codeBlock, paragraphs } from "./markdown.ts";

/** For the name that declares a fully generic signature: the one function that it can be, if there is just one. */
export function signatureMarkdown(name: ts.Node): string | undefined {
  const { parent } = name;
  if (ts.getNameOfDeclaration(parent as ts.Declaration) !== name) return undefined;
  const isTyped =
    ts.isVariableOrPropertyDeclaration(parent) ||
    ts.isTypeAliasDeclaration(parent) ||
    ts.isPropertySignatureDeclaration(parent);
  const written = isTyped ? parent.type : undefined;
  const fn = functionOf(parent);
  const signature = written ?? fn ?? parent;
  const result = ts.isSignatureDeclaration(signature) ? onlyImplementation(signature) : undefined;
  if (result === undefined || !ts.isSignatureDeclaration(signature)) return undefined;
  const parameters = signature.parameters.map((parameter) => parameter.name.getText());
  const isEmpty = fn?.body && ts.isBlock(fn.body) && fn.body.statements.length === 0;
  return paragraphs(
    "These types allow **exactly one** total, pure implementation, since it can know nothing about the values:",
    codeBlock(`(${parameters.join(", ")}) => ${asArrowBody(result)}`),
    isEmpty && "The quick fix **Write the only implementation** fills it in.",
  );
}
