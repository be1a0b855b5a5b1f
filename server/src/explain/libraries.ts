import type { Type } from "typescript/sync";
import { contentsOf, libraryTypeOf } from "../analysis/library-types.ts";
import type { LibraryType } from "../libraries/library.ts";
import type { Source } from "../project/workspace.ts";
import { describe, stackDescription, type Description } from "./descriptions.ts";

/** A type of another library, told as the runtime's counterpart is, or else layer by layer. */
export function libraryDescription(type: Type, source: Source): Description | undefined {
  const present = type.isUnionType() ? type.getNonNullableType() : type;
  const entry = libraryTypeOf(present, source);
  const advice = entry?.advice;
  if (!entry || !advice || hasSeveralOfOneCase(present)) return undefined;
  const contents = contentsOf(present, entry, source);
  const description =
    describe.get(counterpartOf(entry))?.(contents, source) ?? stackDescription(entry.layers, contents, source);
  // fp-ts's `W` is the whole log, where the runtime's is one entry.
  const facts = description.facts.map((fact) => fact.replace("Logs entries of", "Keeps a log of"));
  return { ...description, facts, advice, title: entry.name };
}

/** `Left<A> | Left<B>` has no one error type to name. */
function hasSeveralOfOneCase(type: Type): boolean {
  const names = type.isUnionType() ? type.getTypes().map((member) => member.getSymbol()?.name) : [];
  return new Set(names).size < names.length;
}

function counterpartOf({ name, layers: [outer, ...inner] }: LibraryType): string {
  return inner.length > 0 || outer === "task"
    ? ""
    : outer === "either"
      ? "Either"
      : outer === "option"
        ? "Option"
        : name;
}
