// What other files do with a module, apart from importing its exports by name.
import path from "node:path";
import * as ts from "typescript/ast";
import { normalize } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";
import { currentSources, isCode, isTemplate, repositoryOf } from "../repository.ts";
import { calleeName, isFunctionValue, nodeAt, usesOf } from "../syntax.ts";
import { unaccounted, type Reference, type Unaccounted } from "./mention.ts";
import { linkOf, stemOf, stringsNaming } from "./module-names.ts";

export type ModuleUse =
  /** It takes one export. `node` is the name after a dot, or that of the variable which it `binds`. */
  | (Reference & { readonly kind: "pick"; readonly name: string; readonly binds: boolean })
  /** `export * from`. */
  | (Reference & { readonly kind: "all" })
  /** It may reach the export of that `name`, or with none any export, where no edit can follow. */
  | (Unaccounted & { readonly kind: "hidden"; readonly name?: string; readonly isMock?: true });

/** `import { a, b } from` and `export { a, b } from`, which the search for the names finds. */
const BY_NAME = /(?:import|export)\s*(?:type\s*)?\{(?:(?!\bdefault\s+as\b)[^{}])*\}\s*from\s*$/;
const LOADS = /import|require|mock|rewire|load/i;

export function usesOfModule(module: string, home: Source): readonly ModuleUse[] {
  const { workspace } = home;
  return workspace.once(`uses of ${module}`, () => {
    const uses = loadsByPattern(module, home);
    const wanted = new Map<string, number[]>();
    for (const [file, positions] of stringsNaming(module, home)) {
      const text = workspace.text(file) ?? "";
      const leadOf = (position: number): string =>
        text.slice(Math.max(0, text.lastIndexOf("port", text.lastIndexOf("{", position)) - 2), position);
      const open = positions.filter((position) => !BY_NAME.test(leadOf(position)));
      if (open.length === 0) continue;
      if (isCode(file)) wanted.set(file, open);
      else uses.push(...open.flatMap((position) => inOtherFile(file, text, position)));
    }
    for (const source of currentSources([...wanted.keys()], home)) {
      for (const position of wanted.get(source.file.fileName) ?? []) {
        const node = nodeAt(source.file, position);
        if (ts.isStringLiteralLikeNode(node) && node.getStart() === position)
          uses.push(...atString(node, source, module));
      }
    }
    return uses;
  });
}

function hidden(why: string, where: ts.Node | string, name?: string): ModuleUse & { kind: "hidden" } {
  return { kind: "hidden", ...unaccounted(why, where), name };
}

/** An export that such a file names is found by that name. These reach one without naming it. */
function inOtherFile(file: string, text: string, position: number): ModuleUse[] {
  const lead = text.slice(Math.max(0, position - 100), position);
  if (isTemplate(file)) {
    const why = "a file that the compiler cannot read may call it.";
    if (/(\*(\s*as\s+\w+)?\s+from|(import|require)\s*\()\s*$/.test(lead)) return [hidden(why, file)];
    return /\bfrom\s*$/.test(lead) ? [hidden(why, file, "default")] : [];
  }
  const isSwapped =
    file.endsWith("/package.json") &&
    /^"\.[^"]*"\s*:\s*("[^"]*\.[cm]?[jt]sx?"|false)/.test(text.slice(position, position + 300));
  return isSwapped ? [hidden("a bundler may put another file in the place of its module.", file)] : [];
}

function atString(node: ts.StringLiteralLikeNode, source: Source, module: string): ModuleUse[] {
  const { parent } = node;
  const call = ts.isCallExpression(parent) && parent.arguments[0] === node ? parent : undefined;
  const isImport = call !== undefined && ts.isImportExpression(call.expression);
  const loader = call && LOADS.test(calleeName(call) ?? "") ? call.expression.getText() : undefined;
  const isStatic =
    ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent);
  if (!isStatic && !isImport && !loader) {
    const isPath = /^\.\.?\//.test(node.text)
      ? stemOf(normalize(path.dirname(source.file.fileName), node.text)) === stemOf(module)
      : /\/.*\.[cm]?[jt]sx?$/.test(node.text) && stemOf(module).endsWith(`/${stemOf(node.text)}`);
    return isPath && !ts.isLiteralTypeNode(parent)
      ? [hidden("a string names its module, so a tool may load it.", node)]
      : [];
  }
  const link = linkOf(node.text, source, module);
  if (!link) return [];
  if (loader && /mock$/i.test(loader) && !/unmock/i.test(loader))
    return [
      { ...hidden("a test replaces its module with a mock, which would keep the old signature.", node), isMock: true },
    ];
  const uses = [...(call ? ofNamespace(call, source) : ofStatement(parent, source))];
  if (link === "certain" && !loader) return uses;
  const why = loader
    ? `it is loaded by \`${loader}\`, through which it may have the type \`any\`.`
    : "an import that the compiler does not resolve to its file may refer to it.";
  return uses.map((use) =>
    use.kind === "hidden" ? use : hidden(why, use.node, use.kind === "pick" ? use.name : undefined),
  );
}

function* ofStatement(statement: ts.Node, source: Source): Generator<ModuleUse> {
  const ofDefault = (list: ts.NamedImports | ts.NamedExports): ModuleUse[] =>
    [...list.elements]
      .filter(({ propertyName, name }) => (propertyName ?? name).text === "default")
      .map(({ name }) => ({ kind: "pick", name: "default", node: name, source, binds: true }));
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    if (!clause) yield { kind: "all", node: statement, source };
    else if (ts.isNamedExports(clause)) yield* ofDefault(clause);
    else if (!statement.isTypeOnly) yield whole(clause);
  } else if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings } = statement.importClause ?? {};
    if (name) yield { kind: "pick", name: "default", node: name, source, binds: true };
    if (namedBindings)
      yield* ts.isNamedImports(namedBindings) ? ofDefault(namedBindings) : ofBinding(namedBindings.name, source);
  } else if (ts.isImportEqualsDeclaration(statement.parent)) yield* ofBinding(statement.parent.name, source);
}

