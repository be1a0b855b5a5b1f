// Where new imports go: in the order, and with the blank lines, that the file's own have.
import * as ts from "typescript/ast";
import { endWithComments, startBelowHeader, startWithComments } from "./comments.ts";
import type { NewImport } from "./draft.ts";
import { compareNames, ImportHabits, kindOf, KINDS, type ImportLine } from "./import-habits.ts";
import { elementsOf, importsOnlyTypes, specifierOf } from "./imports.ts";
import { indentAt } from "./layout.ts";
import { braced, quoted, styleOf } from "./style.ts";
import type { TextEdit } from "./text-edits.ts";

/** `others` are the file's other edits, which may take some of its imports away. */
export function importEdits(
  file: ts.SourceFile,
  wanted: readonly NewImport[],
  others: readonly TextEdit[],
  habits: ImportHabits,
): TextEdit[] {
  const style = styleOf(file);
  const stays = (node: ts.Node): boolean =>
    !others.some(({ start, end }) => start <= node.getStart() && node.end <= end);
  const edits: TextEdit[] = [];
  const lines = new Map<number, { readonly place: Place; readonly texts: string[] }>();
  const addLine = (specifier: string, clause: string, names: readonly NewImport[]): void => {
    const place = placeFor(
      specifier,
      file,
      habits,
      stays,
      (earlier) => names[0]?.isNeededBy?.(earlier, others) ?? false,
    );
    const texts = lines.get(place.position)?.texts ?? [];
    texts.push(`import ${clause} from ${quoted(specifier, style)}${style.semicolon}`);
    lines.set(place.position, { place, texts });
  };
  const specifiers = [...new Set(wanted.map(({ specifier }) => specifier))];
  for (const specifier of specifiers.toSorted((a, b) => kindOf(a) - kindOf(b) || compareNames(a, b))) {
    const own = wanted.filter((one) => one.specifier === specifier);
    // A name that one fix needs as a value is imported as one.
    const byLocal = new Map(own.toSorted((a, b) => Number(b.isType) - Number(a.isType)).map((one) => [one.local, one]));
    const distinct = [...byLocal.values()].toSorted(
      (a, b) => Number(a.isType) - Number(b.isType) || compareNames(a.name, b.name),
    );
    const named = distinct.filter(({ name }) => name !== "*");
    for (const { local } of distinct.filter(({ name }) => name === "*")) addLine(specifier, `* as ${local}`, own);
    const elements = (named[0]?.present ?? [])
      .filter((declaration) => !importsOnlyTypes(declaration))
      .map((declaration) => elementsOf(declaration).filter(stays))
      .findLast((list) => list.length > 0);
    if (elements) edits.push(...named.map((one) => amongElements(one, elements, file)));
    else if (named.length > 0) addLine(specifier, braced(named.map(elementText), style), own);
  }
  for (const { place, texts } of lines.values())
    edits.push({
      start: place.position,
      end: place.position,
      text: place.before + texts.join(style.eol) + place.after,
    });
  return edits;
}

function elementText({ name, local, isType }: NewImport): string {
  return `${isType ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`;
}

function isSorted(words: readonly string[]): boolean {
  return words.every((word, index) => index === 0 || compareNames(words[index - 1] ?? "", word) <= 0);
}

function amongElements(added: NewImport, elements: readonly ts.ImportSpecifier[], file: ts.SourceFile): TextEdit {
  const nameOf = ({ propertyName, name }: ts.ImportSpecifier): string => (propertyName ?? name).text;
  const peers = elements.filter(({ isTypeOnly }) => isTypeOnly === added.isType);
  const next = isSorted(peers.map(nameOf)) ? peers.find((one) => compareNames(nameOf(one), added.name) > 0) : undefined;
  const anchor = next ?? peers.at(-1) ?? elements.at(-1) ?? file;
  const hasOwnLine = file.text.slice(anchor.pos, anchor.getStart()).includes("\n");
  const comma = `,${hasOwnLine ? styleOf(file).eol + indentAt(file.text, anchor.getStart()) : " "}`;
  const position = next ? startWithComments(next) : anchor.end;
  return { start: position, end: position, text: next ? elementText(added) + comma : comma + elementText(added) };
}

interface Place {
  readonly position: number;
  readonly before: string;
  readonly after: string;
}

