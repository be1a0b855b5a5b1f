import * as ts from "typescript/ast";
import { collect, receiverOf, spanOf, type Span } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import { runtimeTypeOf } from "./values.ts";

/** The `run` of each `.run(...)` on a program of the runtime. */
export function runsIn(source: Source): Span[] {
  if (!source.file.text.includes("run")) return [];
  const accesses = collect(source.file, ts.isPropertyAccessExpression).filter(
    ({ parent, expression }) => (receiverOf(parent, "run") ?? receiverOf(parent, "runWith")) === expression,
  );
  if (accesses.length === 0) return [];
  const types = source.checker.getTypeAtLocation(accesses.map(({ expression }) => expression));
  return accesses
    .filter((_access, index) => types[index] && runtimeTypeOf(types[index], source))
    .map(({ name }) => spanOf(name));
}
