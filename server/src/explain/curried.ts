import * as ts from "typescript/ast";
import type { Signature, Type } from "typescript/sync";
import { curriedLevels } from "../analysis/lambdas.ts";
import { functionBehind } from "../analysis/receivers.ts";
import { runtimeCallee, runtimeMemberAt } from "../analysis/runtime-names.ts";
import type { Source } from "../project/workspace.ts";
import { definitionOf } from "./constants.ts";
import { code, list, paragraphs, typeCode } from "./markdown.ts";

/** A curried function, and the arguments that it has been given so far. */
interface Application {
  readonly names: readonly string[];
  /** How many parameters each call takes. With `curry` and `partial`, the next call can take them all. */
  readonly sizes: readonly number[] | undefined;
  readonly given: readonly (ts.Expression | undefined)[];
}

const MAX_CALLS_FOLLOWED = 12;

function applicationOf(expression: ts.Expression, source: Source, depth = 0): Application | undefined {
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  if (depth > MAX_CALLS_FOLLOWED || (ts.isIdentifier(name) && runtimeMemberAt(name, source))) return undefined;
  const node = definitionOf(expression, source);
  if (!ts.isCallExpression(node)) {
    const fn = functionBehind(node, source);
    const levels = fn ? curriedLevels(fn) : [];
    const names = levels.flatMap(({ parameters }) => parameters.map((one) => one.name.getText()));
    return levels.length > 1
      ? { names, sizes: levels.map(({ parameters }) => parameters.length), given: [] }
      : undefined;
  }
  if (node.arguments.some(ts.isSpreadElement)) return undefined;
  const [fn, ...fixed] = node.arguments;
  if (fn && /^(curry|partial)$/.test(runtimeCallee(node, source)?.name ?? "")) {
    const [signature] = source.checker.getTypeAtLocation(fn).getCallSignatures();
    const names = signature?.getParameters().map((parameter) => parameter.name);
    return names && !signature?.hasRestParameter ? { names, sizes: undefined, given: fixed } : undefined;
  }
  const inner = applicationOf(node.expression, source, depth + 1);
  if (!inner || inner.given.length >= inner.names.length) return undefined;
  const [size = node.arguments.length, ...later] = inner.sizes ?? [];
  const given = [...inner.given, ...Array.from({ length: size }, (_, index) => node.arguments[index])];
  return { names: inner.names, sizes: inner.sizes && later, given };
}

/** What a curried function has been given at this expression, and what it still waits for. */
export function curriedMarkdown(expression: ts.Expression, source: Source, isCall: boolean): string | undefined {
  const { checker } = source;
  const application = applicationOf(expression, source);
  const waiting = application?.names.slice(application.given.length) ?? [];
  if (!application || (waiting.length === 0 && !isCall)) return undefined;
  const { names, given } = application;
  const types: Type[] = [];
  let result: Type | undefined = checker.getTypeAtLocation(expression);
  for (const size of waiting.length > 0 ? (application.sizes ?? [waiting.length]) : []) {
    const signature: Signature | undefined = result?.getCallSignatures()[0];
    if (!signature) break;
    for (let index = 0; index < size; index++) types.push(checker.getParameterType(signature, index));
    result = signature.getReturnType();
  }
  const bound = given
    .slice(0, names.length)
    .map((value, index) => code(`${names[index]} = ${value?.getText() ?? "undefined"}`));
  const remaining = waiting.map((name, index) =>
    code(`${name}: ${types[index] ? checker.typeToString(types[index]) : "unknown"}`),
  );
  return paragraphs(
    "**Curried function**: it takes its arguments in several calls.",
    list([
      `Bound: ${bound.join(", ") || "nothing yet"}`,
      `Remains: ${remaining.join(", ") || "nothing"}`,
      `${remaining.length > 0 ? "Then gives" : "Gives"} ${typeCode(result, source)}`,
    ]),
  );
}
