import type { Source } from "../../compiler/workspace.ts";
import type { Draft } from "../../edits/draft.ts";
import type { TargetOptions } from "../target.ts";
import type { NonEmptyWords, ProgramKind, ProgramWords, WordedPlan } from "../worded-plans.ts";
import { importRuntime, usesInstalledRuntime } from "./runtime-import.ts";

const MEMOS = { "one primitive": "map", "one object": "weak", "all arguments": "byArguments" } as const;

export function spellWorded(plan: WordedPlan, source: Source, draft: Draft, options: TargetOptions): void {
  const named = (name: string, into = source): string =>
    importRuntime(draft, into, moduleOf(name), [{ name }], options)[0] ?? name;
  switch (plan.kind) {
    case "pipe":
    case "flow":
      return plan.write(draft, named(plan.kind));
    case "memo":
      return plan.write(draft, `${named("Memo")}.${MEMOS[plan.key]}`);
    case "non-empty":
      return plan.write(
        draft,
        nonEmptyWords(source, (into) => named("NonEmptyList", into)),
      );
    case "program":
      return plan.write(draft, programWords(plan.program, named(plan.program)));
    case "runtime code":
      return plan.write(draft, (...names) => {
        if (!usesInstalledRuntime(source)) return names.map((name) => named(name));
        const wanted = names.map((name) => ({ name }));
        return importRuntime(draft, source, "index", wanted, options);
      });
  }
}

function moduleOf(name: string): string {
  if (name === "pipe" || name === "flow") return "composition";
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase();
}

function nonEmptyWords(home: Source, importInto: (source: Source) => string): NonEmptyWords {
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

function programWords(kind: ProgramKind, name: string): ProgramWords {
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
