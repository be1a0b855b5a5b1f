// Effect's data types, as what they hold. Their own fields are trees and caches that nobody would know them by.
import { types } from "node:util";

/** What to show in an object's place. */
export type View =
  | string
  | { readonly label: string; readonly kind: "list"; readonly items: Iterable<unknown> }
  | { readonly label: string; readonly kind: "map"; readonly items: Iterable<readonly [unknown, unknown]> }
  | { readonly label: string; readonly kind: "object"; readonly fields: Readonly<Record<string, unknown>> };

type Fields = Readonly<Record<string, unknown>>;
export type Viewer = (value: object) => View;

/** `Symbol(effect/HashMap)` in 3, and `~effect/HashMap` or `~effect/data/Option` in 4. */
const TYPE_ID = /^~?effect\/(?:\w+\/)*(\w+)$/;

const tagged =
  (...keys: string[]): Viewer =>
  (value) => {
    const [label, held] = [String((value as Fields)._tag), keys.filter((key) => key in value)];
    const fields = Object.fromEntries(held.map((key) => [key, (value as Fields)[key]]));
    return held.length === 0 ? label : { label, kind: "object", fields };
  };
const listOf =
  (label: string): Viewer =>
  (value) => ({ label, kind: "list", items: value as Iterable<unknown> });
const mapOf =
  (label: string): Viewer =>
  (value) => ({ label, kind: "map", items: value as Iterable<[unknown, unknown]> });
/** Its message names the field. The rest of it is the whole schema. */
const schemaError: Viewer = (value) => {
  const { _tag, message } = value as Fields;
  return { label: String(_tag), kind: "object", fields: { message } };
};

/** What `runSync` and `runPromise` throw in 3. */
const FAILURE_CAUSE = Symbol.for("effect/Runtime/FiberFailure/Cause");
const fiberFailure: Viewer = (value) => ({
  label: "FiberFailure",
  kind: "object",
  fields: { cause: Reflect.get(value, FAILURE_CAUSE) },
});

/** A cause is a list in 4, and a tree in 3. */
function reasonsIn(cause: Fields): unknown[] {
  if (Array.isArray(cause.reasons)) return cause.reasons;
  if ("left" in cause) return [cause.left, cause.right].flatMap((side) => reasonsIn(side as Fields));
  return cause._tag === "Empty" ? [] : [cause];
}

const VIEWERS: Readonly<Record<string, Viewer>> = {
  Option: tagged("value"),
  Either: tagged("left", "right"),
  Result: tagged("success", "failure"),
  Exit: (value) => tagged((value as Fields)._tag === "Success" ? "value" : "cause")(value),
  Cause(value) {
    const isTree = "reasons" in value || ["Sequential", "Parallel"].includes(String((value as Fields)._tag));
    return isTree
      ? { label: "Cause", kind: "list", items: reasonsIn(value as Fields) }
      : tagged("error", "defect")(value);
  },
  Reason: tagged("error", "defect"),
  Chunk: listOf("Chunk"),
  List: listOf("List"),
  HashSet: listOf("HashSet"),
  HashMap: mapOf("HashMap"),
  Redacted: () => "Redacted",
  ParseErrorTypeId: schemaError,
  SchemaError: schemaError,
};

/** How to show the objects of this one's class, if it is one of Effect's. */
export function effectViewerOf(value: object, className: string): Viewer | undefined {
  if (/^Fiber(Runtime|Impl)$/.test(className)) return () => "Fiber";
  if (/^EffectPrimitive(Success|Failure)$/.test(className)) return VIEWERS.Exit;
  if (Object.hasOwn(value, FAILURE_CAUSE)) return fiberFailure;
  const keys: PropertyKey[] = [];
  for (let one: object | null = value; one && !types.isProxy(one); one = Object.getPrototypeOf(one) as object | null)
    keys.push(...Reflect.ownKeys(one));
  for (const key of keys) {
    const name = TYPE_ID.exec(typeof key === "symbol" ? (key.description ?? "") : String(key))?.[1];
    if (name !== undefined && Object.hasOwn(VIEWERS, name)) return VIEWERS[name];
  }
  const isPlainEffect = keys.includes("~effect/Effect/evaluate") && !keys.includes("_tag") && !keys.includes("name");
  return className === "EffectPrimitive" || isPlainEffect ? () => "Effect" : undefined;
}
