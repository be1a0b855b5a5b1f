import * as ts from "typescript/ast";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { caseTestOf } from "../../analysis/case-tests.ts";
import { libraryTypeAt, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt, isLibraryName } from "../../analysis/steps.ts";
import { codeOf, collect, operatorOf, spanOf, usesOf, within, withoutParentheses } from "../../analysis/syntax.ts";
import { declaresTests } from "../../analysis/tests.ts";
import { asReceiver } from "../../edits/operands.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { Warning } from "../rule.ts";
import { typedSite } from "../typed-site.ts";
import { mayBeWrapper } from "./conditions.ts";
import { diagnosisOf, isValueWrapper, type Remedy } from "./remedy.ts";

const GENERAL = "This throws a wrapper, and not the error in it.";

export const thrownWrapper: Warning = {
  kind: "warning",
  id: "thrown-wrapper",
  finds: "A Result or Either that is thrown in place of the error in it",
  title: "Throw the error in it",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "The code that catches it gets an object with no `message` and no stack, and `instanceof Error` is false.",
    leaveItIf: "the code that catches it expects the wrapper",
    manual: `
Shown on a \`throw\` of [a result, an Option or a task](warnings.md). If a test has shown that the value is a failure,
the fix throws its error. \`throw err(…)\` has no fix, since \`return\` may have been meant.

It is silent in a file of tests, and inside a \`try\` whose \`catch\` takes the value for a wrapper, as code does to roll back a transaction.`,
    example: `
import type { Either } from "@fp-lantern/runtime";

export function portOf(parsed: Either<Error, number>): number {
  if (parsed.isLeft()) throw parsed;
  return parsed.getOrElse(() => 80);
}`,
  },
  find(file) {
    // A stub throws anything at all, to make the code under test fail.
    if (declaresTests(file)) return [];
    const values = collect(file, ts.isThrowStatement)
      .map(({ expression }) => withoutParentheses(expression))
      .filter(mayBeWrapper);
    const typeOf = candidateTypes(values);
    return values.map((value, index) =>
      typedSite(GENERAL, spanOf(value), spanOf(value), (source) => {
        const type = typeOf(index, source);
        const wrapper = type && libraryTypeOf(type, source);
        if (!wrapper || !isValueWrapper(wrapper) || isCaughtAsWrapper(value, source)) return undefined;
        const message = `${codeOf(value)} is the ${wrapper.name} and not the error in it, so the code that catches it gets no \`message\` and no stack.`;
        const field = wrapper.fields?.error;
        const remedy = remedyFor(value, wrapper, field && type.getProperty(field) ? field : undefined, source);
        return diagnosisOf(message, wrapper, value, remedy);
      }),
    );
  },
};

function remedyFor(
  value: ts.Expression,
  { name }: LibraryType,
  field: string | undefined,
  source: Source,
): Remedy | string {
  if (constructedAt(value, source)) return `Either \`return\` the ${name}, or throw the error without it.`;
  if (!field) return `Take the error out of the ${name} first, and throw that.`;
  return {
    title: "Throw the error in it",
    edits: [(draft) => draft.replace(value, `${asReceiver(value, value.getText())}.${field}`)],
  };
}

/** `catch (thrown) { if (thrown instanceof Err) … }` or `return thrown as Result<…>`, around the `throw`. */
function isCaughtAsWrapper(value: ts.Node, source: Source): boolean {
  const takesAsWrapper = ({ parent }: ts.Node): boolean =>
    ts.isAssertionExpression(parent)
      ? !!libraryTypeAt(parent, source)
      : ts.isBinaryExpression(parent)
        ? operatorOf(parent) === "instanceof" && isLibraryName(parent.right, source)
        : ts.isCallExpression(parent) && !!caseTestOf(parent, source);
  return !!ts.findAncestor(value, (node) => {
    const clause = ts.isTryStatement(node) && within(value, node.tryBlock) ? node.catchClause : undefined;
    const name = clause?.variableDeclaration?.name.getText();
    return (
      !!clause &&
      !!name &&
      usesOf(name, clause.block).some((use) => takesAsWrapper(use) || !!libraryTypeAt(use, source))
    );
  });
}
