// The few words that a warning's quick fix needs, in the library that the value comes from, whatever the target.
import type * as ts from "typescript/ast";
import type { LibraryId, LibraryType } from "../analysis/library-table.ts";
import type { Draft } from "../edits/draft.ts";
import { asArrowBody, asReceiver } from "../edits/operands.ts";
import { effectImports } from "./effect/index.ts";
import { fpTsImports } from "./fp-ts/index.ts";
import { Modules, type Imports, type Module } from "./library/modules.ts";

/** The others have methods. */
const WITH_FUNCTIONS: Partial<Record<LibraryId, Imports>> = { effect: effectImports, "fp-ts": fpTsImports };

const ERR: Module = { packageName: "neverthrow", exported: "err", names: ["err", "errResult"], isMember: true };

export interface OwnWords {
  /** A call of one of the type's functions or methods. `subject` is a node, or text that binds tightly. */
  call(name: string, subject: ts.Expression | string, argument?: string): string;
  /** The value, or else the fallback. */
  getOrElse(subject: ts.Expression, fallback: ts.Expression | string, widens: boolean): string;
  /** The same, where the fallback is of the subject's own type. */
  orElse(subject: ts.Expression, fallback: ts.Expression, widens: boolean): string;
  /** For a result that fails with a list. */
  throwingFirst(subject: ts.Expression, semicolon: string): string;
  /** A failed result, as one that fits a function with another value type. */
  passedOn(result: string): string;
}

export function writeIn(type: LibraryType, file: ts.SourceFile, draft: Draft, write: (words: OwnWords) => void): void {
  const imports = WITH_FUNCTIONS[type.library];
  const modules = new Modules(file, imports?.style ?? (() => undefined));
  const module = imports?.module(type.name);
  const isFpTs = type.library === "fp-ts";
  const call: OwnWords["call"] = (name, subject, argument) => {
    const text = typeof subject === "string" ? subject : subject.getText();
    if (!imports || !module)
      return `${typeof subject === "string" ? text : asReceiver(subject, text)}.${name}(${argument ?? ""})`;
    const member = `${modules.nameOf(module)}.${name}`;
    if (argument === undefined) return `${member}(${text})`;
    return isFpTs
      ? `${modules.nameOf(imports.pipe)}(${text}, ${member}(${argument}))`
      : `${member}(${text}, ${argument})`;
  };
  const lazily = (value: ts.Expression | string): string =>
    `() => ${typeof value === "string" ? value : asArrowBody(value.getText(), value)}`;
  const wide = (name: string, widens: boolean): string => name + (isFpTs && widens ? "W" : "");
  write({
    call,
    getOrElse: (subject, fallback, widens) =>
      type.library === "neverthrow"
        ? call("unwrapOr", subject, typeof fallback === "string" ? fallback : fallback.getText())
        : call(wide("getOrElse", widens), subject, lazily(fallback)),
    orElse: (subject, fallback, widens) =>
      call(
        isFpTs ? wide("alt", widens) : type.library === "bundled" && type.name === "Either" ? "recover" : "orElse",
        subject,
        lazily(fallback),
      ),
    throwingFirst: (subject, semicolon) =>
      !imports
        ? call("getOrThrow", subject)
        : isFpTs
          ? call("getOrElseW", subject, `([first]) => { throw first${semicolon} }`)
          : call("getOrThrowWith", subject, "([first]) => first"),
    passedOn(result) {
      if (isFpTs) return result;
      if (type.library === "effect") {
        const [make, field] = type.name === "Result" ? ["fail", "failure"] : ["left", "left"];
        return call(make, `${result}.${field}`);
      }
      if (type.library === "bundled")
        return `${type.name}.${type.name === "Either" ? "left" : "failure"}(${result}.error)`;
      return `${modules.nameOf(ERR)}(${result}.error)`;
    },
  });
  modules.write(draft);
}
