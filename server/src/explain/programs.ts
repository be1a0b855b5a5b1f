import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, type Type } from "typescript/sync";
import { collect, within } from "../analysis/syntax.ts";
import { membersOf } from "../analysis/type-facts.ts";
import { UserError } from "../project/user-error.ts";
import type { Source } from "../project/workspace.ts";
import type { AddedRun } from "../tracing/bundle.ts";
import type { Site } from "../tracing/format.ts";
import { siteAt } from "../tracing/instrument/sites.ts";
import { runtimeTypeOf } from "./values.ts";

const [ENVIRONMENT, STATE] = ["environment", "initial state"];

/** What each kind of program's `run` takes, and which of its type arguments that is. */
const RUN_INPUTS = new Map<string, Readonly<Record<string, number>>>([
  ["Reader", { [ENVIRONMENT]: 0 }],
  ["State", { [STATE]: 0 }],
  ["ReaderWriterState", { [ENVIRONMENT]: 0, [STATE]: 2 }],
  ["TaskState", { [STATE]: 0 }],
  ...["Writer", "IO", "Task", "TaskOption"].map((kind) => [kind, {}] as const),
]);

/** Something that the user must supply before a program can run. */
export interface Need {
  /** "environment", "initial state" or "argument" and a name. */
  readonly label: string;
  readonly type: string;
  /** An expression of that type to start from. */
  readonly example: string;
}

/** A program that the top level of a file can name: a constant, or a function that gives one. */
export interface Program {
  readonly name: string;
  readonly site: Site;
  /** A function's arguments come first. It is absent for a constant. */
  readonly argumentCount: number | undefined;
  readonly needs: readonly Need[];
}

/** The program that is named at the position, or else the one whose declaration holds it. */
export function programAt(source: Source, position: number): Program {
  const node = ts.getTouchingPropertyName(source.file, position);
  // The keywords before a declaration count as a part of it.
  const statement = source.file.statements.find((one) => one.getStart() <= position && position <= one.end);
  const holder = topLevelNames(source.file).find(
    ({ parent }) => statement && within(parent, statement) && position <= parent.end + 1,
  );
  const named = ts.isIdentifier(node) && isTopLevelName(node, source) ? programOf(node, source) : undefined;
  const program = named ?? (holder && programOf(holder, source));
  if (program) return program;
  throw new UserError(
    "There is no program at the cursor. Put it in a top-level constant or function that gives a Reader, State, Writer, IO or task.",
  );
}

export function programNamed(source: Source, name: string): Program {
  const declared = topLevelNames(source.file).find(({ text }) => text === name);
  const program = declared && programOf(declared, source);
  if (program) return program;
  throw new UserError(
    declared
      ? `${name} is not a Reader, State, Writer, IO or task, nor a function that gives one.`
      : `${source.file.fileName} has no top-level constant or function named ${name}.`,
  );
}

/** `answers` has an expression for each of the program's needs. */
export function runOf({ name, site, argumentCount, needs }: Program, answers: readonly string[]): AddedRun {
  if (answers.length !== needs.length)
    throw new UserError(`What ${name} needs has changed. Use "Trace the Program at the Cursor" again.`);
  const given = needs.map(({ label }, index) => ({ label, text: answers[index] ?? "" }));
  return {
    name,
    site: { ...site, name },
    args: argumentCount === undefined ? undefined : given.slice(0, argumentCount),
    inputs: given.slice(argumentCount),
  };
}

function topLevelNames(file: ts.SourceFile): ts.Identifier[] {
  const declarations = file.statements.flatMap((statement): readonly { name?: ts.Node | undefined }[] => {
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
    if (ts.isFunctionDeclaration(statement)) return [statement];
    const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
    return clause ? [clause, ...collect(clause, ts.isImportSpecifier)] : [];
  });
  return declarations.flatMap(({ name }) => (name && ts.isIdentifier(name) ? [name] : []));
}

function isTopLevelName(name: ts.Identifier, { checker, project, file }: Source): boolean {
  if (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) return false;
  const declaration = checker.getSymbolAtLocation(name)?.declarations[0]?.resolve(project);
  return topLevelNames(file).some(({ parent }) => parent === declaration);
}

function programOf(name: ts.Identifier, source: Source): Program | undefined {
  const { checker } = source;
  const own = checker.getTypeAtLocation(name);
  const [signature] = own.getCallSignatures();
  const found = runtimeTypeOf(signature?.getReturnType() ?? own, source);
  const inputs = found && RUN_INPUTS.get(found.name);
  if (!found || !inputs) return undefined;
  const needOf = (label: string, type: Type | undefined): Need => ({
    label,
    type: type ? checker.typeToString(type) : "unknown",
    example: type ? exampleOf(type, source, 0) : "undefined",
  });
  const args = signature?.getParameters().flatMap((parameter) => {
    const declared = parameter.valueDeclaration?.resolve(source.project);
    const isOptional =
      declared &&
      ts.isParameterDeclaration(declared) &&
      (declared.dotDotDotToken ?? declared.questionToken ?? declared.initializer);
    return isOptional ? [] : [needOf(`argument ${parameter.name}`, checker.getTypeOfSymbol(parameter))];
  });
  const needs = Object.entries(inputs).map(([label, index]) => needOf(label, found.typeArguments[index]));
  return { name: name.text, site: siteAt(name), argumentCount: args?.length, needs: [...(args ?? []), ...needs] };
}

function exampleOf(whole: Type, source: Source, depth: number): string {
  const { checker } = source;
  const [type = whole] = membersOf(whole);
  if (type.flags & (TypeFlags.Literal | TypeFlags.Null)) return checker.typeToString(type);
  if (type.flags & TypeFlags.Number) return "0";
  if (type.flags & TypeFlags.BigInt) return "0n";
  if (type.flags & TypeFlags.String) return '""';
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return "undefined";
  if (checker.isArrayLikeType(type)) return "[]";
  if (type.getCallSignatures().length > 0) return "() => {}";
  const builtIn = /^(?:Readonly)?(Map|Set|Date)$/.exec(type.getSymbol()?.name ?? "")?.[1];
  if (builtIn) return `new ${builtIn}()`;
  const fields = (depth < 3 ? type.getProperties().slice(0, 12) : [])
    .filter(({ flags }) => !(flags & SymbolFlags.Optional))
    .map((field) => {
      const key = /^[\w$]+$/.test(field.name) ? field.name : JSON.stringify(field.name);
      return `${key}: ${exampleOf(checker.getTypeOfSymbol(field), source, depth + 1)}`;
    });
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}
