import * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { importsOnlyTypes, isShadowed, specifierOf } from "../../edits/imports.ts";
import { freshName, takenIn } from "../../edits/names.ts";
import { installedVersion } from "../../project/packages.ts";
import { unspellable } from "../target.ts";

/** One of a library's modules, or one function of it. */
export interface Module {
  readonly packageName: string;
  /** The file in the package. Missing if the name is only had from the package's root. */
  readonly path?: string;
  /** What the package's root exports it as. */
  readonly exported: string;
  /** What its users call it, and a second choice. */
  readonly names: readonly [string, string];
  /** It is an export of the file, not the file as a whole. */
  readonly isMember?: true;
}

/** The specifier for a new import of a module's file, or `undefined` to import it from the package's root. */
export type ImportStyle = (module: Module, file: ts.SourceFile, written: readonly string[]) => string | undefined;

/** How a library's functions are imported. */
export interface Imports {
  readonly style: ImportStyle;
  /** The module of one of its types. */
  module(type: string): Module;
  readonly pipe: Module;
}

/** A file's names for a library's modules. It reuses what the file imports, and `write` adds the rest. */
export class Modules {
  readonly file: ts.SourceFile;
  private readonly style: ImportStyle;
  private readonly added = new Map<Module, string>();

  constructor(file: ts.SourceFile, style: ImportStyle) {
    this.file = file;
    this.style = style;
  }

  nameOf(module: Module): string {
    const known = this.added.get(module) ?? this.imported(module);
    if (known) return known;
    if (
      !this.file.externalModuleIndicator ||
      this.file.fileName.endsWith(".cjs") ||
      !installedVersion(module.packageName, this.file.fileName)
    )
      unspellable(`A file that it would edit cannot import ${module.packageName}.`);
    const name = freshName(takenIn(this.file, [...this.added.values()]), ...module.names);
    this.added.set(module, name);
    return name;
  }

  /** The file's own name for the module, if it has one. */
  imported({ packageName, path, exported, isMember }: Module): string | undefined {
    for (const declaration of this.imports()) {
      const bindings = declaration.importClause?.namedBindings;
      const from = specifierOf(declaration).replace(/^([^/]+\/)(lib\/|es6\/)?(.*?)(\.js)?$/, "$1$3");
      const isRoot = from === packageName;
      if (!bindings || (!isRoot && from !== `${packageName}/${path}`)) continue;
      if (ts.isNamespaceImport(bindings)) {
        if (!isShadowed(bindings.name)) return bindings.name.text + (isRoot || isMember ? `.${exported}` : "");
      } else if (isRoot || isMember) {
        const found = bindings.elements.find(
          (one) => (one.propertyName ?? one.name).text === exported && !one.isTypeOnly,
        );
        if (found && !isShadowed(found.name)) return found.name.text;
      }
    }
    return undefined;
  }

  private imports(): ts.ImportDeclaration[] {
    return this.file.statements.filter(ts.isImportDeclaration).filter((declaration) => !importsOnlyTypes(declaration));
  }

  write(draft: Draft): void {
    const { file } = this;
    const written = file.statements.filter(ts.isImportDeclaration).map(specifierOf);
    for (const [module, local] of this.added) {
      const own = module.path === undefined ? undefined : this.style(module, file, written);
      const specifier = own ?? module.packageName;
      const present = this.imports().filter((one) => specifierOf(one) === specifier);
      const name = own && !module.isMember ? "*" : module.exported;
      draft.addImport(file, { specifier, name, local, isType: false, present });
    }
  }
}
