import { usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { declaresTests } from "../../analysis/tests.ts";
import type { Source } from "../../project/workspace.ts";
import { withArticle } from "../../targets/bundled/monad-reading.ts";
import type { Warning } from "../rule.ts";
import type { Diagnosis } from "../typed-site.ts";
import { withFlatMap } from "./flat-map-remedy.ts";
import { lostFailureOf } from "./lost-failures.ts";
import { followedSites, nameOfStart, type Followed } from "./lost-values.ts";
import { diagnosisOf } from "./remedy.ts";

const GENERAL = "This failure never reaches the code that handles failures.";

export const swallowedFailure: Warning = {
  kind: "warning",
  id: "swallowed-failure",
  finds: "A failure that counts as a success, or that a .catch can never see",
  title: "Pass the failure on",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "The code has a place for failures, and this one never gets there. The work after it goes on as if all was well.",
    leaveItIf: "the step is a best effort: then say so, with `andTee` or an error step of its own",
    manual: `
Shown in three places, outside tests:

| Code | What happens |
| --- | --- |
| \`load().map(save).map(() => "saved")\` | \`map\` holds the result of \`save\` as a success, and the next step ignores it. So do \`fromPromise\` and \`tryCatch\` around a promise of a result |
| \`return err(…)\` in a \`map\` whose other results are plain values | The failure becomes the value, and \`mapErr\` never runs |
| \`send(file)().catch(showError)\` | The promise resolves with a Left, so \`showError\` is not called |

It is silent if a later step reads or flattens the inner result, if the whole is returned or stored with both layers, and
if the inner chain has an error step that reports the failure. The fix turns the \`map\` into a \`flatMap\`.`,
    example: `
import type { Either } from "@fp-lantern/runtime";

declare const parse: (text: string) => Either<Error, number>;
declare const save: (port: number) => Either<Error, void>;

export const setPort = (text: string): Either<Error, string> =>
  parse(text)
    .map(save)
    .map(() => "saved");`,
  },
  find: (file) => (declaresTests(file) ? [] : followedSites(file, GENERAL, diagnose)),
};

function diagnose(followed: Followed, source: Source): Diagnosis | undefined {
  const lost = lostFailureOf(followed, source);
  if (!lost || lost.kind === "unread") return undefined;
  const { node, wrapper } = followed;
  const name = nameOfStart(lost.failure.from);
  const failed = wrapper.cases?.[1] ?? "failure";
  if (lost.kind === "past a catch")
    return diagnosisOf(
      `If ${name} fails, its promise resolves with the ${failed}, so the \`catch\` handler is not called.`,
      wrapper,
      node,
      `Test the ${wrapper.name} in a \`then\`, and call the handler from there if it is ${withArticle(failed)}.`,
    );
  const step = `\`${lost.link.name}\``;
  const message =
    constructedAt(node, source)?.operation === "fail"
      ? `${step} turns this ${name} into a success, so the steps after it go on and no error handler sees it.`
      : `If ${name} fails, ${step} holds that failure as a success and nothing reads it, so the work counts as done.`;
  return withFlatMap(message, lost.link, wrapper, source);
}
