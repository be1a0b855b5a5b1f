import { bundled } from "./bundled.ts";
import { effect } from "./effect/index.ts";
import { fpTs } from "./fp-ts/index.ts";
import type { Library, LibraryType } from "./library.ts";
import { monocleTs } from "./monocle-ts.ts";
import { neverthrow } from "./neverthrow.ts";
import { formsOf, type Operation } from "./operations.ts";
import { trueMyth } from "./true-myth.ts";

export const LIBRARIES: readonly Library[] = [bundled, effect, fpTs, monocleTs, neverthrow, trueMyth];

export const LIBRARY_TYPES: readonly LibraryType[] = LIBRARIES.flatMap(({ id, types }) =>
  Object.entries(types).map(([name, type]) => ({ ...type, library: id, name })),
);

export function libraryOf({ library }: Pick<LibraryType, "library">): Library {
  return LIBRARIES.find(({ id }) => id === library) as Library;
}

export function isBundled({ library }: Pick<LibraryType, "library">): boolean {
  return library === bundled.id;
}

/** What any library calls these operations. A search by syntax starts from them. */
export function namesOf(...operations: Operation[]): ReadonlySet<string> {
  const forms = LIBRARY_TYPES.flatMap((type) => operations.flatMap((one) => formsOf(type.operations[one])));
  return new Set(forms.flatMap(({ name, widening }) => [name, widening ?? name]));
}