function placeFor(
  specifier: string,
  file: ts.SourceFile,
  habits: ImportHabits,
  stays: (node: ts.Node) => boolean,
  isNeededBy: (earlier: readonly ts.ImportDeclaration[]) => boolean,
): Place {
  const { eol } = styleOf(file);
  // Compiled to CommonJS, an import below other code loads after that code has run.
  const code = file.statements.findIndex((node) => !ts.isAnyImportSyntax(node) && !isDirective(node));
  const opening = file.statements.slice(0, code < 0 ? undefined : code).filter(stays);
  const imports = opening.filter(ts.isImportDeclaration);
  const last = opening.at(-1);
  if (!last)
    return { position: startBelowHeader(file.statements[0] ?? file.endOfFileToken), before: "", after: eol + eol };
  if (imports.length === 0) {
    const position = endWithComments(last);
    return {
      position,
      before: eol + eol,
      after: /^\s*\n\s*\n/.test(file.text.slice(position, position + 10)) ? "" : eol,
    };
  }

  let { anchor, goesAbove } = neighbourFor(specifier, imports, habits);
  const earlier = imports
    .slice(0, imports.indexOf(anchor) + (goesAbove ? 0 : 1))
    .filter((one) => !importsOnlyTypes(one));
  const firstOwn = earlier.find((one) => kindOf(specifierOf(one)) >= KINDS.indexOf("alias"));
  if (firstOwn && isNeededBy(earlier)) [anchor, goesAbove] = [firstOwn, true];
  const [own, other] = [{ kind: kindOf(specifier), isType: false }, lineOf(anchor)];
  const isApart = anchor.importClause && (goesAbove ? habits.separates(own, other) : habits.separates(other, own));
  const gap = isApart ? eol + eol : eol;
  if (!goesAbove) return { position: endWithComments(anchor), before: gap, after: "" };
  return {
    position: anchor === imports[0] ? startBelowHeader(anchor) : startWithComments(anchor),
    before: "",
    after: gap,
  };
}

function lineOf(declaration: ts.ImportDeclaration): ImportLine {
  return { kind: kindOf(specifierOf(declaration)), isType: importsOnlyTypes(declaration) };
}

/** Among the imports of its own kind, in their order, or else where that kind would stand. */
function neighbourFor(
  specifier: string,
  imports: readonly ts.ImportDeclaration[],
  habits: ImportHabits,
): { anchor: ts.ImportDeclaration; goesAbove: boolean } {
  const kind = kindOf(specifier);
  const named = imports.filter((one) => one.importClause);
  const trailing = named.slice(named.findLastIndex((one) => !lineOf(one).isType) + 1);
  const closingTypes = trailing.length > 0 && habits.mixesTypes ? [] : trailing;
  const isOwn = (one: ts.ImportDeclaration): boolean => lineOf(one).kind >= KINDS.indexOf("alias");
  // Where blank lines set groups apart, the group that holds the project's own types is the last, whatever else is in it.
  const hasGroups = habits.separates({ kind: KINDS.indexOf("package"), isType: false }, { kind, isType: false });
  const own = closingTypes.findIndex(isOwn);
  const opensGroup = (one: ts.ImportDeclaration): boolean =>
    /\n\s*\n/.test(one.getSourceFile().text.slice(one.pos, one.getStart()));
  const last =
    own < 0
      ? closingTypes.length
      : hasGroups
        ? closingTypes.findLastIndex((one, index) => index <= own && opensGroup(one))
        : own;
  const isOrdered = (one: ts.ImportDeclaration): boolean =>
    !closingTypes.includes(one) || (closingTypes.indexOf(one) < last && !habits.putsTypesLast);
  const peers = named.filter((one) => lineOf(one).kind === kind && isOrdered(one));
  const next = isSorted(peers.map(specifierOf))
    ? peers.find((one) => compareNames(specifierOf(one), specifier) > 0)
    : peers[0];
  const previous = peers.at(-1) ?? named.findLast((one) => lineOf(one).kind < kind && isOrdered(one));
  if (previous && !next) {
    const [line, after] = [{ kind, isType: false }, named[named.indexOf(previous) + 1]];
    const joinsBelow = after && habits.separates(lineOf(previous), line) && !habits.separates(line, lineOf(after));
    return joinsBelow ? { anchor: after, goesAbove: true } : { anchor: previous, goesAbove: false };
  }
  const below = next ?? imports.find((one) => one.importClause ?? lineOf(one).kind >= KINDS.indexOf("alias"));
  return { anchor: below ?? (imports.at(-1) as ts.ImportDeclaration), goesAbove: below !== undefined };
}

/** `"use client"` and the like must stay first. */
function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}
