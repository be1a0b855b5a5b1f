import * as ts from "typescript/ast";
import { collect, isBindingUse } from "../analysis/syntax.ts";

export function namesIn(...scopes: ts.Node[]): Set<string> {
  return new Set(scopes.flatMap((scope) => collect(scope, isBindingUse)).map((name) => name.text));
}

function canName(word: string): boolean {
  const keyword = ts.stringToToken(word);
  const reserved = keyword !== undefined && keyword <= ts.SyntaxKind.LastFutureReservedWord;
  return ts.isIdentifierText(word) && !reserved && !["arguments", "await", "eval", "undefined"].includes(word);
}

/** The first wish that is a legal name and not taken, else the last one with a number. */
export function freshName(taken: ReadonlySet<string>, ...wishes: [...(string | undefined)[], string]): string {
  const free = wishes.find((wish) => wish !== undefined && canName(wish) && !taken.has(wish));
  if (free) return free;
  let count = 2;
  while (taken.has(`${wishes.at(-1)}${count}`)) count++;
  return `${wishes.at(-1)}${count}`;
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
