import * as ts from "typescript/ast";
import { contentsOf, libraryTypeOf } from "../../analysis/library-types.ts";
import {
  constructedAt,
  functionAt,
  outputOf,
  stepAfter,
  stepAt,
  stepCandidates,
  type Step,
} from "../../analysis/steps.ts";
import { receiverOf } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { holdsComments, removeSteps } from "../../edits/steps.ts";
import { isBundled, namesOf } from "../../libraries/index.ts";
import type { Source } from "../../project/workspace.ts";
import { withArticle } from "../../targets/bundled/monad-reading.ts";
import { installedForm, planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Warning } from "../rule.ts";
import { stepSite, type Diagnosis } from "../typed-site.ts";
import { fixedResultOf, isIdentity } from "../unwrapping/callbacks.ts";

const GENERAL = "This `map` leaves a value that is wrapped twice.";
const MAPS = namesOf("map");

export const nestedMap: Warning = {
  kind: "warning",
  id: "nested-map",
  finds: "A map that leaves a nested type, such as Option<Option<A>>",
  title: "Use flatMap",
  level: "action",
  importsNothing: true,
  docs: {
    why: "`map` wraps whatever its function gives, even if that is wrapped already. `flatMap` does not.",
    leaveItIf: "you mean to keep the two layers apart",
    manual: `
Offered on a \`map\` whose function gives the same type again, and so leaves an \`Option<Option<A>>\` or the like. If the
next call only flattens it, that call goes; an array's \`.map(f).flat()\` counts too. Otherwise the result loses a layer,
so the fix is never part of a fix-all, and is declined if the code around it needs both layers.`,
    example: `
import { Option } from "@fp-lantern/runtime";

const portOf = (name: string): Option<number> => Option.fromNullable(name === "web" ? 80 : null);

export const port = (name: Option<string>) => name.map(portOf);`,
  },
  find: (file) =>
    stepCandidates(file, MAPS)
      .filter(ts.isCallExpression)
      .map((call) => stepSite(GENERAL, call, (source) => ofArray(call, source) ?? ofLibrary(call, source))),
};

function ofArray(call: ts.CallExpression, source: Source): Diagnosis | undefined {
  const flat = receiverOf(call.parent.parent, "flat") === call ? (call.parent.parent as ts.CallExpression) : undefined;
  const { expression: callee } = call;
  const isPlain = flat?.arguments.length === 0 && call.arguments.length === 1 && !ts.isOptionalChain(call);
  if (!isPlain || !ts.isPropertyAccessExpression(callee) || !callsBuiltIn(call, source) || !callsBuiltIn(flat, source))
    return undefined;
  const write = (draft: Draft): void => {
    draft.replace(callee.name, "flatMap");
    draft.replaceSpan(source.file, { start: call.end, end: flat.end }, "");
  };
  return {
    message: "This `map` leaves an array inside an array. `flatMap` would leave one.",
    propose() {
      assertMovable(call, commentsIn(flat, [call]).length > 0);
      return { plans: [{ kind: "plain", write }], reach: reachOfExpression(call) };
    },
  };
}

function ofLibrary(call: ts.CallExpression, source: Source): Diagnosis | undefined {
  const step = stepAt(call, source);
  const output = step?.operation === "map" ? outputOf(step, source) : undefined;
  if (!step || !output) return undefined;
  const { type } = step;
  const held = contentsOf(output, type, source).at(-1);
  const inner = held && libraryTypeOf(held, source);
  const form = installedForm(type, type.operations.flatMap, source.file);
  // The `map` of an async result awaits the one that its function gives, and then holds a plain result.
  const isNested =
    inner === type || (!isBundled(type) && inner?.library === type.library && type.takes?.includes(inner.name));
  if (!inner || !isNested || !form) return undefined;
  const next = stepAfter(call, source);
  const flattening = next?.type === type && onlyFlattens(next, source) ? next : undefined;
  return {
    message: `This \`map\` leaves ${withArticle(inner.name)} inside ${withArticle(type.name)}. \`${form.name}\` would leave one.`,
    title: `Use ${form.name}`,
    propose() {
      assertMovable(call, flattening !== undefined && holdsComments(flattening));
      const plans = [false, true].map((widens) =>
        planIn(type, source.file, (draft, printer) => {
          printer.rename(draft, step, printer.nameOf({ operation: "flatMap", widens }));
          if (flattening) removeSteps(draft, [flattening]);
        }),
      );
      return { plans, reach: reachOfExpression(call) };
    },
  };
}

function assertMovable(call: ts.CallExpression, losesComment: boolean): void {
  if (losesComment) decline("A comment in the call after it would be lost.");
  if (call.typeArguments) decline("Its type argument is that of the nested value.");
}

/** `flatten`, `flatMap((inner) => inner)`, or for an Option `getOrElse(() => none)`. */
function onlyFlattens({ type, operation, args: [callback] }: Step, source: Source): boolean {
  if (!callback) return operation === "flatten";
  if (operation === "flatMap") return isIdentity(callback, source);
  if (operation !== "getOrElse" || type.layers[0] !== "option") return false;
  const result = fixedResultOf(callback);
  return (result ? constructedAt(result, source) : functionAt(callback, source))?.operation === "fail";
}
