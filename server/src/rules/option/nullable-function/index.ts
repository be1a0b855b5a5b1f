import { headerOf, namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { codeOf, spanOf } from "../../../analysis/syntax.ts";
import type { Source } from "../../../project/workspace.ts";
import { liftsResultOf, unwrapsOption } from "../../../targets/recognition.ts";
import { decline, type Proposal, type Refactoring, type Site } from "../../rule.ts";
import { inPlaceOr } from "../../signature/companion.ts";
import { optionCompanion } from "../option-companion.ts";
import { mayChain } from "./chains.ts";
import { groupOf } from "./group.ts";
import { lifting } from "./lifting.ts";
import { mayBeNullable, memberOf, nullableOf, payloadText } from "./member.ts";
import { returnedExpressions } from "./results.ts";

const TITLE = "Lift into Option";

export const nullableFunction: Refactoring = {
  kind: "refactoring",
  id: "nullable-function",
  finds: "A function that returns null or undefined and could return an Option",
  title: TITLE,
  level: "hint",
  listedOnlyWhenNamed: true,
  typeErrorHint: "The surrounding code needs a type that an Option would not keep",
  docs: {
    why: "An Option passes absence on by itself, so a chain of lookups needs no guard after each step.",
    hoverExample: [
      "const user = userOf(id);\nif (!user) return undefined;\nreturn teamOf(user);",
      "return userOf(id).flatMap(teamOf);",
    ],
    leaveItIf: "`?.` and `??` already say what the callers do, as in most code",
    manual: `
Offered with the cursor on the signature of a function, arrow, method or getter that gives \`T | undefined\` or
\`T | null\`, written or inferred, sync or async. Up to 12 functions that hand on one another's results are lifted
together, across files. The title says how many come along, and lifting just the one is offered too.

| The code has | It gets, where that is exactly equal |
| --- | --- |
| \`const a = f(); if (!a) return undefined; return g(a);\` | \`f().flatMap(g)\` |
| \`return f() ?? g()\` | \`orElse\` |
| \`return f()?.name\` | \`mapNullable\` |
| \`f() ?? fallback\`, or \`||\` on an object | \`getOrElse\` |
| A test for absence | \`isNone\` or \`isSome\` |
| \`f() === "word"\` | \`contains\` |
| A \`const\`, then a choice between two results on it | \`fold\` |
| A \`const\` behind a guard | \`isSome\`, and \`value\` after it |
| \`fromNullable\`, called or as the next stage of a pipe | Nothing: it goes, as does a \`toUndefined\` that ends the body |
| Anything else, \`f()?.name\` included | The \`undefined\` or \`null\` that it had |

It is recommended where it deletes more conversions than it adds and no caller has to unwrap. Otherwise it is
recommended only where chains replace a good share of the functions' tests for absence, and at most a fifth of the
calls would only unwrap the Option.

[If the signature cannot change](fixes.md#when-a-signature-cannot-change), or a caller can tell the function's \`null\`
from its \`undefined\`, the function stays and gets a companion: \`findUserOption\` beside \`findUser\`. A component is
declined, since there \`null\` is the framework's contract.`,
    example: `
type User = { teamId: string };
type Team = { lead: string };
const users = new Map<string, User>();
const teams = new Map<string, Team>();

const userOf = (id: string): User | undefined => users.get(id);
const teamOf = (user: User): Team | undefined => teams.get(user.teamId);

function leadOf(id: string): string | undefined {
  const user = userOf(id);
  if (!user) return undefined;
  const team = teamOf(user);
  if (!team) return undefined;
  return team.lead;
}

export const lead = leadOf("ada") ?? "nobody";`,
  },
  find: (file) =>
    namedFunctions(file)
      .filter(mayBeNullable)
      .map((target): Site => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${codeOf(target.name)} gives \`null\` or \`undefined\` when it has no value. An Option would make each caller handle that case.`,
        needsCallers: true,
        isCursorOnly:
          !mayChain(target) &&
          !returnedExpressions(target).some(unwrapsOption) &&
          !liftsResultOf(target.name.text, file),
        plan: (source) => plan(target, source),
      })),
};

function plan(target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const nullable = nullableOf(target, source);
  if (!nullable) return undefined;
  const withCompanion = (): Proposal & { readonly title: string } =>
    optionCompanion(target, payloadText(nullable), false, source);
  return () => {
    const member = memberOf(nullable);
    const alone = (): Proposal =>
      inPlaceOr(() => (member.kind === "ready" ? lifting([member.value]) : decline(member.reason)), withCompanion);
    const group = member.kind === "ready" ? groupOf(member.value) : [];
    if (group.length < 2) return alone();
    const others = group.length - 1;
    const title = `${TITLE}, with ${others} linked function${others > 1 ? "s" : ""}`;
    return { ...lifting(group), title, covers: group.map((one) => one.target.name), alone, fallback: alone };
  };
}