function whole(node: ts.Node): ModuleUse {
  return hidden("its module is used as a whole, so any export may be called.", node);
}

/** The uses of a variable or a pattern that holds a module. */
function* ofBinding(name: ts.BindingName, source: Source): Generator<ModuleUse> {
  if (ts.isIdentifier(name)) {
    if (ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export) yield whole(name);
    for (const use of usesOfBinding(name, source)) yield* ofNamespace(use, source);
    return;
  }
  for (const element of name.elements) {
    const key =
      ts.isBindingElement(element) && !element.dotDotDotToken ? (element.propertyName ?? element.name) : undefined;
    const isPlain = key && (ts.isIdentifier(key) || ts.isStringLiteral(key)) && ts.isObjectBindingPattern(name);
    if (isPlain && ts.isBindingElement(element) && element.name)
      yield { kind: "pick", name: key.text, node: element.name, source, binds: true };
    else yield whole(element);
  }
}

/** The other names in the file that mean what this one declares. */
export function usesOfBinding(name: ts.Identifier, { checker }: Source): ts.Identifier[] {
  const others = usesOf(name.text, name.getSourceFile()).filter((use) => use !== name);
  if (others.length === 0) return [];
  const [own, ...symbols] = checker.getSymbolAtLocation([name, ...others]);
  return others.filter((use, index) => {
    const { parent } = use;
    if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent) === own;
    if (ts.isExportSpecifier(parent))
      return (
        (parent.propertyName ?? parent.name) === use && checker.getExportSpecifierLocalTargetSymbol(parent) === own
      );
    return symbols[index] === own;
  });
}

/** What is done with an expression that gives a module, or a promise of one. */
function* ofNamespace(value: ts.Node, source: Source): Generator<ModuleUse> {
  const { parent } = value;
  if (ts.isParenthesizedExpression(parent) || ts.isAwaitExpression(parent)) return yield* ofNamespace(parent, source);
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return;
  if (ts.isVariableDeclaration(parent) && !parent.type) return yield* ofBinding(parent.name, source);
  const key = keyAfter(value);
  const [callback] = key?.text === "then" && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  if (callback) {
    const [parameter] = isFunctionValue(callback) ? callback.parameters : [];
    if (!isFunctionValue(callback) || parameter?.type) yield whole(callback);
    else if (parameter) yield* ofBinding(parameter.name, source);
  } else if (key && !/^(catch|finally)$/.test(key.text))
    yield { kind: "pick", name: key.text, node: key, source, binds: false };
  else if (
    ts.isArrowFunction(parent) &&
    ts.isCallExpression(parent.parent) &&
    /^(lazy|dynamic)$/.test(calleeName(parent.parent) ?? "")
  )
    yield hidden("a framework loads it as a component.", value, "default");
  else {
    const [owner, member] =
      ts.isCallExpression(parent) && /spy|stub/i.test(calleeName(parent) ?? "") ? parent.arguments : [];
    const isSpied = owner === value && member && ts.isStringLiteral(member);
    yield isSpied ? hidden("it may be looked up by its name, as a spy does.", member, member.text) : whole(value);
  }
}

function keyAfter(value: ts.Node): ts.MemberName | ts.StringLiteralLikeNode | undefined {
  const { parent } = value;
  if (ts.isQualifiedName(parent)) return parent.right;
  if (!ts.isAccessExpression(parent) || parent.expression !== value) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return parent.name;
  return ts.isStringLiteralLikeNode(parent.argumentExpression) ? parent.argumentExpression : undefined;
}

/** `import.meta.glob("./pages/*")`, `require.context("./pages")`, and `import()` of a path that is put together. */
const BY_PATTERN =
  /(?:\.glob\w*(?:<[^(]*>)?\(\s*\[?|require\.context\()\s*["'`]([./][^"'`*{]*)|\b(?:import|require)\(\s*(?:\/\*.*?\*\/\s*)*(?:`(\.[^`$]*)\$|["'](\.[^"']*)["']\s*\+)/g;
const OF_DATA = /^[^)\n]*\.(json|s?css|svg|png|jpe?g|mdx?|ya?ml|html|vue|wasm)\b/;

function loadsByPattern(module: string, home: Source): ModuleUse[] {
  const { workspace } = home;
  const loaders = workspace.once("loads by pattern", () =>
    repositoryOf(home).files.flatMap((file) => {
      const text = isCode(file) || isTemplate(file) ? (workspace.text(file) ?? "") : "";
      const matches = /import\(|require[(.]|\.glob/.test(text) ? [...text.matchAll(BY_PATTERN)] : [];
      return matches
        .filter(({ 0: all, index }) => !OF_DATA.test(text.slice(index + all.length, index + all.length + 200)))
        .map(([, ...prefixes]) => prefixes.join(""))
        .map((prefix) => ({
          file,
          start: prefix.startsWith("/") ? prefix : normalize(path.dirname(file), `${prefix}_`).slice(0, -1),
        }));
    }),
  );
  return loaders
    .filter(({ start }) => module.includes(start))
    .map(({ file }) => hidden("its module may be loaded by a pattern, and then any export may be called.", file));
}
