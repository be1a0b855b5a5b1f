import * as ts from "typescript/ast";
import { collect, isBindingUse, usesOf } from "../analysis/syntax.ts";

export function namesIn(...scopes: ts.Node[]): Set<string> {
  return new Set(scopes.flatMap((scope) => collect(scope, isBindingUse)).map((name) => name.text));
}

/** The names that a file uses or declares, as far as they are asked for. */
export function takenIn(file: ts.SourceFile, more: readonly string[] = []): Taken {
  return { has: (name) => more.includes(name) || usesOf(name, file).length > 0 };
}

type Taken = Pick<ReadonlySet<string>, "has">;

function canName(word: string): boolean {
  const keyword = ts.stringToToken(word);
  const reserved = keyword !== undefined && keyword <= ts.SyntaxKind.LastFutureReservedWord;
  return ts.isIdentifierText(word) && !reserved && !["arguments", "await", "eval", "undefined"].includes(word);
}

/** The first wish that is a legal name and not taken, else the last one with a number. */
export function freshName(taken: Taken, ...given: [...(string | undefined)[], string]): string {
  const wishes = given.map((wish) => wish && camelCased(wish));
  const free = wishes.find((wish) => wish !== undefined && canName(wish) && !taken.has(wish));
  if (free) return free;
  let count = 2;
  while (taken.has(`${wishes.at(-1)}${count}`)) count++;
  return `${wishes.at(-1)}${count}`;
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `unreadTotal` for `unread_total` or `UNREAD_TOTAL`. A name that is made from a key must not take on its style. */
export function camelCased(name: string): string {
  const [, lead = "", rest = ""] = /^([_#]*)(.*)$/s.exec(name) ?? [];
  if (!/_[^_]/.test(rest)) return name;
  const words = rest.split(/_+/).map((word) => word.replace(/^[A-Z\d]+(?=$|[A-Z][a-z])/, (all) => all.toLowerCase()));
  return lead + words.map((word, index) => (index > 0 ? capitalized(word) : word)).join("");
}
