import path from "node:path";
import * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { isTemplate, mentioning, type TextFile } from "../../analysis/mentions.ts";
import type { NamedFunction } from "../../analysis/named-functions.ts";
import { exportedName, isDefaultExport, moduleName, type Reference } from "../../analysis/references.ts";
import { collect, lineOf, usesOf } from "../../analysis/syntax.ts";
import { isDeclaredBy, isUnchecked, symbolOf, unaliased } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";
import { decline } from "../rule.ts";

export function placeOf(node: ts.Node): string {
  return `${path.basename(node.getSourceFile().fileName)}:${lineOf(node)}`;
}

/** Declines if there are signs of a caller that finding references cannot show, and so that we could not update. */
export function assertNoHiddenCallers(
  target: NamedFunction,
  home: Source,
  references: readonly Reference[],
  others: readonly TextFile[],
): void {
  const { name, declaration } = target;
  const isMember = ts.isClassElement(declaration);
  const module = moduleName(home.file.fileName);
  if (isDefaultExport(references) && references.every(({ source }) => source.file.fileName === home.file.fileName)) {
    decline("It is a default export that nothing here imports, so a framework or a tool probably calls it.");
  }
  const names = new Set([name.text, ...references.flatMap(({ node }) => exportedName(node) ?? [])]);
  names.delete("default");
  const naming = [...new Set([...names].flatMap((one) => mentioning(others, one)))];
  const template = naming.find((file) => isTemplate(file.path));
  if (template) decline(`A file that the compiler cannot read may call it. (${path.basename(template.path)})`);

  const known = new Set(references.map(({ node }) => `${node.getSourceFile().fileName} ${node.pos}`));
  for (const source of home.workspace.sources([home.file.fileName, ...naming.map((file) => file.path)])) {
    const knowsModule = source.file.fileName === home.file.fileName || source.file.text.includes(module);
    const sameName = (node: ts.Node): node is ts.Identifier | ts.StringLiteral =>
      (ts.isIdentifier(node) || ts.isStringLiteral(node)) && names.has(node.text);
    for (const node of collect(source.file, sameName)) {
      if (known.has(`${source.file.fileName} ${node.pos}`)) continue;
      const reason = suspicion(node, source, isMember, knowsModule);
      if (reason) decline(`${reason} (${placeOf(node)})`);
    }
  }
  if (!isMember) assertModuleStaysWhole(target, home, others);
}

function suspicion(node: ts.Node, source: Source, isMember: boolean, knowsModule: boolean): string | undefined {
  const { parent } = node;
  const { checker } = source;
  if (ts.isImportSpecifier(parent) && !isMember) {
    const symbol = symbolOf(parent.name, source);
    if (!symbol || checker.isUnknownSymbol(symbol)) return "An import of this name does not resolve, and may mean it.";
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name === node && isMember) {
    const symbol = checker.getSymbolAtLocation(node);
    const called = ts.isCallExpression(parent.parent);
    if (called && symbol && symbol.flags & SymbolFlags.Optional)
      return "It may be called through an optional member of another type.";
  }
  const owner =
    ts.isAccessExpression(parent) && parent.expression !== node
      ? parent.expression
      : ts.isBindingElement(parent)
        ? parent.parent
        : undefined;
  if (owner && (isMember || knowsModule) && isUnchecked(checker.getTypeAtLocation(owner))) {
    return "It may be called through a value of type `any`.";
  }
  if (!knowsModule) return undefined;
  if (ts.isStringLiteral(node) && ts.isCallExpression(parent) && parent.arguments.indexOf(node) > 0) {
    return "It may be looked up by its name, as a spy does.";
  }
  const mock = ts.findAncestor(
    node,
    (above) => ts.isCallExpression(above) && /^(vi|jest)\.\w*[mM]ock/.test(above.expression.getText()),
  );
  return mock && ts.isObjectLiteralElement(parent)
    ? "A test replaces it with a mock that gives the old result."
    : undefined;
}

/** `import * as all` with `register(all)` or `all[name]` reaches every export without naming one. */
export function assertModuleStaysWhole(
  { name, declaration }: NamedFunction,
  home: Source,
  others: readonly TextFile[],
): void {
  const handsOnNamespace = ({ text }: TextFile): boolean =>
    [...text.matchAll(/import\s+(?:\w+\s*,\s*)?\*\s+as\s+(\w+)/g)].some(
      ([, alias]) => (text.match(new RegExp(`(?<![\\w$'"/.-])${alias}(?![\\w$'"/-]|\\.\\w)`, "g"))?.length ?? 0) > 1,
    );
  const files = others.filter((file) => !isTemplate(file.path) && handsOnNamespace(file)).map((file) => file.path);
  for (const source of home.workspace.sources(files)) {
    for (const { name: alias } of collect(source.file, ts.isNamespaceImport)) {
      const member = source.checker.getTypeAtLocation(alias).getProperty(name.text);
      const symbol = member && unaliased(member, source.checker);
      if (!isDeclaredBy(symbol, declaration, source)) continue;
      const whole = usesOf(alias.text, source.file).find((use) => use !== alias && !picksByName(use));
      if (whole) decline(`Its module is used as a whole, so any export may be called. (${placeOf(whole)})`);
    }
  }
}

function picksByName({ parent }: ts.Node): boolean {
  if (ts.isElementAccessExpression(parent)) return ts.isStringLiteralLikeNode(parent.argumentExpression);
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
    return parent.name.elements.every((element) => !element.dotDotDotToken);
  }
  return ts.isPropertyAccessOrQualifiedName(parent) || ts.isExportSpecifier(parent);
}
