import * as ts from "typescript/ast";
import { runtimeMemberAt } from "../../analysis/runtime-names.ts";
import { collect } from "../../analysis/syntax.ts";
import type { Draft } from "../../edits/draft.ts";
import { importAsValues, isTypeOnly } from "../../edits/type-imports.ts";
import type { NonEmptySyntax, ProgramKind, ProgramSyntax, TemplatePlan } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import type { TargetOptions } from "../target.ts";
import { importRuntime, usesInstalledRuntime } from "./runtime-import.ts";

const MEMOS = { "one primitive": "map", "all arguments": "byArguments" } as const;

export function printTemplate(plan: TemplatePlan, source: Source, draft: Draft, options: TargetOptions): void {
  const named = (name: string, into = source): string => importValues([name], into, draft, options)[0] ?? name;
  switch (plan.kind) {
    case "pipe":
    case "flow":
      return plan.write(draft, named(plan.kind));
    case "memo":
      return plan.write(draft, `${named("Memo")}.${MEMOS[plan.key]}`);
    case "non-empty":
      return plan.write(
        draft,
        nonEmptySyntax(source, (into) => named("NonEmptyList", into)),
      );
    case "program":
      return plan.write(draft, programSyntax(plan.program, named(plan.program)));
    case "runtime code":
      return plan.write(draft, (...names) => importValues(names, source, draft, options));
  }
}

/** Code that only takes an Option imports it as a type. That import is widened, so the name needs no alias. */
function importValues(names: readonly string[], source: Source, draft: Draft, options: TargetOptions): string[] {
  const imports = source.file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((one) => collect(one, ts.isImportSpecifier));
  const types = names.map((name) =>
    imports.find(
      (one) => (one.propertyName ?? one.name).text === name && isTypeOnly(one) && runtimeMemberAt(one.name, source),
    ),
  );
  importAsValues(
    draft,
    types.filter((one) => one !== undefined),
  );
  const wanted = names.filter((_, index) => !types[index]).map((name) => ({ name }));
  const added = usesInstalledRuntime(source)
    ? importRuntime(draft, source, "index", wanted, options)
    : wanted.flatMap((one) => importRuntime(draft, source, moduleOf(one.name), [one], options));
  return names.map((name, index) => types[index]?.name.text ?? added.shift() ?? name);
}

function moduleOf(name: string): string {
  if (name === "pipe" || name === "flow") return "composition";
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
}

function nonEmptySyntax(home: Source, importInto: (source: Source) => string): NonEmptySyntax {
  const names = new Map([[home.file.fileName, importInto(home)]]);
  const nameIn = (source: Source): string => {
    const name = names.get(source.file.fileName) ?? importInto(source);
    names.set(source.file.fileName, name);
    return name;
  };
  return {
    type: (element) => `${nameIn(home)}<${element}>`,
    test: (array, source) => `${nameIn(source)}.isNonEmpty(${array})`,
  };
}

function programSyntax(kind: ProgramKind, name: string): ProgramSyntax {
  return {
    type: (side, value) => `${name}<${side}, ${value}>`,
    block: (body) => `${name}.gen(function* () ${body})`,
    fromFunction: (fn) => `${name}.${kind === "State" ? "modify" : "from"}(${fn})`,
    read: (side) => `${name}.${kind === "State" ? "get" : "ask"}<${side}>()`,
    write: (value, side) => `${name}.${kind === "State" ? "put" : "tell"}${side ? `<${side}>` : ""}(${value})`,
    run: (program, input) => `${program}.run(${input})`,
    fields: { value: "value", side: kind === "State" ? "state" : "log" },
  };
}
