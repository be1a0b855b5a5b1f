// Follows a function from its declaration through every export and import of it.
import path from "node:path";
import * as ts from "typescript/ast";
import type { Source } from "../../project/workspace.ts";
import type { NamedFunction } from "../named-functions.ts";
import { isCode, isTemplate, repositoryOf, sourcesMentioning } from "../repository.ts";
import { hasWord, nodesNamed, usesOf, withParentheses } from "../syntax.ts";
import { isDeclaredBy, symbolOf } from "../type-facts.ts";
import { unaccounted, type Mention, type Unaccounted } from "./mention.ts";
import { linkOf, linkTo, moduleName } from "./module-names.ts";
import { usesOfBinding, usesOfModule } from "./module-uses.ts";
import { exposureOf } from "./public-api.ts";

export function* functionMentions({ name, declaration }: NamedFunction, home: Source): Generator<Mention> {
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;

  function* ofBinding(binding: ts.Node, source: Source): Generator<Mention> {
    const { parent } = binding;
    const { fileName } = source.file;
    if (!isNew(`${fileName} ${binding.pos}`)) return;
    if (ts.isExportSpecifier(parent)) return yield* ofExport(fileName, parent.name.text);
    if (!ts.isIdentifier(binding)) return yield unaccounted("It is taken apart by a pattern.", binding);
    const flags = ts.getCombinedModifierFlags(parent as ts.Declaration);
    if (flags & ts.ModifierFlags.Export) {
      if (ts.findAncestor(parent, ts.isModuleBlock))
        yield unaccounted("It belongs to a namespace, which may be handed on.", binding);
      yield* ofExport(fileName, flags & ts.ModifierFlags.Default ? "default" : binding.text);
    }
    for (const node of usesOfBinding(binding, source)) {
      const user = withParentheses(node).parent;
      if (ts.isExportSpecifier(user)) yield* ofExport(fileName, user.name.text);
      else if (ts.isExportAssignment(user) && !user.isExportEquals) yield* ofExport(fileName, "default");
      else yield { node, source };
    }
  }

  function* ofExport(module: string, exported: string): Generator<Mention> {
    if (!isNew(`${module} exports ${exported}`)) return;
    const barrier =
      exposureOf(module, home) ?? variantOf(module, exported, home) ?? namedInSettings(module, exported, home);
    if (barrier) yield barrier;
    let isTaken = false;
    for (const use of usesOfModule(module, home)) {
      if (use.kind === "all" ? exported === "default" : (use.name ?? exported) !== exported) continue;
      isTaken = true;
      if (use.kind === "hidden") yield use;
      else if (use.kind === "all") yield* ofExport(use.source.file.fileName, exported);
      else if (use.binds) yield* ofBinding(use.node, use.source);
      else yield use;
    }
    if (exported !== "default") yield* ofImportsNaming(exported);
    else if (!isTaken)
      yield { reason: "It is a default export that nothing here imports, so a framework or a tool probably calls it." };
  }

  function* ofImportsNaming(exported: string): Generator<Mention> {
    if (!isNew(`imports of ${exported}`)) return;
    const template = repositoryOf(home).mentioning(exported).find(isTemplate);
    if (template) yield unaccounted("A file that the compiler cannot read may call it.", template);
    for (const source of sourcesMentioning(exported, home, (text) => namesFromModule(exported, text))) {
      for (const node of nodesNamed(exported, source.file)) {
        const element = node.parent;
        if (ts.isImportTypeNode(element)) yield { node, source };
        if (!ts.isImportOrExportSpecifier(element) || (element.propertyName ?? element.name) !== node) continue;
        const from = ts.findAncestor(
          element,
          (above) => ts.isImportDeclaration(above) || ts.isExportDeclaration(above),
        )?.moduleSpecifier;
        if (!from || !ts.isStringLiteral(from)) continue;
        const symbol = symbolOf(element.name, source);
        const other = symbol?.declarations[0]?.resolve(source.project)?.getSourceFile().fileName;
        if (isDeclaredBy(symbol, declaration, source)) yield* ofBinding(element.name, source);
        else if (other && linkTo(home.file.fileName, other) === "uncertain")
          yield unaccounted("It is imported through a link or from build output, where an edit does not show.", node);
        else if (!other && linkOf(from.text, source, home.file.fileName))
          yield unaccounted("An import of this name does not resolve, and may mean it.", node);
      }
    }
  }

  yield* ofBinding(name, home);
  const isGlobal =
    !home.file.externalModuleIndicator && !ts.findAncestor(declaration.parent, ts.isFunctionLikeDeclaration);
  for (const source of isGlobal ? sourcesMentioning(name.text, home) : []) {
    for (const node of source.file.fileName === home.file.fileName ? [] : usesOf(name.text, source.file)) {
      const symbol = symbolOf(node, source);
      if (isDeclaredBy(symbol, declaration, source)) yield { node, source };
      else if (!symbol) yield unaccounted("It is a global, which this name may mean.", node);
    }
  }
}

