import * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { importsOnlyTypes, isShadowed, specifierOf } from "../../edits/imports.ts";
import { freshName, takenIn } from "../../edits/names.ts";
import { arrowHead, braced, styleOf } from "../../edits/style.ts";
import type { Library } from "../../libraries/library.ts";
import type { Module, Names } from "../../libraries/syntax.ts";
import { installedVersion, isNativeModule } from "../../project/packages.ts";
import { unsupported } from "../target.ts";

/** A file's names for a library's modules. It reuses what the file imports, and `write` adds the rest. */
export class Modules implements Names {
  readonly file: ts.SourceFile;
  private readonly library: Library;
  private readonly added = new Map<string, [Module, local: string]>();

  constructor(file: ts.SourceFile, library: Library) {
    this.file = file;
    this.library = library;
  }

  versionOf(packageName: string): string | undefined {
    return installedVersion(packageName, this.file.fileName);
  }

  braced(members: readonly string[]): string {
    return braced(members, styleOf(this.file));
  }

  arrow(parameter: string): string {
    return arrowHead(parameter, this.file);
  }

  nameOf(module: Module): string {
    const key = `${module.packageName} ${module.exported}`;
    const known = this.added.get(key)?.[1] ?? this.imported(module);
    if (known) return known;
    if (
      !this.file.externalModuleIndicator ||
      this.file.fileName.endsWith(".cjs") ||
      !this.versionOf(module.packageName)
    )
      unsupported(`A file that it would edit cannot import ${module.packageName}.`);
    const name = freshName(
      takenIn(
        this.file,
        [...this.added.values()].map(([, local]) => local),
      ),
      ...module.names,
    );
    this.added.set(key, [module, name]);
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
    for (const [module, local] of this.added.values()) {
      const own =
        module.path === undefined
          ? undefined
          : this.library.specifierOf?.(module, written, isNativeModule(file.fileName));
      const specifier = own ?? module.packageName;
      const present = this.imports().filter((one) => specifierOf(one) === specifier && !draft.replaces(one));
      const name = own && !module.isMember ? "*" : module.exported;
      draft.addImport(file, { specifier, name, local, isType: false, present });
    }
  }
}
