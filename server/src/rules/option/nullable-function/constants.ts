// `const user = find(id)` can keep the Option, if every use of `user` has an exact equal on one.
import * as ts from "typescript/ast";
import { usesOfBinding } from "../../../analysis/callers/module-uses.ts";
import { siblingsOf } from "../../../analysis/scopes.ts";
import { isConst } from "../../../analysis/syntax.ts";
import { absentsIn, hasNullChecks } from "../../../analysis/type-facts.ts";
import { capitalized, freshName, takenIn } from "../../../edits/names.ts";
import type { OptionIdiom } from "../../../plans/option.ts";
import type { Source } from "../../../project/workspace.ts";
import { idiomAt, type Lifted } from "./idioms.ts";

/** Past this many reads, the value gets a name of its own in place of `user.value`. */
const MAX_READS = 2;

export function soleConstantOf(statement: ts.Node): { name: ts.Identifier; value: ts.Expression } | undefined {
  const [only, ...more] =
    ts.isVariableStatement(statement) && !statement.modifiers?.length ? statement.declarationList.declarations : [];
  const isPlain =
    only && more.length === 0 && isConst(only) && !only.type && !/^(await\s+)?using/.test(statement.getText());
  return isPlain && ts.isIdentifier(only.name) && only.initializer
    ? { name: only.name, value: only.initializer }
    : undefined;
}

export interface Constant {
  readonly name: ts.Identifier;
  readonly uses: readonly ts.Identifier[];
}

/** The constant that the result is the value of. */
export function constantFor(result: ts.Expression, source: Source): Constant | undefined {
  const constant = ts.isVariableDeclaration(result.parent) ? soleConstantOf(result.parent.parent.parent) : undefined;
  return constant && source.file.externalModuleIndicator
    ? { name: constant.name, uses: usesOfBinding(constant.name, source) }
    : undefined;
}

/** The edits of the uses that are left, if each has one. */
export function idiomsOfConstant({ name, uses }: Constant, lifted: Lifted, source: Source): OptionIdiom[] | undefined {
  const isRead = (use: ts.Identifier): boolean =>
    hasNullChecks(source) &&
    !ts.isExportSpecifier(use.parent) &&
    !ts.findAncestor(use, ts.isTypeQueryNode) &&
    absentsIn(source.checker.getTypeAtLocation(use)).length === 0;
  const reads = uses.filter(isRead);
  const idioms = uses.map((use): OptionIdiom | undefined => {
    if (reads.includes(use)) return { kind: "value", whole: use, result: use };
    const idiom = idiomAt(use, lifted, source);
    return idiom?.kind === "test" ? { ...idiom, narrows: reads.length > 0 } : idiom;
  });
  if (!idioms.every((idiom) => idiom !== undefined) || idioms.some(({ kind }) => kind === "absent")) return undefined;

  const statement = name.parent.parent.parent as ts.Statement;
  const siblings = siblingsOf(statement) ?? [];
  const guard = siblings[siblings.indexOf(statement) + 1];
  const [test] = idioms;
  const isGuarded =
    guard &&
    ts.isIfStatement(guard) &&
    !guard.elseStatement &&
    test?.kind === "test" &&
    !test.isPresent &&
    test.whole === guard.expression &&
    reads.length === uses.length - 1 &&
    reads.every(({ pos }) => pos >= guard.end);
  if (!isGuarded || reads.length <= MAX_READS) return idioms;
  const maybe = freshName(takenIn(source.file), `maybe${capitalized(name.text)}`);
  return [{ kind: "guarded", whole: name, result: name, name: maybe, guard }];
}
