import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, type Type } from "typescript/sync";
import { collect, hasWord } from "../../analysis/syntax.ts";
import { isOwnSource } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";
import { unsupported } from "../target.ts";

/** For optics that throw on a class instance, which a spread copies. An interface may hide one. */
export function assertPlainData(levels: readonly Type[], title: string, source: Source): void {
  const { checker, project, workspace } = source;
  const objects = [...new Set(levels)]
    .map((type) => type.getNonNullableType())
    .filter((type) => !checker.isArrayType(type));
  const hasMethods = (type: Type): boolean =>
    type.getProperties().some(({ flags }) => flags & (SymbolFlags.Method | SymbolFlags.Accessor));
  if (objects.some((type) => type.flags & TypeFlags.Instantiable || hasMethods(type)))
    unsupported(`An object on the way may be a class instance, on which ${title}'s optics throw.`);

  // A class that could stand in has every field, so its text names them.
  const fieldsOf = (type: Type): string[] =>
    type
      .getProperties()
      .filter(({ flags }) => !(flags & SymbolFlags.Optional))
      .map(({ name }) => name);
  const signs = objects.map((type) => ({
    name: (type.getAliasSymbol() ?? type.getSymbol())?.name,
    fields: fieldsOf(type),
  }));
  const mayHoldOne = (text: string): boolean =>
    signs.some(
      ({ name, fields }) =>
        (name && text.includes(name)) || (fields.length > 0 && fields.every((field) => text.includes(field))),
    );
  const files = workspace
    .once(`classes of ${project.id}`, () =>
      project.program
        .getRootFileNames()
        .filter((file) => isOwnSource(file) && hasWord("class", workspace.text(file) ?? "")),
    )
    .filter((file) => mayHoldOne(workspace.text(file) ?? ""));
  for (const name of new Set([source.file.fileName, ...files])) {
    const file = project.program.getSourceFile(name);
    for (const declaration of file ? collect(file, ts.isClassDeclaration) : []) {
      const instance = checker.getTypeAtLocation(declaration);
      if (objects.some((type) => type.getProperties().length > 0 && checker.isTypeAssignableTo(instance, type)))
        unsupported(
          `An object on the way may be an instance of ${declaration.name?.text ?? "a class"}, on which ${title}'s optics throw.`,
        );
    }
  }
}
