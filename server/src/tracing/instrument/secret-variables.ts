import * as ts from "typescript/ast";
import { bare, calleeName } from "../../analysis/syntax.ts";
import type { Secrets } from "../secrets.ts";
import type { Pen, Visitor } from "./adapter.ts";
import { isMockCall } from "./sites.ts";

/** Tells the recorder what `const password = …` holds. */
export function secretVariableVisitor({ pass }: Pen, secrets: Secrets): Visitor {
  return (node) => {
    if (!ts.isVariableDeclaration(node) || !node.initializer || !ts.isIdentifier(node.name)) return;
    if (!secrets.isSecretKey(node.name.text) || node.flags & ts.NodeFlags.Ambient) return;
    const value = bare(node.initializer);
    // A function or a class would lose its name, and a compiler looks for the other two as they were written.
    if (ts.isFunctionLikeDeclaration(value) || ts.isClassExpression(value) || isMockCall(value)) return;
    if (!ts.isCallExpression(value) || calleeName(value) !== "require") pass(node.initializer, "secret", -1);
  };
}
