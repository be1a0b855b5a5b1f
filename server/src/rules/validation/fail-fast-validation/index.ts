import * as ts from "typescript/ast";
import { mayComplete } from "../../../analysis/control-flow.ts";
import { headerOf, namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { collectOwn, spanOf } from "../../../analysis/syntax.ts";
import type { Refactoring, Site } from "../../rule.ts";
import { planFailures } from "../collecting/failures.ts";
import { guardsIn } from "../collecting/runs.ts";
import { canFail, canFailTwice, errorsIn, isMainlyChecks, isValidatorName } from "./checks.ts";
import { errorListOf } from "./error-list.ts";
import { mixedReturns, openingOf } from "./opening.ts";
import { planList, planReturns, planThrows } from "./planning.ts";

export const failFastValidation: Refactoring = {
  kind: "refactoring",
  id: "fail-fast-validation",
  finds: "A validator that could return all its errors as a ValidationNel",
  title: "Wrap into ValidationNel",
  level: "hint",
  typeErrorHint: "Later code needs a type that only a throwing check can narrow",
  docs: {
    why: "These checks stop at the first fault, so a user learns of one at a time. A ValidationNel reports them all.",
    hoverExample: [
      'if (!name) throw new Error("no name");\nif (age < 0) throw new Error("bad age");',
      'return Validation.accumulate((fail) => {\n  if (!name) fail(new Error("no name"));\n  if (age < 0) fail(new Error("bad age"));\n});',
    ],
    leaveItIf: "nobody will be shown more than the first error",
    manual: `
Offered on a function with two or more throwing guards, and on a validator that returns its first error or fills an
array or a map of errors. One that returns its first \`err\`, \`left\` or failure stays in that library, with a list as its error.

- Independent checks accumulate in source order, in nested \`if\`s, \`else if\` chains, loops, \`switch\` cases, \`catch\`
  blocks and other validators too.
- A check that relies on an earlier one (presence, type, length), directly or through a constant, runs only if that one
  passed. Groups that each parse a field of their own run side by side.
- A check or a statement with an effect, \`await\` included, runs only if nothing has failed. So does one that recurses
  or has an open-ended loop, since the failed check may be what made it end.
- Later code keeps its narrowing, and runs only on valid input. Where that cannot be had otherwise, the check that
  narrows ends the checking when it fails.
- Existing callers unwrap the result, and see the same first error as before. [Report every error](#report-every-error)
  shows them the rest.

It is recommended for a function that only checks, is named \`validate…\`, \`check…\`, \`assert…\`, \`ensure…\`, \`verify…\`,
\`require…\` or \`parse…\`, and has no caller that would take only the first error.

[If the signature cannot change](fixes.md#when-a-signature-cannot-change), the body moves to a companion,
\`validateOrderNel\` beside \`validateOrder\`, which the first calls. So does a function that makes something else of its
collected errors. It declines a function in which at most one error can arise.`,
    example: `
function validateOrder(order: { id?: string; count: number }): void {
  if (!order.id) throw new Error("id is missing");
  if (order.id.length > 20) throw new Error("id is too long");
  if (order.count < 1) throw new RangeError("count is below 1");
}

export function parseSignup(input: { email?: string; age?: unknown }) {
  if (input.email === undefined) throw new Error("no email");
  if (!input.email.includes("@")) throw new Error("no @");
  if (typeof input.age !== "number") throw new Error("no age");
  return { email: input.email.toLowerCase(), age: input.age };
}

validateOrder({ id: "a1", count: 2 });`,
  },
  find: (file) => namedFunctions(file).flatMap((target) => siteOf(target) ?? []),
};

function siteOf(target: NamedFunction): Site | undefined {
  const { body, name, fn } = target;
  if (!ts.isBlock(body) || ts.isGetAccessorDeclaration(fn)) return undefined;
  const isValidator = isValidatorName(name.text);
  // Most functions are ruled out by their text, which is much quicker to read than their tree.
  if (!isValidator && !/throw|err|problem|issue|violation|fail|left/i.test(body.getText())) return undefined;
  const site = (end: number, plan: Site["plan"]): Site => ({
    anchor: spanOf(name),
    extent: { start: headerOf(target).start, end },
    message: `${name.text} can report its errors as a ValidationNel.`,
    needsCallers: true,
    isCursorOnly: !isMainlyChecks(name.text),
    plan,
  });

  const list = errorListOf(body, isValidator);
  if (list) return site(list.declaration.end, (source) => planList(list, target, source));
  // A function that always throws validates nothing.
  if (!mayComplete(body) && collectOwn(body, ts.isReturnStatement).length === 0) return undefined;
  const thrown = openingOf(body, "throw")?.checks ?? [];
  // Calls of validators alone make a validator only of a function that is named like one.
  // Nor does the one `throw` in a `switch` or a `catch`.
  const opens =
    errorsIn(thrown.filter(({ kind }) => kind !== "cases")).length > 0 || (isValidator && canFailTwice(thrown));
  if (opens || collectOwn(body, ts.isThrowStatement).length > 1)
    return site(thrown.at(-1)?.statement.end ?? body.getStart(), (source) => planThrows(body, target, source));
  const failing = guardsIn(target, "result")?.checks.at(-1);
  if (failing) return { ...site(failing.statement.end, (source) => planFailures(target, source)), isCursorOnly: true };
  const last = isValidator ? (openingOf(body, "return") ?? mixedReturns(body))?.checks.findLast(canFail) : undefined;
  return last && site(last.statement.end, (source) => planReturns(body, target, source));
}
