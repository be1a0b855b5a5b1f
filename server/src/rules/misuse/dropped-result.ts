import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { candidateTypes } from "../../analysis/candidate-types.ts";
import { discardedIn, passesThrough } from "../../analysis/discarded.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { contentsOf, libraryTypeOf, usesLibraries } from "../../analysis/library-types.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { calleeName, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { isUnchecked, membersOf } from "../../analysis/type-facts.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import { libraryOf, namesOf } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import { isTestFile } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";
import type { Printer, StepText } from "../../targets/printer.ts";
import type { Warning } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { diagnosisOf, type Remedy } from "./remedy.ts";
import { isFollowed, isSeenTo, logsItsFailure } from "./seen-to.ts";

const GENERAL = "This result is dropped, so if it is a failure the code goes on as if it were not.";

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
Shown on a statement that drops [a Validation, an Either or a Result](warnings.md), awaited or not.

| Where it stands | The fix |
| --- | --- |
| In a function that gives the same kind of result | Returns the failure |
| In a generator block | Adds \`yield*\` |
| Elsewhere, if it fails with a list of errors | Throws the first |

It is silent in a test file, if the result cannot fail, if a step such as \`mapErr\`, \`mapLeft\` or \`orElse\` has seen
the error, and after a last \`map\` with an effect, which is a way to write \`if\`.

Async work is often a best effort. So unless it is a validation, it gets only a hint if its function logs the error
itself. An async Either of fp-ts gets a hint too, and only if it is awaited and the caller then goes on.`,
    example: `
import { Validation, type ValidationNel } from "@fp-lantern/runtime";

const validateCount = (count: number): ValidationNel<Error, number> =>
  count > 0 ? Validation.success(count) : Validation.failureNel(new RangeError("no items"));

export function order(count: number): string {
  validateCount(count);
  return \`\${count} ordered\`;
}`,
  },
  find(file) {
    // A test calls such a function for its effect, and then checks that.
    if (isTestFile(file.fileName)) return [];
    const values = discardedIn(file).filter((value) => ts.isCallExpression(value) || ts.isAwaitExpression(value));
    const typeOf = candidateTypes(values);
    return values.map((value, index) =>
      typedSite(GENERAL, spanOf(value), spanOf(value), (source) => {
        const type = typeOf(index, source);
        return type && diagnose(value, type, source);
      }),
    );
  },
};

interface Dropped {
  readonly value: ts.Expression;
  readonly result: LibraryType;
  /** As a validation does. */
  readonly failsWithList: boolean;
  /** It is a promise of the result. */
  readonly isPending: boolean;
}

function diagnose(value: ts.Expression, own: Type, source: Source): Diagnosis | undefined {
  const isPending =
    (own.isObjectType() && own.getSymbol()?.name === "Promise") || libraryTypeOf(own, source)?.layers[0] === "promise";
  const type = (isPending ? source.checker.getAwaitedType(own) : own) ?? own;
  const result = libraryTypeOf(type, source);
  if (result?.layers[0] !== "either") return undefined;
  const error = membersOf(type)
    .map((member) => contentsOf(member, result, source)[0])
    .find((one) => one && !(one.flags & TypeFlags.Never));
  if (!error) return undefined;
  const call = ts.isAwaitExpression(value) ? withoutParentheses(value.expression) : value;
  if (!ts.isCallExpression(call) || passesThrough(call, source) || isSeenTo(call, source)) return undefined;
  const failsWithList = !isUnchecked(error) && source.checker.isArrayLikeType(error);
  const isAsyncWork = (isPending || call !== value) && !failsWithList;
  const isLoose = isAsyncWork && libraryOf(result).promisesAreBestEffort === true;
  if (isLoose && (isPending || !isFollowed(value))) return undefined;
  const remedy = remedyFor({ value, result, failsWithList, isPending }, source);
  return {
    ...diagnosisOf(GENERAL.replace("result", result.name), result, value, remedy),
    mayBeIntended: isLoose || (isAsyncWork && logsItsFailure(call, source)),
  };
}

function remedyFor({ value, result, failsWithList, isPending }: Dropped, source: Source): Remedy | string {
  const { checker } = source;
  const fn = ts.findAncestor(value, ts.isFunctionLikeDeclaration);
  const statement = ts.isExpressionStatement(value.parent) ? value.parent : undefined;
  const { semicolon } = styleOf(value.getSourceFile());
  const block = fn?.asteriskToken && ts.isCallExpression(fn.parent) ? calleeName(fn.parent) : undefined;
  if (namesOf("generator").has(block ?? ""))
    return { title: "Run it as a step, with yield*", edits: [(draft) => draft.wrap(value, "yield* ", "")] };
  if (isPending && !(fn && isAsync(fn))) return "Its function does not wait for it. Handle the failure in a callback.";

  const returned = fn && checker.getSignatureFromDeclaration(fn).getReturnType();
  const given = returned && fn && (isAsync(fn) ? checker.getAwaitedType(returned) : returned);
  if (statement && fn && given && libraryTypeOf(given, source) === result) {
    const passOn = (isRebuilt: boolean) => (draft: Draft, printer: Printer) => {
      const name = freshName(namesIn(fn), "result");
      const file = value.getSourceFile();
      const line = siblingsOf(statement) ? styleOf(file).eol + indentAt(file.text, statement.getStart()) : " ";
      const failed = printer.call(name, { operation: "isBad" });
      const end = siblingsOf(statement) ? semicolon : ";";
      const guard = `${line}if (${failed}) return ${isRebuilt ? printer.make("fail", `${name}.${result.fields?.error}`) : name}${end}`;
      draft.wrap(value, `const ${name} = ${isPending ? "await " : ""}`, statement.end > value.end ? "" : end);
      draft.wrap(statement, siblingsOf(statement) ? "" : "{ ", guard + (siblingsOf(statement) ? "" : " }"));
    };
    return { title: "Return the failure", edits: [passOn(false), passOn(true)] };
  }
  const throwing: readonly StepText[] = [
    { operation: "getOrThrow" },
    { operation: "getOrThrowWith", argument: "([first]) => first" },
    { operation: "getOrElse", argument: `([first]) => { throw first${semicolon} }`, widens: true },
  ];
  const step = throwing.find(({ operation }) => result.operations[operation].length > 0);
  if (!failsWithList || !step || isPending)
    return "Only you know what a failure should lead to here. Write `void` before the call if it does not matter.";
  return {
    title: "Throw its first error",
    edits: [(draft, printer) => draft.replace(value, inPlaceOf(value, printer.call(value, step), true))],
  };
}
