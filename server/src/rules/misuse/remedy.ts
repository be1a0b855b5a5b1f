import * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { asArrowBody } from "../../edits/operands.ts";
import type { LibraryType } from "../../libraries/library.ts";
import { planIn, type Printer } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline } from "../rule.ts";
import type { Diagnosis } from "../typed-site.ts";

export interface Remedy {
  readonly title: string;
  /** The first that type-checks is used. */
  readonly edits: readonly ((draft: Draft, printer: Printer) => void)[];
}

/** It stands for a value, which is easily mistaken for the value itself. */
export function isValueWrapper({ layers }: LibraryType): boolean {
  return layers.some((layer) => ["option", "either", "task", "io", "fiber"].includes(layer));
}

/** In place of a remedy, there may be the reason why there is none. */
export function diagnosisOf(message: string, type: LibraryType, at: ts.Node, remedy: Remedy | string): Diagnosis {
  if (typeof remedy === "string") return { message, propose: () => decline(remedy) };
  const plans = remedy.edits.map((edit) => planIn(type, at.getSourceFile(), edit));
  return { message, title: remedy.title, propose: () => ({ plans, reach: reachOfExpression(at) }) };
}

/** The value, or else the fallback. It is a function, if the library takes one and it is no constant. */
export function valueOr(
  subject: ts.Expression,
  fallback: ts.Expression | string,
  widens: boolean,
  printer: Printer,
): string {
  const isConstant = typeof fallback === "string" || ts.isLiteralExpression(fallback);
  return printer.has("getOrElse") && !(isConstant && printer.has("getOr"))
    ? printer.call(subject, { operation: "getOrElse", argument: lazily(fallback), widens })
    : printer.call(subject, {
        operation: "getOr",
        argument: typeof fallback === "string" ? fallback : fallback.getText(),
      });
}

export function lazily(value: ts.Expression | string): string {
  return `() => ${typeof value === "string" ? value : asArrowBody(value.getText(), value)}`;
}
