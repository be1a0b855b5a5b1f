// Writes a library's operations from its description.
import type * as ts from "typescript/ast";
import type { Step } from "../analysis/steps.ts";
import { removeImportsLeftUnused } from "../edits/declarations.ts";
import type { Draft } from "../edits/draft.ts";
import { asReceiver } from "../edits/operands.ts";
import { styleOf } from "../edits/style.ts";
import { isBundled, libraryOf } from "../libraries/index.ts";
import type { Library, LibraryType } from "../libraries/library.ts";
import { formsOf, takesArguments, type Form, type Operation, type Operations } from "../libraries/operations.ts";
import type { Around } from "../libraries/syntax.ts";
import type { Plan } from "../plans/plan.ts";
import { installedVersion } from "../project/packages.ts";
import { isOlderThan } from "../project/toolchain.ts";
import { Modules } from "./library/modules.ts";
import { unsupported } from "./target.ts";

export interface StepText {
  readonly operation: Operation;
  readonly argument?: string | undefined;
  /** The two sides have different types. */
  readonly widens?: boolean | undefined;
}

/** The first of the forms that the version installed for the file has. */
export function installedForm(type: LibraryType, forms: Operations[Operation], file: ts.SourceFile): Form | undefined {
  const version = installedVersion(type.library, file.fileName);
  return formsOf(forms).find(({ since }) => !since || !isOlderThan(version, since));
}

export class Printer {
  readonly type: LibraryType;
  readonly library: Library;
  readonly modules: Modules;
  private readonly runtimeName: () => string;

  private readonly others: Map<ts.SourceFile, Printer>;

  /** `runtimeName` imports a type of the bundled runtime. */
  constructor(type: LibraryType, modules: Modules, runtimeName: () => string = () => type.name) {
    this.others = new Map([[modules.file, this]]);
    this.type = type;
    this.library = libraryOf(type);
    this.modules = modules;
    this.runtimeName = runtimeName;
  }

  /** The printer for another file of the same edit. */
  in(file: ts.SourceFile): Printer {
    const known = [...this.others].find(([{ fileName }]) => fileName === file.fileName)?.[1];
    const printer = known ?? new Printer(this.type, new Modules(file, this.library));
    if (!known) this.others.set(file, printer);
    return printer;
  }

  /** Adds the imports that were asked for, and removes those that the edit leaves unused. */
  writeImports(draft: Draft): void {
    for (const [file, { modules }] of this.others) {
      removeImportsLeftUnused(draft, file);
      modules.write(draft);
    }
  }

  has(operation: Operation): boolean {
    return installedForm(this.type, this.type.operations[operation], this.modules.file) !== undefined;
  }

  form(operation: Operation): Form {
    const form = installedForm(this.type, this.type.operations[operation], this.modules.file);
    return form ?? unsupported(`The installed ${this.library.title} has no ${operation} for ${this.type.name}.`);
  }

  /** One of the type's exports: `O.some`, `Option.some` or `ok`. */
  member(name: string): string {
    const { type, modules } = this;
    if (isBundled(type)) return `${this.runtimeName()}.${name}`;
    if (type.module) return `${modules.nameOf(type.module)}.${name}`;
    return modules.nameOf({
      packageName: type.library,
      exported: name,
      names: [name, `${name}Result`],
      isMember: true,
    });
  }

  /** `Option<payload>`. */
  typeOf(payload: string): string {
    return `${isBundled(this.type) ? this.runtimeName() : this.member(this.type.name)}<${payload}>`;
  }

  /** A new wrapped value. */
  make(operation: Operation, argument = ""): string {
    const { name, isProperty } = this.form(operation);
    return isProperty ? this.member(name) : `${this.member(name)}(${argument})`;
  }

  pipe(): string {
    return this.modules.nameOf(this.library.pipe ?? unsupported(`${this.library.title} has no pipe.`));
  }

  nameOf({ operation, widens }: StepText): string {
    const { name, widening = name } = this.form(operation);
    return widens ? widening : name;
  }

  /** A step as a stage of a pipe, or as a call of a method without its dot. */
  stage(step: StepText): string {
    const { operation, argument = "" } = step;
    if (this.library.calls === "methods")
      return this.nameOf(step) + (this.form(operation).isProperty ? "" : `(${argument})`);
    return this.member(this.nameOf(step)) + (takesArguments(operation) ? `(${argument})` : "");
  }

  /** With a `line`, each step starts one. */
  around(steps: readonly StepText[], line = ""): Around {
    const { calls } = this.library;
    if (calls === "methods") return ["", steps.map((step) => `${line}.${this.stage(step)}`).join("")];
    const [only, ...others] = steps;
    const isCall = only && (calls === "data-first" ? !line : !takesArguments(only.operation));
    if (isCall && others.length === 0)
      return [`${this.member(this.nameOf(only))}(`, only.argument === undefined ? ")" : `, ${only.argument})`];
    const [pipe, stages] = [this.pipe(), steps.map((step) => this.stage(step))];
    if (!line) return [`${pipe}(`, `, ${stages.join(", ")})`];
    const outer = line.slice(0, -styleOf(this.modules.file).unit.length);
    return [`${pipe}(${line}`, `,${stages.map((stage) => `${line}${stage},`).join("")}${outer})`];
  }

  /** One step on a node, or on text that binds tightly. */
  call(subject: ts.Expression | string, step: StepText): string {
    const [before, after] = this.around([step]);
    if (typeof subject === "string") return before + subject + after;
    return before + (before ? subject.getText() : asReceiver(subject, subject.getText())) + after;
  }

  /** The argument of `fold`. Each case starts with `line`, and `end` follows the last. */
  cases(bad: string, good: string, line: string, end: string): string {
    const { cases } = this.form("fold");
    if (typeof cases === "object") return `{${line}${cases[0]}: ${bad},${line}${cases[1]}: ${good},${end}}`;
    return (cases ? [good, bad] : [bad, good]).map((one) => `${line}${one},`).join("") + end;
  }

  /** Writes another operation in a step's place. */
  replace(draft: Draft, { node, name, subject, pipe }: Step, step: StepText): void {
    const start = this.library.calls === "methods" ? name.getStart() : node.getStart();
    if (pipe || !subject || this.library.calls === "methods")
      return draft.replaceSpan(node.getSourceFile(), { start, end: node.end }, this.stage(step));
    const [before, after] = this.around([step]);
    draft.replaceSpan(node.getSourceFile(), { start, end: subject.getStart() }, before);
    draft.replaceSpan(node.getSourceFile(), { start: subject.end, end: node.end }, after);
  }

  /** Gives a step another name, and leaves its arguments. */
  rename(draft: Draft, { callee, name }: Step, to: string): void {
    if (this.library.calls === "methods" || callee !== name) draft.replace(name, to);
    else draft.replace(callee, this.member(to));
  }
}

/** An edit of code that uses a library's type already, and so stays in that library whatever the target. */
export function planIn(type: LibraryType, file: ts.SourceFile, write: (draft: Draft, printer: Printer) => void): Plan {
  const writeWith = (draft: Draft, runtimeName?: () => string): void => {
    const printer = new Printer(type, new Modules(file, libraryOf(type)), runtimeName);
    write(draft, printer);
    printer.writeImports(draft);
  };
  if (!isBundled(type)) return { kind: "plain", write: writeWith };
  return {
    kind: "runtime code",
    write(draft, names) {
      let name: string | undefined;
      writeWith(draft, () => (name ??= names(type.name).join()));
    },
  };
}
