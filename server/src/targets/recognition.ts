// What each target's code looks like, for the rules that meet the result of an earlier fix.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { libraryTypeOf } from "../analysis/library-types.ts";
import { exportedName, pipeParts, stepCandidates } from "../analysis/steps.ts";
import { calleeName, collect, receiverOf } from "../analysis/syntax.ts";
import { isFromRuntime, membersOf } from "../analysis/type-facts.ts";
import { namesOf } from "../libraries/index.ts";
import type { Source } from "../project/workspace.ts";

export interface Wrapper {
  readonly library: string;
  readonly kind: "option" | "either" | "other";
}

/** Whether the type is an Option, a validation or the like, and whose. */
export function wrapperOf(type: Type, source: Source): Wrapper | undefined {
  const [member = type] = membersOf(type);
  const entry = libraryTypeOf(member, source);
  if (!entry) return isFromRuntime(type, source) ? { library: "bundled", kind: "other" } : undefined;
  const [outer] = entry.layers;
  return { library: entry.library, kind: outer === "option" || outer === "either" ? outer : "other" };
}

/** The `A` of an `Option<A>`. */
export function heldBy(type: Type, source: Source): Type | undefined {
  if (wrapperOf(type, source)?.kind !== "option") return undefined;
  const some = membersOf(type).find((member) => member.getSymbol()?.name !== "None");
  return some?.isTypeReference() ? source.checker.getTypeArguments(some)[0] : undefined;
}

const [UNWRAPS, LIFTS] = [namesOf("toUndefined", "toNull"), namesOf("fromNullable")];

/** Whether the expression ends by turning an Option back into a nullable value, by syntax. */
export function unwrapsOption(node: ts.Expression): boolean {
  return ts.isCallExpression(node) && UNWRAPS.has(exportedName(pipeParts(node)?.stages.at(-1) ?? node) ?? "");
}

/** Whether the file lifts what a function of this name gives into an Option, by syntax. */
export function liftsResultOf(name: string, file: ts.SourceFile): boolean {
  return stepCandidates(file, LIFTS).some((lift) => {
    const { head, stages = [] } = pipeParts(lift.parent) ?? {};
    const given = ts.isCallExpression(lift) ? lift.arguments[0] : (stages[stages.indexOf(lift) - 1] ?? head);
    return given !== undefined && exportedName(ts.isAwaitExpression(given) ? given.expression : given) === name;
  });
}

/** The validation whose first error the call throws, by syntax. */
export function unwrappedValidation(call: ts.CallExpression): ts.Expression | undefined {
  const [validation, handler, ...more] = call.arguments;
  if (!validation) return receiverOf(call, "getOrThrow");
  const taken = ts.isArrowFunction(validation) && handler ? firstErrorTakenBy(call) : undefined;
  if (taken) return taken.handler && ts.isBlock(taken.handler.body) ? taken.validation : undefined;
  const text = more.length === 0 ? (handler?.getText().replace(/\s+/g, " ") ?? "") : "";
  const throwsFirst =
    calleeName(call) === "getOrThrowWith"
      ? /^\(\[(\w+)\]\) => \1$/.test(text)
      : calleeName(call) === "pipe" && /^\w+\.getOrElseW?\(\(\[(\w+)\]\) => \{ throw \1;? \}\)$/.test(text);
  return throwsFirst ? validation : undefined;
}

const TAKES_ERROR = namesOf("fold", "getOrElse", "getOrThrowWith", "mapError");

export interface FirstError {
  readonly validation: ts.Expression;
  /** `([first]) => first`, or the same with `throw`. `getOrThrow` has none. */
  readonly handler?: ts.ArrowFunction;
}

/** The validation of which the call takes only the first error, by syntax. */
export function firstErrorTakenBy(call: ts.CallExpression): FirstError | undefined {
  const receiver = call.arguments.length === 0 ? receiverOf(call, "getOrThrow") : undefined;
  if (receiver) return { validation: receiver };
  const name = calleeName(call) ?? "";
  if (name !== "pipe" && !TAKES_ERROR.has(name)) return undefined;
  const takesFirst = (arrow: ts.ArrowFunction): boolean =>
    /^\(\[(\w+)\]\) => (\1|\{ throw \1;? \})$/.test(arrow.getText().replace(/\s+/g, " "));
  const [first, ...others] = call.arguments;
  const isMethod = first !== undefined && ts.isArrowFunction(first);
  const handler = (
    isMethod ? call.arguments.filter(ts.isArrowFunction) : others.flatMap((one) => collect(one, ts.isArrowFunction))
  ).find(takesFirst);
  const validation = isMethod ? receiverOf(call, name) : first;
  return handler && validation && { validation, handler };
}
