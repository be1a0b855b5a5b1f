import * as ts from "typescript/ast";
import { soleResult } from "../../analysis/lambdas.ts";
import { spanOf, usesOf, within } from "../../analysis/syntax.ts";
import { commentsIn, startWithComments } from "../../edits/comments.ts";
import { removeDeclarations } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { removalSpan, type Substitution } from "../../edits/layout.ts";
import { blockText, withoutItem } from "../../edits/lists.ts";
import { namesIn } from "../../edits/names.ts";
import { asArrowBody } from "../../edits/operands.ts";
import { Rewrites, type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import type { ProgramKind, ProgramPlan } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal } from "../rule.ts";
import { runOtherCalls, type Conversion } from "./callers.ts";
import type { Group, Member } from "./group.ts";

/** `programOf` turns a member's calls into steps, and gives the expression that it will return. */
export function proposalFor(
  program: ProgramKind,
  group: Group,
  source: Source,
  programOf: (member: Member, conversion: Conversion) => Text,
): Proposal {
  for (const { target, value } of group.members.keys())
    if (target.fn.type && value === undefined)
      decline(`The type of the value that ${target.name.text} gives has no name here.`);
  const plan: ProgramPlan = {
    kind: "program",
    program,
    write(draft, syntax) {
      const conversion = { group, syntax, source, rewrites: new Rewrites(), steps: new Set<string>() };
      for (const member of group.members.keys()) rewriteFunction(member, programOf(member, conversion), conversion);
      runOtherCalls(conversion, program === "State" ? `.${syntax.fields.side}` : "");
      conversion.rewrites.applyTo(draft);
      removeUnusedResultTypes(draft, [...group.members.keys()], source.file);
    },
  };
  return { plans: [plan], reach: group.reach };
}

/** A type such as `Logged<A>` may have been there only for the results that are gone. */
function removeUnusedResultTypes(draft: Draft, members: readonly Member[], file: ts.SourceFile): void {
  const gone = members.flatMap(({ target, pair }) => (pair && target.fn.type) ?? []);
  const kept = new Set(members.flatMap(({ side, value }) => `${side} ${value}`.split(/[^\w$]+/)));
  const declarations = [...namesIn(...gone)].flatMap((name) => {
    const [only, ...others] = usesOf(name, file).filter((use) => !gone.some((type) => within(use, type)));
    draft.keepFor(others);
    return only && others.length === 0 && !kept.has(name) ? [only.parent] : [];
  });
  removeDeclarations(draft, declarations.filter(ts.isImportSpecifier));
  for (const type of declarations.filter((one) => ts.isTypeAliasDeclaration(one) || ts.isInterfaceDeclaration(one))) {
    const hasComments = startWithComments(type) < type.getStart() || commentsIn(type).length > 0;
    if (!type.getModifiers()?.length && !hasComments) draft.replaceSpan(file, removalSpan(type), "");
  }
}

function rewriteFunction(
  { target: { fn, body }, parameter, side, value }: Member,
  program: Text,
  conversion: Conversion,
): void {
  const { rewrites, syntax, source } = conversion;
  const style = styleOf(source.file);
  const { eol, unit, semicolon } = style;
  const bodyChange = (indent: string): Substitution => {
    const arrow = ts.isArrowFunction(fn) ? fn.equalsGreaterThanToken.end : undefined;
    if (arrow !== undefined && source.file.text.slice(arrow, body.getStart()).trim() === "")
      return { start: arrow, end: body.end, text: eol + indent + unit + program(indent + unit) };
    return { ...spanOf(body), text: blockText([{ text: (at) => `return ${program(at)}${semicolon}` }], style)(indent) };
  };
  rewrites.set(fn, (indent) =>
    rewrites.inside(fn, indent, [
      ...(parameter ? [withoutItem(fn.parameters, parameter)] : []),
      ...(fn.type && value !== undefined ? [{ ...spanOf(fn.type), text: syntax.type(side, value) }] : []),
      bodyChange(indent),
    ]),
  );
}

/** The program for a function that calls no other of its group: its own body, as a function of the one parameter. */
export function leafProgram(
  { target: { fn, body }, parameter }: Member,
  { rewrites, syntax, source }: Conversion,
): Text {
  const { eol, unit, width } = styleOf(source.file);
  const result = soleResult(fn);
  const head = `(${parameter?.getText()}) =>`;
  return (indent) => {
    if (!result || commentsIn(body, [result]).length > 0)
      return syntax.fromFunction(`${head} ${rewrites.text(body, indent)}`);
    const text = asArrowBody(rewrites.text(result, indent), result);
    const inline = syntax.fromFunction(`${head} ${text}`);
    const [firstLine = ""] = inline.split("\n");
    const fits =
      indent.length + "return ".length + firstLine.length < width && (!text.includes("\n") || text.startsWith("({"));
    if (fits) return inline;
    if (ts.isBlock(body)) return syntax.fromFunction(`${head} ${rewrites.text(body, indent)}`);
    return syntax.fromFunction(
      `${head}${eol}${indent}${unit}${asArrowBody(rewrites.text(result, indent + unit), result)},${eol}${indent}`,
    );
  };
}

/** The body as a generator block. `opening` may give a first statement, and `exit` stands for an arrow's expression. */
export function blockProgram(
  { target: { body } }: Member,
  { rewrites, syntax, source }: Conversion,
  opening: () => string | undefined,
  exit: (result: ts.Expression) => readonly Text[],
): Text {
  const style = styleOf(source.file);
  const isOnOneLine = ts.isBlock(body) && !body.getText().includes("\n");
  const lines: readonly Text[] | undefined = !ts.isBlock(body)
    ? exit(body)
    : isOnOneLine && commentsIn(body, body.statements).length === 0
      ? body.statements.map((statement) => (indent) => rewrites.text(statement, indent))
      : undefined;
  return (indent) => {
    const first = opening();
    if (lines) {
      const all = [...(first ? [() => first + style.semicolon] : []), ...lines].filter((text) => text("") !== "");
      return syntax.block(
        blockText(
          all.map((text) => ({ text })),
          style,
        )(indent),
      );
    }
    const start = body.getStart();
    const text = `{${style.eol}${indent}${style.unit}${first}${isOnOneLine ? ";" : style.semicolon}`;
    return syntax.block(rewrites.inside(body, indent, first ? [{ start, end: start + 1, text }] : []));
  };
}
