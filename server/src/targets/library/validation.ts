import * as ts from "typescript/ast";
import { codeOf, lineOf, placeOf } from "../../analysis/syntax.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { wrappedType } from "../../edits/signatures.ts";
import { styleOf } from "../../edits/style.ts";
import type { Around, ValidationSyntax } from "../../libraries/syntax.ts";
import { nodeOf } from "../../plans/signature.ts";
import type { ValidationPlan } from "../../plans/validation.ts";
import type { Source } from "../../project/workspace.ts";
import { restoreCaller } from "../callers.ts";
import { BetterInCompanion, unsupported } from "../target.ts";
import { printCollected, printSignature } from "../validation.ts";
import { passErrorsOn } from "./delegates.ts";
import { printStatements } from "./statements.ts";
import { printTable, tableOf } from "./table.ts";

export function printValidation(
  plan: ValidationPlan,
  draft: Draft,
  source: Source,
  library: string,
  syntaxIn: (file: ts.SourceFile) => ValidationSyntax,
  pipeIn: (file: ts.SourceFile) => string,
): void {
  if (plan.reports === "fields") unsupported(`A validation in ${library} cannot return a typed map of field errors.`);
  const syntax = syntaxIn(source.file);
  const unwrapping = (at: ts.Node, depth: string): Around => {
    const file = at.getSourceFile();
    const own = syntaxIn(file);
    const { eol, unit, semicolon } = styleOf(file);
    if (plan.reports === "throw") return own.orThrow(eol + indentAt(file.text, at.getStart()) + depth, unit, semicolon);
    if (plan.reports === "return") return own.orFirst(plan.absent);
    const [[flatten, flattened], [errors, found]] = [own.flatten(), own.errorsOf()];
    return [`${flatten}${errors}[`, `]${found}${flattened}`];
  };
  let longUnwraps = 0;
  for (const caller of plan.callers) {
    const node = nodeOf(caller);
    const own = syntaxIn(node.getSourceFile());
    const others = plan.callers.filter((other) => other !== caller).map(nodeOf);
    if (
      plan.reports !== "throw" ||
      caller.kind !== "result" ||
      caller.mayBeSkipped ||
      !passErrorsOn(node, others, draft, own)
    ) {
      const unwrap = unwrapping(node, "");
      if (unwrap[1].includes("\n") && ++longUnwraps > 1)
        throw new BetterInCompanion(
          `In ${library}, ${codeOf(node)} and every other call would need three more lines to throw the first error. (${placeOf(node)})`,
        );
      restoreCaller(draft, caller, unwrap, "checked", () => pipeIn(node.getSourceFile()));
    }
  }

  // What another function throws has no type.
  const catches =
    "steps" in plan &&
    plan.steps.some(
      (step) => step.kind === "assertion" || (step.kind === "delegate" && step.validation?.library !== "own"),
    );
  const errorType = catches ? "unknown" : plan.errorType;
  const type = wrappedType(plan, (payload) => syntax.type(errorType, payload));
  printSignature(plan, draft, type, () => unwrapping(plan.companion?.after ?? plan.fn, styleOf(source.file).unit));
  if (!("steps" in plan))
    return printCollected(
      plan,
      draft,
      `${syntax.isNonEmpty(plan.name)} ? ${syntax.failure().join(plan.name)} : ${syntax.unit()}`,
    );

  const keepsNarrowing = plan.carried.some(({ guards }) => guards.length > 0);
  const table = keepsNarrowing ? tableOf(plan, source) : undefined;
  if (table) printTable({ ...plan, errorType }, table, draft, syntax);
  else if (keepsNarrowing)
    unsupported(
      `The checks from line ${lineOf(plan.checks[0] ?? plan.fn)} on depend on one another too much to run side by side in ${library}.`,
    );
  else printStatements({ ...plan, errorType }, draft, source, library, syntax);
}
