// A `flatMap` of a library whose function gives another of that library's types.
import type * as ts from "typescript/ast";
import { contentsOf, libraryTypeOf } from "../../analysis/library-types.ts";
import { stepAt } from "../../analysis/steps.ts";
import { isUnchecked } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";
import { withArticle } from "../../targets/bundled/monad-reading.ts";
import { installedForm, planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import type { Diagnosis } from "../typed-site.ts";

export function inLibraryStep(node: ts.Expression, source: Source): Diagnosis | undefined {
  const step = stepAt(node, source);
  const [callback] = step?.operation === "flatMap" && step.type.flatMapOf ? step.args : [];
  if (!step || !callback) return undefined;
  const { type } = step;
  const [signature, ...overloads] = source.checker.getTypeAtLocation(callback).getCallSignatures();
  const given = overloads.length === 0 ? signature?.getReturnType() : undefined;
  const inner = given && libraryTypeOf(given, source);
  const form = inner?.library === type.library && installedForm(type, type.flatMapOf?.[inner.name] ?? [], source.file);
  if (!given || !inner || !form) return undefined;
  // Some of these types are aliases in all but name: a Task of an Either is a TaskEither.
  const held = inner.cases ? undefined : contentsOf(given, inner, source).at(-1);
  const isAlias =
    held &&
    !inner.layers.includes("either") &&
    (isUnchecked(held) || libraryTypeOf(held, source) || held.getProperty("then") || held.isTypeParameter());
  if (isAlias || (held && source.checker.isTypeAssignableTo(held, source.checker.getNeverType()))) return undefined;
  return {
    message: `This \`${step.name.getText()}\` is on ${withArticle(type.name)}, but its callback returns ${withArticle(inner.name)}. Use \`${form.name}\`, which accepts that.`,
    title: `Use ${form.name}`,
    propose: () => ({
      plans: [planIn(type, source.file, (draft, printer) => printer.rename(draft, step, form.name))],
      reach: reachOfExpression(node),
    }),
  };
}
