import * as ts from "typescript/ast";
import type { CheckStep } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { canFail, type Check, type GuardCheck } from "./checks.ts";
import { reliesOn } from "./reliance.ts";

/** Where an `else if` chain of guards can lose its `else`, since nothing after it needs the guards before. */
export function linksApart(head: Check, hasEffect: (check: Check) => boolean, source: Source): CheckStep[] {
  const steps: CheckStep[] = [];
  const earlier: GuardCheck[] = [];
  for (let link: Check | undefined = ts.isBlock(head.statement.parent) ? head : undefined; link?.kind === "branch";) {
    const after: ts.IfStatement = link.statement;
    const exit = link.blocks[0]?.at(-1);
    const rest: Check | undefined = link.blocks[1]?.[0];
    const statement = after.elseStatement;
    if (exit?.kind !== "exit" || !rest || !statement || !ts.isIfStatement(statement)) break;
    earlier.push({ kind: "guard", statement: after, exit: exit.statement, error: exit.error });
    const gap = after.getSourceFile().text.slice(after.thenStatement.end, statement.getStart());
    if (
      gap.trim() === "else" &&
      canFail(rest) &&
      !hasEffect(rest) &&
      !earlier.some((guard) => reliesOn(rest, guard, source))
    )
      steps.push({ kind: "apart", statement, after });
    link = rest;
  }
  return steps;
}
