import type { Library } from "./library.ts";
import { NO_OPERATIONS, type Operations } from "./operations.ts";
import type { Module } from "./syntax.ts";

const own = (path: string): Module => ({ packageName: "true-myth", path, exported: path, names: [path, `${path}s`] });

const STEPS: Operations = { ...NO_OPERATIONS, map: ["map"], flatMap: ["andThen"], orElse: ["orElse"] };
const UNWRAPS: Operations = { ...STEPS, getOr: ["unwrapOr"], getOrElse: ["unwrapOrElse"] };

export const trueMyth: Library = {
  id: "true-myth",
  title: "true-myth",
  calls: "methods",
  specifierOf: ({ path }) => `true-myth/${path}`,
  pureModules: ["maybe", "result"],
  asText: ['text such as "Just(…)" or "Ok(…)"'],
  types: {
    Maybe: {
      layers: ["option"],
      cases: ["Just", "Nothing"],
      advice: "Change it with `.map`. To get it out, `.unwrapOr` needs a fallback.",
      module: own("maybe"),
      fields: { value: "value" },
      operations: {
        ...UNWRAPS,
        succeed: ["just"],
        fail: ["nothing"],
        fromNullable: ["of"],
        isGood: [{ name: "isJust", isProperty: true }],
        isBad: [{ name: "isNothing", isProperty: true }],
        fold: [{ name: "match", cases: ["Nothing", "Just"] }],
      },
    },
    Result: {
      layers: ["either"],
      cases: ["Ok", "Err"],
      isErrorLast: true,
      advice: "`.andThen` stops at the first error. `.match` handles both cases.",
      module: own("result"),
      fields: { value: "value", error: "error" },
      operations: {
        ...UNWRAPS,
        succeed: ["ok"],
        fail: ["err"],
        isGood: [{ name: "isOk", isProperty: true }],
        isBad: [{ name: "isErr", isProperty: true }],
        mapError: ["mapErr"],
        fold: [{ name: "match", cases: ["Err", "Ok"] }],
      },
    },
    Task: {
      layers: ["promise", "either"],
      variants: ["Pending", "Resolved", "Rejected"],
      isErrorLast: true,
      advice: "It has started, and `await` gives its Result. `.andThen` stops at the first error.",
      module: own("task"),
      operations: { ...STEPS, succeed: ["resolve"], fail: ["reject"], mapError: ["mapRejected"] },
    },
  },
};
