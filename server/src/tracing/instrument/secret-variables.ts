import * as ts from "typescript/ast";
import { bare, calleeName } from "../../analysis/syntax.ts";
import type { Secrets } from "../secrets.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { isMockCall, lineSite } from "./sites.ts";

/** Tells the recorder what `const password = …` and `password = …` hold. */
export function secretVariableVisitor({ add, pass }: FileEditor, secrets: Secrets): Visitor {
  return (node) => {
    const [name, given] = ts.isVariableDeclaration(node)
      ? [node.name, node.initializer]
      : ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken
        ? [node.left, node.right]
        : [];
    if (!name || !given || !ts.isIdentifier(name)) return;
    if (!secrets.isSecretKey(name.text) || node.flags & ts.NodeFlags.Ambient) return;
    const value = bare(given);
    // A function or a class would lose its name, and a compiler looks for the other two as they were written.
    if (ts.isFunctionLikeDeclaration(value) || ts.isClassExpression(value) || isMockCall(value)) return;
    if (!ts.isCallExpression(value) || calleeName(value) !== "require")
      pass(given, "secret", add({ ...lineSite(name), binds: name.text }));
  };
}
