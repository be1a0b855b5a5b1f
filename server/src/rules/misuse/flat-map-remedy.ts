import * as ts from "typescript/ast";
import type { ChainLink } from "../../analysis/chain-links.ts";
import { mayGiveNothing } from "../../analysis/control-flow.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { stepAt } from "../../analysis/steps.ts";
import { isFunctionValue, withoutParentheses } from "../../analysis/syntax.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { withArticle } from "../../targets/bundled/monad-reading.ts";
import { installedForm } from "../../targets/printer.ts";
import type { Diagnosis } from "../typed-site.ts";
import { plainResultsOf } from "./lost-failures.ts";
import { diagnosisOf } from "./remedy.ts";

/** Turns the `map` that holds the `inner` value into the step that runs it, and passes on its failure. */
export function withFlatMap(message: string, link: ChainLink, inner: LibraryType, source: Source): Diagnosis {
  const step = stepAt(link.node, source);
  const declined = (reason: string): Diagnosis => diagnosisOf(message, inner, link.node, reason);
  if (step?.operation !== "map")
    return declined(
      link.role
        ? `Use \`flatMap\` or its like in place of \`${link.name}\`.`
        : `Add a step that uses the ${inner.name}, or leave out \`${link.name}\`.`,
    );
  const { type, args } = step;
  const isTaken = type === inner || (type.library === inner.library && type.takes?.includes(inner.name));
  const forms = isTaken ? type.operations.flatMap : type.library === inner.library && type.flatMapOf?.[inner.name];
  const form = forms ? installedForm(type, forms, source.file) : undefined;
  if (!form)
    return declined(
      `The \`${link.name}\` around it gives ${withArticle(type.name)} with the ${inner.name} inside. Take the ${inner.name} out, and ${isLazy(inner) ? "run" : "check"} it.`,
    );
  const callback = args[0] && withoutParentheses(args[0]);
  const fn = callback && isFunctionValue(callback) ? callback : undefined;
  if (fn && isAsync(fn)) return declined(`\`${form.name}\` takes no async function. Split the callback into steps.`);
  if (fn && mayGiveNothing(fn.body))
    return declined(`Use \`${form.name}\`, and return a success where the callback now returns nothing.`);
  if (ts.isCallExpression(link.node) && link.node.typeArguments)
    return declined(`Use \`${form.name}\`, and change the type argument of \`${link.name}\` to match.`);
  const plain = fn ? plainResultsOf(fn, source) : [];
  if (plain.some((one) => source.checker.getTypeAtLocation(one).getProperty("then")))
    return declined(`Use \`${form.name}\`, and wrap the promise that the callback returns.`);
  return diagnosisOf(message, type, link.node, {
    title: `Use ${form.name} in place of ${link.name}`,
    edits: [...new Set([form.name, form.widening ?? form.name])].map((name) => (draft, printer) => {
      printer.rename(draft, step, name);
      for (const result of plain) draft.wrap(result, `${printer.member(printer.form("succeed").name)}(`, ")");
    }),
  });
}
