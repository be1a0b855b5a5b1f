// Tells which of the libraries' types a type is, however it was imported or aliased.
import type * as ts from "typescript/ast";
import { TypeFlags, type Project, type Type } from "typescript/sync";
import { isBundled, LIBRARIES, LIBRARY_TYPES } from "../libraries/index.ts";
import type { LibraryType } from "../libraries/library.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { memoized } from "./memoized.ts";
import { isFromRuntime, membersOf } from "./type-facts.ts";

const PACKAGES = LIBRARIES.map(({ id }) => id).filter((library) => !isBundled({ library }));
const PACKAGE = new RegExp(String.raw`/node_modules/(${PACKAGES.join("|")})/(?:.*/)?(\w+)(?:\.d)?\.[cm]?ts$`);
const NAMES = new Set(LIBRARY_TYPES.flatMap(({ name, cases = [], variants = [] }) => [name, ...cases, ...variants]));
const NO_WRAPPER = TypeFlags.Primitive | TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never;

/** The library that a declaration's file belongs to, and its module there. */
export function packageOf(file: string | undefined): { library: string; module: string } | undefined {
  const [, library, module = ""] = PACKAGE.exec(file ?? "") ?? [];
  return library ? { library, module: module.toLowerCase() } : undefined;
}

/** For a type that is no union. Effect has a `Success` in several modules, so the module counts too. */
const ownEntryOf = memoized((type: Type, source: Source): LibraryType | undefined => {
  if (type.isIntersectionType())
    return type
      .getTypes()
      .map((part) => ownEntryOf(part, source))
      .find((found) => found);
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  // A class's own value, as in `ResultAsync.combine`, has the class's symbol too.
  if (!symbol || !NAMES.has(symbol.name) || type.getConstructSignatures().length > 0) return undefined;
  const home = packageOf(symbol.declarations[0]?.path);
  return LIBRARY_TYPES.find(({ library, name, cases, variants, layers }) => {
    if (isBundled({ library })) return !home && name === symbol.name && isFromRuntime(type, source);
    const isItsModule = layers[0] === "optic" || home?.module === "index" || home?.module === name.toLowerCase();
    return library === home?.library && isItsModule && (cases ?? variants ?? [name]).some((one) => one === symbol.name);
  });
});

/** The one that this is in every case. With `undefined` among them, it is none. */
export const libraryTypeOf = memoized((type: Type, source: Source): LibraryType | undefined => {
  if (type.flags & NO_WRAPPER) return undefined;
  const members = membersOf(type);
  if (members.some(({ flags }) => flags & NO_WRAPPER)) return undefined;
  const first = members[0] && ownEntryOf(members[0], source);
  return first && members.every((member) => ownEntryOf(member, source) === first) ? first : undefined;
});

export function libraryTypeAt(node: ts.Node, source: Source): LibraryType | undefined {
  return libraryTypeOf(source.checker.getTypeAtLocation(node), source);
}

/** The type arguments, in the order of the layers and with the value last. A case that is ruled out holds `never`. */
export function contentsOf(type: Type, entry: LibraryType, { checker }: Source): readonly Type[] {
  const argumentsOf = (one: Type | undefined): readonly Type[] => {
    const part = one?.isIntersectionType() ? one.getTypes().find((each) => each.isTypeReference()) : one;
    const all = part?.isTypeReference() ? checker.getTypeArguments(part) : [];
    // A class has its `this` type after those that were written.
    return entry.isErrorLast ? all.slice(0, 2).toReversed() : all;
  };
  const members = membersOf(type);
  if (!entry.cases || isBundled(entry)) return argumentsOf(members[0]);
  const [good, bad] = entry.cases.map((name) => argumentsOf(members.find((one) => one.getSymbol()?.name === name)));
  const never = checker.getNeverType();
  // fp-ts has `Left<E>` and `Right<A>`, where the others give each case both.
  return entry.layers[0] === "option" ? [good?.[0] ?? never] : [bad?.[0] ?? never, good?.at(-1) ?? never];
}

/** Whether the project has any of the libraries. Most have none, and need no question asked. */
export function usesLibraries({ project, workspace }: Source): boolean {
  return holdsAny(project, (file) => isRuntimeText(workspace.text(file)));
}

const holdsAny = memoized((project: Project, isRuntime: (file: string) => boolean): boolean =>
  project.program
    .getSourceFileNames()
    .some((file) => (/\/(option|program|lens)(\.d)?\.ts$/.test(file) && isRuntime(file)) || PACKAGE.test(file)),
);
