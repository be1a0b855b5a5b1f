import * as ts from "typescript/ast";
import { resultType, type NamedFunction } from "../../../analysis/named-functions.ts";
import { declaredNames } from "../../../analysis/scopes.ts";
import {
  bare,
  codeOf,
  collectOwn,
  isReassigned,
  receiverOf,
  usesOf,
  within,
  writeTarget,
} from "../../../analysis/syntax.ts";
import { absentsIn, writableType } from "../../../analysis/type-facts.ts";
import { namesIn } from "../../../edits/names.ts";
import type { CollectedErrors } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { wrapperOf } from "../../../targets/recognition.ts";
import { decline } from "../../rule.ts";

export interface ErrorList extends CollectedErrors {
  readonly declaration: ts.VariableDeclaration;
  /** The uses that add an error. */
  readonly writes: readonly ts.Node[];
}

const ERRORS = /^\w*(errors|errs|problems|issues|violations|failures)$/i;

/** A body that starts an empty array or map of errors, only adds to it, and then returns it or makes something of it. */
export function errorListOf(body: ts.Block, isValidator: boolean): ErrorList | undefined {
  const declaration = body.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .find(({ name, initializer }) => {
      const isNamed = ERRORS.test(name.getText()) || (isValidator && /^(messages|error|err)$/.test(name.getText()));
      return isNamed && initializer && /^(\[\]|\{\})$/.test(bare(initializer).getText());
    });
  if (!declaration?.initializer) return undefined;
  const name = declaration.name.getText();
  const reports = ts.isArrayLiteralExpression(bare(declaration.initializer)) ? "list" : "fields";
  const uses = usesOf(name, body).filter((use) => use !== declaration.name);
  const writes = uses.filter((use) =>
    reports === "list" ? receiverOf(use.parent.parent, "push") === use : writeTarget(use.parent.parent) === use.parent,
  );
  const lastWrite = writes.at(-1);
  if (!lastWrite || isReassigned(name, body)) return undefined;

  const returns = collectOwn(body, ts.isReturnStatement);
  const returned = returns.flatMap(({ expression }) => (expression?.getText() === name ? [expression] : []));
  const returnsIt = returned.length === returns.length && returns.at(-1)?.parent === body;
  const tail = returnsIt ? [] : body.statements.filter((statement) => statement.pos >= lastWrite.end);
  const isInTail = (node: ts.Node): boolean => tail.some((statement) => within(node, statement));
  if (!returnsIt && (!uses.some(isInTail) || !returns.every(isInTail))) return undefined;

  const looksInside = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isCallExpression(parent)) return parent.expression.getText() === "Object.keys";
    if (!ts.isAccessExpression(parent) || parent.expression !== use) return false;
    return reports === "fields" || /\.(length|includes|some)$/.test(parent.getText());
  };
  // A callback that adds later would no longer reach the caller's collection.
  const runsNow = (use: ts.Node): boolean => {
    const owner = ts.findAncestor(use, ts.isFunctionLikeDeclaration);
    return (
      owner === body.parent ||
      (!!owner && !owner.getModifiers()?.length && !!receiverOf(owner.parent, "forEach") && runsNow(owner.parent))
    );
  };
  const others = uses.filter((use) => !returned.includes(use) && !isInTail(use));
  return others.every((use) => (writes.includes(use) || looksInside(use)) && runsNow(use))
    ? { reports, name, declaration, returned, tail, writes }
    : undefined;
}

/** The type of an error, or of the map. `undefined` if the function gives a validation already. */
export function collectedType(list: ErrorList, target: NamedFunction, source: Source): string | undefined {
  const { declaration, reports, tail, writes, name } = list;
  const { checker } = source;
  if (wrapperOf(resultType(target, source), source)) return undefined;
  const statements = ts.isBlock(target.body) ? target.body.statements : [];
  const isUsedInTail = (text: string): boolean => tail.some((statement) => usesOf(text, statement).length > 0);
  const parameters = target.fn.parameters.flatMap((parameter) =>
    ts.isIdentifier(parameter.name) && !isReassigned(parameter.name.text, target.body)
      ? []
      : [...namesIn(parameter.name)],
  );
  const locals = statements
    .filter((statement) => !tail.includes(statement))
    .flatMap(declaredNames)
    .map(({ text }) => text);
  const shared = [...locals, ...parameters].find((text) => text !== name && isUsedInTail(text));
  if (shared)
    decline(
      `The code after the checks needs their variable \`${shared}\`, so the checks cannot move to a function of their own.`,
    );

  const { type, initializer } = declaration;
  const written = type ?? (initializer && ts.isAsExpression(initializer) ? initializer.type : undefined);
  if (reports === "fields") {
    const isSure = ({ parent: { parent: write } }: ts.Node): boolean =>
      ts.isBinaryExpression(write) && absentsIn(checker.getTypeAtLocation(write.right)).length === 0;
    if (!writes.every(isSure))
      decline(
        `${codeOf(target.name)} may set a field of \`${name}\` to no error at all, which a list of errors cannot hold.`,
      );
    return written?.getText() ?? decline(`The map of errors \`${name}\` has no written type. Add one first.`);
  }
  if (written && ts.isArrayTypeNode(written)) return written.elementType.getText();
  const lastUse = usesOf(name, target.body).at(-1) ?? declaration.name;
  const element = checker.getTypeAtLocation(lastUse).getNumberIndexType();
  return (
    (element && writableType(element, target.fn, source)) ??
    decline(`The type of the errors in \`${name}\` has no name here. Give \`${name}\` a type annotation first.`)
  );
}
