import * as ts from "typescript/ast";
import { endWithComments } from "./comments.ts";
import type { Draft } from "./draft.ts";
import { indentAt } from "./layout.ts";
import { styleOf } from "./style.ts";

/** A new function beside one whose signature stays, with the same parameters. One of the two calls the other. */
export interface Companion {
  readonly name: string;
  readonly original: ts.FunctionLikeDeclaration;
  readonly originalName: string;
  /** The statement or class member that the companion follows. */
  readonly after: ts.Node;
  /** What stands before the name, such as `export async function `. */
  readonly lead: string;
  readonly parameters: readonly CompanionParameter[];
  /** What the one that calls writes before the other's name, such as `this.`. */
  readonly receiver: string;
  /** The members that the original overrides. Whether they have a companion decides what this one is called. */
  readonly overridden: readonly ts.Node[];
}

export interface CompanionParameter {
  readonly declaration: ts.ParameterDeclaration;
  /** Its own name, or a new one if it is a pattern. */
  readonly name: string;
  /** What follows the name: the type and the default. */
  readonly rest: string;
}

/** The statements of a body, given the call of the other function. */
export type Forwarding = (call: string) => readonly string[];

/** Adds a companion that calls the original. `summary` is its doc comment. */
export function addCompanion(
  draft: Draft,
  companion: Companion,
  summary: string,
  type: string | undefined,
  body: Forwarding,
): void {
  const file = companion.after.getSourceFile();
  for (const member of companion.overridden) draft.relyOn(member);
  const header = headerText(companion, summary, type, ({ name }) => name);
  draft.close(
    file,
    endWithComments(companion.after),
    header + blockText(companion, body(callText(companion, companion.originalName))),
  );
}

/** Gives the original's body to a companion, which the original then calls. */
export function splitOffCompanion(
  draft: Draft,
  companion: Companion,
  summary: string,
  type: string | undefined,
  body: Forwarding,
): void {
  const { original, after, parameters } = companion;
  if (!original.body) return;
  for (const member of companion.overridden) draft.relyOn(member);
  const file = after.getSourceFile();
  for (const { declaration, name } of parameters)
    if (!ts.isIdentifier(declaration.name)) draft.replace(declaration.name, name);
  const tail = { start: original.body.end, end: after.end };
  const header = headerText(companion, summary, type, ({ declaration }) => declaration.name.getText());
  const closing = file.text.slice(tail.start, tail.end);
  draft.open(
    file,
    original.body.getStart(),
    blockText(companion, body(callText(companion, companion.name))) + closing + header,
  );
  draft.replaceSpan(file, tail, "");
}

function callText({ original, parameters, receiver }: Companion, name: string): string {
  if (ts.isGetAccessorDeclaration(original)) return receiver + name;
  // A type parameter that no argument mentions cannot be inferred.
  const written = parameters.map(({ rest }) => rest).join();
  const types = original.typeParameters?.map((one) => one.name.text) ?? [];
  const explicit = types.every((one) => new RegExp(`\\b${one}\\b`).test(written)) ? "" : `<${types.join(", ")}>`;
  const list = parameters.map(({ declaration, name: own }) => (declaration.dotDotDotToken ? `...${own}` : own));
  return `${receiver}${name}${explicit}(${list.join(", ")})`;
}

function headerText(
  { original, after, lead, name, parameters }: Companion,
  summary: string,
  type: string | undefined,
  nameOf: (parameter: CompanionParameter) => string,
): string {
  const file = after.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, after.getStart());
  const generics = original.typeParameters?.map((one) => one.getText()).join(", ");
  const opening = `${lead}${name}${generics ? `<${generics}>` : ""}(`;
  const closing = `)${type === undefined ? "" : `: ${type}`} `;
  const list = parameters.map((one) => `${one.declaration.dotDotDotToken ? "..." : ""}${nameOf(one)}${one.rest}`);
  const inline = opening + list.join(", ") + closing;
  const fits =
    list.length === 0 || indent.length + inline.length < width || (list.length === 1 && inline.includes("\n"));
  const comma = parameters.at(-1)?.declaration.dotDotDotToken ? "" : ",";
  const broken = `${opening}${list.map((one) => eol + indent + unit + one).join(",")}${comma}${eol}${indent}${closing}`;
  return `${eol}${eol}${indent}/** ${summary} */${eol}${indent}${fits ? inline : broken}`;
}

function blockText({ after }: Companion, lines: readonly string[]): string {
  const file = after.getSourceFile();
  const { eol, unit } = styleOf(file);
  const indent = indentAt(file.text, after.getStart());
  return `{${lines.map((line) => (line && eol + indent + unit + line) || eol).join("")}${eol}${indent}}`;
}
