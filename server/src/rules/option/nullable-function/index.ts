import { headerOf, namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { spanOf } from "../../../analysis/syntax.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline, type Proposal, type Rule, type Site } from "../../rule.ts";
import { inPlaceOr } from "../../signature/companion.ts";
import { optionCompanion } from "../option-companion.ts";
import { mayChain } from "./chains.ts";
import { groupOf } from "./group.ts";
import { lifting } from "./lifting.ts";
import { mayBeNullable, memberOf, nullableOf, payloadText } from "./member.ts";

const TITLE = "Lift into Option";

export const nullableFunction: Rule = {
  id: "nullable-function",
  title: TITLE,
  level: "hint",
  searches: true,
  seldomPays: true,
  misfit: "The code around it needs a type that an Option would not keep",
  why: "With an Option, callers chain their steps and decide once what absence means.",
  sketch: [
    "const name = find(id)?.name ?? fallback;",
    "const name = find(id).map((user) => user.name).getOrElse(() => fallback);",
  ],
  manual: `
Offered with the cursor on the signature of a function, arrow, method or getter that gives \`T | undefined\` or
\`T | null\`, written or inferred, sync or async. Callers in every file are updated:

| The caller has | It gets, where that is exactly equal |
| --- | --- |
| \`?? fallback\` | \`getOrElse\` |
| \`?.field\` | \`map\` |
| A test for absence | \`isNone\` or \`isSome\` |
| A \`const\`, then a choice between two results on it | \`fold\` |
| The function as a callback | An arrow that unwraps |
| Anything else | The \`undefined\` or \`null\` that it had |

[If the signature cannot change](fixes.md#when-a-signature-cannot-change), or a caller can tell the function's \`null\`
from its \`undefined\`, the function stays and gets a companion: \`findUserOption\` beside \`findUser\`. A component is
declined, since there \`null\` is the framework's contract.`,
  example: `
const ports = new Map([["web", 80]]);

function portOf(name: string): number | undefined {
  if (name === "") return undefined;
  return ports.get(name);
}

export const port = portOf("web") ?? 8080;
export const isUnknown = portOf("ftp") === undefined;`,
  find: (file) =>
    namedFunctions(file)
      .filter(mayBeNullable)
      .map((target): Site => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} can return an Option.`,
        isQuiet: !mayChain(target),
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
