import * as ts from "typescript/ast";
import { LIBRARIES } from "../libraries/index.ts";
import type { Plan } from "../plans/plan.ts";
import { dependenciesOf, installedVersion } from "../project/packages.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { UserError } from "../project/user-error.ts";
import type { Source } from "../project/workspace.ts";
import { targetFor } from "./library/index.ts";
import type { Library, TargetOptions } from "./target.ts";

const TARGETS: readonly Library[] = LIBRARIES.flatMap((library) => {
  const { id, title, target } = library;
  if (!target) return [];
  const packages = [id, ...(target.companions ?? [])];
  return [{ id, title, packages, isOnlyForValidation: !target.option, print: targetFor(library, target) }];
});
export const TARGET_IDS: readonly string[] = ["bundled", ...TARGETS.map(({ id }) => id)];

export function assertKnownTarget(target: string | undefined): void {
  if (target !== undefined && target !== "auto" && !TARGET_IDS.includes(target))
    throw new UserError(`There is no target "${target}". The targets are ${TARGET_IDS.join(", ")}.`);
}

/** The library to write that kind of plan in, or `undefined` for the bundled runtime. */
export function libraryFor(
  { file, project, workspace }: Source,
  { target }: TargetOptions,
  kind?: Plan["kind"],
): Library | undefined {
  assertKnownTarget(target);
  const suits = (library: Library): boolean => kind === "validation" || !library.isOnlyForValidation;
  const isInstalled = ({ id }: Library): boolean => installedVersion(id, file.fileName) !== undefined;
  if (target !== undefined && target !== "auto") {
    const chosen = TARGETS.find(({ id }) => id === target);
    if (chosen && !isInstalled(chosen))
      throw new UserError(`The target is ${target}, but that package is not installed for ${file.fileName}.`);
    return chosen && suits(chosen) ? chosen : undefined;
  }
  const among = (names: readonly string[]): Library | undefined =>
    names
      .map((name) => TARGETS.filter(suits).find(({ packages }) => packages.includes(name.split("/")[0] ?? "")))
      .find((library) => library && isInstalled(library));
  const imports = file.imports.filter(ts.isStringLiteral);
  const listed = among(dependenciesOf(file.fileName));
  const imported = among(imports.map(({ text }) => text));
  if (imported || !listed) return imported;
  // A lens may be there only because the library has none that fits, so it is no sign of a choice.
  const choseRuntime = imports.some((specifier) => {
    if (specifier.text === "@fp-lantern/runtime") return !/\{\s*Lens\s*\}/.test(specifier.parent.getText());
    const resolved = /\/(option|index)(\.[jt]s)?$|\/fp(-lantern)?$/.test(specifier.text)
      ? project.program.getResolvedModuleFromModuleSpecifier(specifier)
      : undefined;
    return resolved !== undefined && isRuntimeText(workspace.text(resolved.resolvedFileName));
  });
  return choseRuntime ? undefined : listed;
}
