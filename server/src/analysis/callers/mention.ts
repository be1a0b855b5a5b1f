import path from "node:path";
import type * as ts from "typescript/ast";
import type { Source } from "../../project/workspace.ts";
import { placeOf } from "../syntax.ts";

/** A name in the code that is known to mean the function. */
export interface Reference {
  readonly node: ts.Node;
  readonly source: Source;
}

/** Something that may reach the function, in a way that an edit could not follow. */
export interface Unaccounted {
  /** The end of a sentence that starts with "The signature of `f` cannot change:", and then the place. */
  readonly reason: string;
}

export type Mention = Reference | Unaccounted;

export function unaccounted(why: string, where: ts.Node | string): Unaccounted {
  return { reason: `${why} (${typeof where === "string" ? path.basename(where) : placeOf(where)})` };
}
