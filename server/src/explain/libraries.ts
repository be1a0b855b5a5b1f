import { TypeFlags, type Type } from "typescript/sync";
import { membersOf } from "../analysis/type-facts.ts";
import type { Source } from "../project/workspace.ts";
import { describe, type Description } from "./descriptions.ts";

const MODULE =
  /\/node_modules\/(effect|fp-ts|monocle-ts)\/(?:.*\/)?(Option|Either|Result|Reader|State|Writer|Optic|Lens|Optional|index)(?:\.d)?\.ts$/i;

/** The interfaces that make up each type, and the runtime's type that says the same. */
const COUNTERPARTS: ReadonlyMap<string, string> = new Map([
  ...["Some", "None"].map((name) => [name, "Option"] as const),
  ...["Left", "Right", "Failure", "Success"].map((name) => [name, "Either"] as const),
  ...["Reader", "State", "Writer", "Lens", "Optional"].map((name) => [name, name] as const),
]);

/** How each library uses the type, by the package and the counterpart. */
const ADVICE: Readonly<Record<string, string>> = {
  "effect Option": "Change it with `Option.map`. To get it out, `Option.getOrElse` needs a fallback.",
  "effect Either": "`flatMap` stops at the first error. `match` handles both cases.",
  "effect Lens": "`.get` reads. `.replace` and `.modify` give a copy of the whole, and leave the original as it is.",
  "effect Optional":
    "`.getResult` reads. `.replace` and `.modify` give a copy of the whole, and leave the original as it is.",
  "fp-ts Option": "Change it with `map` in a `pipe`. To get it out, `getOrElse` needs a fallback.",
  "fp-ts Either": "`flatMap` stops at the first error. `match` handles both cases.",
  "fp-ts Reader": "It is a function: nothing runs until it is called with the environment.",
  "fp-ts State": "It is a function: call it with the first state, and it gives `[value, state]`.",
  "fp-ts Writer": "It is a function: call it, and it gives `[value, log]`.",
  "monocle-ts Lens":
    "`get` reads. `set` and `modify` give a function that copies the whole, and leaves the original as it is.",
  "monocle-ts Optional":
    "`getOption` reads. `set` and `modify` give a function that copies the whole, and leaves the original as it is.",
};

interface Part {
  readonly library: string;
  readonly name: string;
  readonly typeArguments: readonly Type[];
}

function partOf(type: Type, { checker }: Source): Part | undefined {
  const symbol = type.isObjectType() ? type.getSymbol() : undefined;
  const library =
    symbol && COUNTERPARTS.has(symbol.name) ? MODULE.exec(symbol.declarations[0]?.path ?? "")?.[1] : undefined;
  // A class's own value, as in `Lens.fromProp`, has the class's symbol too.
  if (!symbol || !library || type.getConstructSignatures().length > 0) return undefined;
  return { library, name: symbol.name, typeArguments: type.isTypeReference() ? checker.getTypeArguments(type) : [] };
}

/** A type of Effect, fp-ts or monocle-ts, told as the runtime's counterpart is. */
export function libraryDescription(type: Type, source: Source): Description | undefined {
  const present = membersOf(type).filter(({ flags }) => !(flags & (TypeFlags.Undefined | TypeFlags.Null)));
  const parts = present.length <= 4 ? present.flatMap((member) => partOf(member, source) ?? []) : [];
  const [first] = parts;
  const counterpart = first && COUNTERPARTS.get(first.name);
  const advice = ADVICE[`${first?.library} ${counterpart}`];
  const isOneType =
    parts.length === present.length && parts.every(({ name }) => COUNTERPARTS.get(name) === counterpart);
  const isDistinct = new Set(parts.map(({ name }) => name)).size === parts.length;
  if (!first || !counterpart || !advice || !isOneType || !isDistinct) return undefined;
  const typeArguments = argumentsOf(counterpart, parts, source);
  const description = describe.get(counterpart)?.(typeArguments, source);
  if (!description) return undefined;
  // fp-ts's `W` is the whole log, where the runtime's is one entry.
  const facts = description.facts.map((fact) => fact.replace("Logs entries of", "Keeps a log of"));
  return {
    ...description,
    facts,
    advice,
    title: /^(Failure|Success)$/.test(first.name) ? "Result" : description.title,
  };
}

/** In the counterpart's order. A case that narrowing has ruled out holds `never`. */
function argumentsOf(counterpart: string, parts: readonly Part[], { checker }: Source): readonly Type[] {
  const held = (name: string, place: number): Type | undefined =>
    parts.find((part) => part.name === name)?.typeArguments.at(place);
  const never = checker.getNeverType();
  if (counterpart === "Option") return [held("Some", 0) ?? never];
  if (counterpart !== "Either") return parts[0]?.typeArguments ?? [];
  // fp-ts has `Left<E>` and `Right<A>`, Effect 3 `Left<E, A>`, and Effect 4 `Failure<A, E>`.
  return [held("Left", 0) ?? held("Failure", 1) ?? never, held("Right", -1) ?? held("Success", 0) ?? never];
}
