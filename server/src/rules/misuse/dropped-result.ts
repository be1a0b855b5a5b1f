import * as ts from "typescript/ast";
import { chainLinkAt, partsOfPipe } from "../../analysis/chain-links.ts";
import { hasEffectWhenCalled } from "../../analysis/effects.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { declaresTests } from "../../analysis/tests.ts";
import type { UnreadFailure } from "../../analysis/unread-failures.ts";
import type { Source } from "../../project/workspace.ts";
import type { Warning } from "../rule.ts";
import type { Diagnosis } from "../typed-site.ts";
import { failureRemedy } from "./failure-remedy.ts";
import { lostFailureOf } from "./lost-failures.ts";
import { followedSites, nameOfEnd, nameOfStart, type Followed } from "./lost-values.ts";
import { diagnosisOf } from "./remedy.ts";

const GENERAL = "Nothing reads this result, so if it is a failure the code goes on as if it had worked.";

export const droppedResult: Warning = {
  kind: "warning",
  id: "dropped-result",
  finds: "A Result or Either that is ignored, so its failure goes unnoticed",
  title: "Handle the failure",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "A function that gives its failure as a value throws nothing. If nobody looks at that value, the failure is lost.",
    leaveItIf: "a failure does not matter there: then write `void` before the call",
    manual: `
Shown on [a Validation, an Either or a Result](warnings.md) that [goes nowhere](warnings.md#where-a-value-goes), and
whose failure no step has seen. An error step counts if it reports the error or recovers from it. One that only converts
the error does not, nor one that stands before the step that fails.

| Where it stands | The fix |
| --- | --- |
| In a function that gives a result or a task of the same library | Returns the failure |
| In a generator block | Adds \`yield*\`, in the form that the installed version takes |
| In plain code, if it fails with a list of errors | Throws the first |

It is silent in a file that declares tests, if the function that is called only ever returns a success, if the result is
held in a variable, and for \`parse(text).map(show);\`, which only means "show it if it parses".

Work that is started and not waited for is listed as \`info\`. If the code that is called can be seen, as it cannot
behind an interface, and it reports the failure itself, a call that is waited for gets only a hint, and any other nothing. Neither level fails \`check\`.`,
    example: `
import { Validation, type ValidationNel } from "@fp-lantern/runtime";

const validateCount = (count: number): ValidationNel<Error, number> =>
  count > 0 ? Validation.success(count) : Validation.failureNel(new RangeError("no items"));

export function order(count: number): string {
  validateCount(count);
  return \`\${count} ordered\`;
}`,
  },
  // A test calls such a function for its effect, and then checks that.
  find: (file) => (declaresTests(file) ? [] : followedSites(file, GENERAL, diagnose)),
};

function diagnose(followed: Followed, source: Source): Diagnosis | undefined {
  const lost = lostFailureOf(followed, source);
  const { node, whole, wrapper, isInPromise } = followed;
  if (lost?.kind !== "unread" || endsInMapWithEffect(node, source)) return undefined;
  const { failure, route } = lost;
  const name = nameOfStart(failure.from);
  const isMade = constructedAt(node, source)?.operation === "fail";
  const isStarted = isInPromise || wrapper.layers[0] === "promise";
  const isLeftRunning = isStarted && !isMade && !route.isAwaited && route.end.kind !== "step";
  if (isLeftRunning && failure.isReportedByCallee) return undefined;
  const reader = nameOfEnd(route.end);
  const message = isMade
    ? `This ${name} makes a failure that ${reader ? `${reader} ignores` : "is not returned"}, so the code goes on as if nothing had failed.`
    : isLeftRunning
      ? `Nothing waits for ${nameOfStart(node)}${reader ? `, since ${reader} ignores what this function returns` : ""}. If it fails, no code learns of it.`
      : failure.isReportedByCallee
        ? `${name} logs or shows its own failure, but the code after this call still runs as if it had worked.`
        : `If ${name} fails, the code goes on as if it had worked: ${whyUnread(failure, reader)}.`;
  return {
    ...diagnosisOf(message, wrapper, whole, failureRemedy(followed, source)),
    maxLevel: failure.isReportedByCallee ? "hint" : isLeftRunning ? "info" : undefined,
  };
}

function whyUnread({ convertedBy, after }: UnreadFailure, reader: string | undefined): string {
  if (convertedBy) return `\`${convertedBy.name}\` only converts the error, and nothing reads it`;
  if (after) return `\`${after.name}\` comes before it, and does not see that failure`;
  return reader ? `${reader} ignores the result` : "nothing reads the result";
}

/** `parsed.map(show)` is a way to write `if`. */
function endsInMapWithEffect(node: ts.Expression, source: Source): boolean {
  if (!ts.isCallExpression(node)) return false;
  const link = chainLinkAt(partsOfPipe(node, source)?.at(-1) ?? node, source);
  const ran = node.arguments.length === 0 && (link.name === "run" ? link.input : !link.input && node.expression);
  if (ran) return endsInMapWithEffect(ran, source);
  const [callback] = link.args;
  const isMap = link.role?.result === "held" && !link.role.takes.includes("error");
  return isMap && !!callback && hasEffectWhenCalled(callback, source);
}