/** Whether the name stands between the braces of an import or an export, or after `import("…").`. */
function namesFromModule(name: string, text: string): boolean {
  const escaped = name.replace(/[^\w]/g, "\\$&");
  return new RegExp(`(?<![\\w$])${escaped}(?![\\w$])(?:[^{};]*\\}\\s*from\\b|(?<=["']\\)\\.${escaped}))`).test(text);
}

/** `x.web.ts` or `__mocks__/x.ts`, which a bundler or a test runner may load in the place of `x.ts`. */
function variantOf(module: string, exported: string, home: Source): Unaccounted | undefined {
  const familyOf = (file: string): string =>
    file
      .replace("/__mocks__/", "/")
      .replace(/\.[^/]*$/, "")
      .replace(/[_-](web|ios|android|native)$/, "");
  const families = home.workspace.once("files by stem", () => {
    const groups = new Map<string, string[]>();
    for (const file of repositoryOf(home).files.filter(isCode))
      groups.set(familyOf(file), [...(groups.get(familyOf(file)) ?? []), file]);
    return groups;
  });
  const variant = families.get(familyOf(module))?.find((file) => {
    const text = file === module ? "" : (home.workspace.text(file) ?? "");
    const exports =
      text.match(/^export\s+(\{[^}]*|\*|(?:\w+\s+){0,3}[\w$]+)|\bexports\.\w+|\bmodule\.exports\b[^;]*/gm) ?? [];
    const isStory = /\.(stories|story)\./.test(file);
    return !isStory && exports.some((line) => hasWord(exported, line) || line.endsWith("*"));
  });
  return variant
    ? unaccounted("Another file may be loaded in the place of its own, and would keep the old signature.", variant)
    : undefined;
}

/** `handler: src/orders.create`, as a host's settings name a function. */
function namedInSettings(module: string, exported: string, home: Source): Unaccounted | undefined {
  const name = moduleName(module);
  const stems = [name, path.basename(module)];
  const file = repositoryOf(home)
    .mentioning(exported === "default" ? name : exported)
    .filter((one) => !isCode(one) && !isTemplate(one))
    .find((one) =>
      stems.some((stem) =>
        [".", "#", ":"].some((joint) => hasWord(stem + joint + exported, home.workspace.text(one) ?? "")),
      ),
    );
  return file ? unaccounted("A file of settings names it, so a host may call it.", file) : undefined;
}

/** Whether something takes the module as a whole, and so would see a new export. */
export function isUsedWhole(module: string, home: Source): boolean {
  const modules = new Set([module]);
  for (const one of modules) {
    for (const use of usesOfModule(one, home)) {
      if (use.kind === "all") modules.add(use.source.file.fileName);
      else if (use.kind === "hidden" && use.name === undefined && !use.isMock) return true;
    }
  }
  return false;
}
