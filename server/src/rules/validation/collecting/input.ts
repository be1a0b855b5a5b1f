import * as ts from "typescript/ast";
import { isCaseTest } from "../../../analysis/case-tests.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { boundNames } from "../../../analysis/scopes.ts";
import { collect, collectOwn, suspends, usesOf } from "../../../analysis/syntax.ts";
import { flatten, isValidatorName, type Check } from "../fail-fast-validation/checks.ts";

/**
 * Whether a check is about what the function was given: its arguments or the environment. Whoever gave those can mend
 * several faults at once. Nobody can for a missing field of `this`, or for the answer to a request. By syntax.
 */
export function checksInputOf({ fn, name, body }: NamedFunction): (check: Check) => boolean {
  let inputs: string[] | undefined;
  const reads = (node: ts.Node, names: readonly string[]): boolean =>
    names.some((one) => usesOf(one, node).length > 0) ||
    collect(node, ts.isPropertyAccessExpression).some((read) => read.name.text === "env") ||
    (isValidatorName(name.text) && collect(node, ts.isThisExpression).length > 0);
  const findInputs = (): string[] => {
    const names = fn.parameters.flatMap((one) => boundNames(one.name)).map(({ text }) => text);
    for (const declaration of collectOwn(body, ts.isVariableDeclaration)) {
      const { parent: owner } = declaration.parent;
      const value = declaration.initializer ?? (ts.isForOfStatement(owner) ? owner.expression : undefined);
      if (value && !suspends(value) && reads(value, names))
        names.push(...boundNames(declaration.name).map(({ text }) => text));
    }
    return names;
  };
  return (check) =>
    flatten(check).every(
      (one) =>
        one.kind !== "guard" ||
        (!isCaseTest(one.statement.expression) && reads(one.statement.expression, (inputs ??= findInputs()))),
    );
}
