// Every place that holds the name of a class's member, judged by its types.
import * as ts from "typescript/ast";
import type { Symbol, Type } from "typescript/sync";
import type { Source } from "../../project/workspace.ts";
import { isPrivateMember, type NamedFunction } from "../named-functions.ts";
import { isTemplate, librariesDeclaring, repositoryOf, sourcesMentioning } from "../repository.ts";
import { hasWord, nodesNamed, withParentheses } from "../syntax.ts";
import { isDeclaredBy, isUnchecked, membersOf } from "../type-facts.ts";
import { unaccounted, type Mention } from "./mention.ts";
import { moduleName } from "./module-names.ts";
import { exposureOf } from "./public-api.ts";
import { asLiteralMember, asOtherType, doublesOfClass, isMadeUp } from "./stand-ins.ts";

export function* memberMentions(target: NamedFunction, home: Source): Generator<Mention> {
  const { name, declaration } = target;
  const isShared = !isPrivateMember(target);
  if (ts.isPrivateIdentifier(name)) {
    for (const node of nodesNamed(name.text, declaration.parent))
      if (node !== name && isDeclaredBy(home.checker.getSymbolAtLocation(node), declaration, home))
        yield { node, source: home };
    return;
  }
  const exposure = isShared && exposureOf(home.file.fileName, home, true);
  if (exposure) yield exposure;
  const template = repositoryOf(home).mentioning(name.text).find(isTemplate);
  if (template) yield unaccounted("A file that the compiler cannot read may call it.", template);
  for (const source of sourcesMentioning(name.text, home)) {
    for (const node of nodesNamed(name.text, source.file)) {
      const isOwn = source.file.fileName === home.file.fileName && node.pos === name.pos;
      const mention = !isOwn && (node as ts.Identifier).text === name.text && judge(node, source, target);
      if (mention) yield mention;
    }
  }
  if (!isShared) return;
  yield* doublesOfClass(target, home);
  for (const file of librariesDeclaring(name.text, home).flatMap(
    (one) => home.project.program.getSourceFile(one) ?? [],
  )) {
    for (const node of nodesNamed(name.text, file).filter(namesMember)) {
      const mention = asOtherType(node, { ...home, file }, target);
      if (mention) yield mention;
    }
  }
}

function namesMember(node: ts.Node): boolean {
  const { parent } = node;
  const isMember = ts.isClassOrTypeElement(parent) || (ts.isParameterDeclaration(parent) && !!parent.modifiers?.length);
  return (
    isMember &&
    !ts.isObjectLiteralExpression(parent.parent) &&
    ts.getNameOfDeclaration(parent as ts.Declaration) === node
  );
}

function judge(node: ts.Node, source: Source, target: NamedFunction): Mention | undefined {
  const { parent } = node;
  const { checker } = source;
  const { name, declaration } = target;
  const ownerOf = (type: Type): Symbol[] =>
    membersOf(type.getNonNullableType()).flatMap((member) => member.getApparentType().getProperty(name.text) ?? []);
  const onValue = (value: ts.Node, symbols: readonly Symbol[]): Mention | undefined => {
    if (!symbols.some((symbol) => isDeclaredBy(symbol, declaration, source))) {
      if (symbols.length === 0 && isUnchecked(checker.getTypeAtLocation(value)))
        return unaccounted("It may be called through a value of type `any`.", node);
      return symbols.some((symbol) => isMadeUp(symbol, source))
        ? unaccounted("It may be called through a cast.", node)
        : undefined;
    }
    const isAlone = symbols.every(
      (symbol) => symbol.declarations.length === 1 && isDeclaredBy(symbol, declaration, source),
    );
    return isAlone ? { node, source } : unaccounted("Another type declares the same member.", node);
  };

  if (ts.isPropertyAccessExpression(parent) && parent.name === node) {
    const symbol = checker.getSymbolAtLocation(node);
    return onValue(parent.expression, symbol ? [symbol] : []);
  }
  if (ts.isQualifiedName(parent) && parent.right === node)
    return isDeclaredBy(checker.getSymbolAtLocation(node), declaration, source) ? { node, source } : undefined;
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === node && !ts.isIdentifier(node))
    return onValue(parent.expression, ownerOf(checker.getTypeAtLocation(parent.expression)));
  if (
    ts.isBindingElement(parent) &&
    (parent.propertyName ?? parent.name) === node &&
    ts.isObjectBindingPattern(parent.parent)
  )
    return onValue(parent.parent, ownerOf(checker.getTypeAtLocation(parent.parent)));
  if (namesMember(node)) return asOtherType(node, source, target);
  if (ts.isObjectLiteralExpression(parent.parent) && ts.getNameOfDeclaration(parent as ts.Declaration) === node)
    return isPrivateMember(target) ? undefined : asLiteralMember(node, parent.parent, source, target);
  if (ts.isIdentifier(node)) return undefined;

  const call = withParentheses(node).parent;
  const [subject] = ts.isCallExpression(call) ? call.arguments : [];
  const type = subject && subject !== node ? checker.getTypeAtLocation(subject) : undefined;
  if (type && ownerOf(type).some((symbol) => isDeclaredBy(symbol, declaration, source)))
    return unaccounted("It may be looked up by its name, as a spy does.", node);
  // The title of a test is no lookup, and nor is a string in a file that knows nothing of the class.
  const words = [
    (declaration.parent as ts.ClassLikeDeclaration).name?.text ?? "",
    moduleName(name.getSourceFile().fileName),
  ];
  const isKnown =
    source.file.fileName === name.getSourceFile().fileName || words.some((word) => hasWord(word, source.file.text));
  if (subject === node || !isKnown || ts.isImportDeclaration(parent)) return undefined;
  return ts.isLiteralTypeNode(parent) && ts.findAncestor(parent, (above) => ts.isIndexedAccessTypeNode(above))
    ? unaccounted("Another type is derived from its signature.", node)
    : unaccounted("It may be looked up by its name, as a spy does.", node);
}
