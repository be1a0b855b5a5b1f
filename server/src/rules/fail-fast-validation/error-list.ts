import * as ts from "typescript/ast";
import { collectOwn, isConst, receiverOf, usesOf } from "../../compiler/syntax.ts";

export interface ErrorList {
  readonly declaration: ts.VariableDeclaration;
  /** The list, in each `return`. */
  readonly returned: readonly ts.Expression[];
}

/** A body that starts an empty array of errors, only pushes onto it, and returns it. */
export function errorListOf(body: ts.Block): ErrorList | undefined {
  const last = body.statements.at(-1);
  const name = last && ts.isReturnStatement(last) ? (last.expression?.getText() ?? "") : "";
  if (!/^\w*(errors|errs|problems|issues|violations|failures)$/i.test(name)) return undefined;
  const declaration = body.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .find((one) => one.name.getText() === name);
  if (!declaration || !isConst(declaration) || declaration.initializer?.getText() !== "[]") return undefined;

  const returned = collectOwn(body, ts.isReturnStatement).map(({ expression }) => expression);
  if (
    !returned.every((expression) => expression !== undefined) ||
    returned.some((expression) => expression.getText() !== name)
  )
    return undefined;
  const uses = usesOf(name, body).filter((use) => use !== declaration.name && !returned.includes(use));
  const pushes = (use: ts.Node): boolean => receiverOf(use.parent.parent, "push") === use;
  const counts = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && parent.name.text === "length";
  // A callback that pushes later would no longer reach the caller's array.
  const runsNow = (use: ts.Node): boolean => {
    const owner = ts.findAncestor(use, ts.isFunctionLikeDeclaration);
    return (
      owner === body.parent ||
      (!!owner && !owner.getModifiers()?.length && !!receiverOf(owner.parent, "forEach") && runsNow(owner.parent))
    );
  };
  return uses.some(pushes) && uses.every((use) => (pushes(use) || counts(use)) && runsNow(use))
    ? { declaration, returned }
    : undefined;
}
