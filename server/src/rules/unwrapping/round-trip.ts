import * as ts from "typescript/ast";
import { callbackAt, soleResult } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { mayBeStray, mayHoldAbsent } from "../../analysis/presence.ts";
import { stepAfter, stepAt, stepCandidates, wholeOf, type Step } from "../../analysis/steps.ts";
import { spanOf, usesOf, withoutParentheses } from "../../analysis/syntax.ts";
import { absentsIn, hasNullChecks, isUnchecked } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { indentAt, movedText } from "../../edits/layout.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { holdsComments, removeSteps } from "../../edits/steps.ts";
import { namesOf } from "../../libraries/index.ts";
import type { Source } from "../../project/workspace.ts";
import { planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, notRecommended, recommended, type Refactoring } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { constantOf, fixedResultOf } from "./callbacks.ts";

const GENERAL = "This value leaves its Option and goes straight back in.";
const [UNWRAPS, LIFTS] = [namesOf("toUndefined", "toNull"), namesOf("fromNullable")];

export const roundTrip: Refactoring = {
  kind: "refactoring",
  id: "round-trip",
  finds: "An Option converted to a nullable value and straight back",
  title: "Keep the Option",
  level: "hint",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "The two conversions undo one another, so the code reads the same without them.",
    leaveItIf: "your code uses an Option for every value that may be absent",
    manual: `
Shown where \`toUndefined\` or \`toNullable\` is followed at once by \`fromNullable\`. It is silent if the Option may hold
\`null\` or \`undefined\`, since the round trip then turns that into None.

At the cursor only, it also writes \`fromNullable … getOrElse\` as \`?.\` and \`??\`, if each step between only reads a field
or calls a method. It declines a last \`map\` that may give \`null\` or \`undefined\`, which \`??\` would replace.`,
    example: `
import { Option } from "@fp-lantern/runtime";

export const lengthOf = (name: Option<string>) => Option.fromNullable(name.toUndefined()).map((text) => text.length);`,
  },
  find: (file) =>
    [
      ...stepCandidates(file, UNWRAPS).map((node) =>
        typedSite(GENERAL, spanOf(node), spanOf(node), (source) => outAndIn(node, source)),
      ),
      ...stepCandidates(file, LIFTS).map((node) => {
        const extent = ts.isCallExpression(node.parent) && !ts.isCallExpression(node) ? node.parent : node;
        return typedSite(GENERAL, spanOf(node), spanOf(extent), (source) => inAndOut(node, source), "at the cursor");
      }),
    ].toSorted((a, b) => a.anchor.start - b.anchor.start),
};

function outAndIn(node: ts.Expression, source: Source): Diagnosis | undefined {
  const out = stepAt(node, source);
  const back = out && (out.operation === "toUndefined" || out.operation === "toNull") && stepAfter(node, source);
  if (!out || !back || back.operation !== "fromNullable" || back.type !== out.type || mayHoldAbsent(out, source))
    return undefined;
  const names = [out, back].map(({ name }) => `\`${name.getText()}\``);
  return {
    message: `${names[1]} undoes ${names[0]}, so this is the Option that it started from.`,
    propose() {
      if (holdsComments(out) || holdsComments(back)) decline(`A comment beside ${names[0]} would be lost.`);
      return {
        plans: [planIn(out.type, source.file, (draft) => removeSteps(draft, [out, back]))],
        reach: reachOfExpression(node),
        recommend: () => recommended("It deletes two conversions that undo one another."),
      };
    },
  };
}

function inAndOut(node: ts.Expression, source: Source): Diagnosis | undefined {
  const lift = stepAt(node, source);
  if (lift?.operation !== "fromNullable" || !lift.subject) return undefined;
  const { subject } = lift;
  const reads: Step[] = [];
  let last = stepAfter(node, source);
  for (; last?.operation === "map" || last?.operation === "mapNullable"; last = stepAfter(last.node, source))
    reads.push(last);
  const whole = last && wholeOf(last);
  const fallback = last && fallbackOf(last, source);
  const members = reads.flatMap((step) => memberRead(step) ?? []);
  if (!whole || !fallback || members.length < reads.length) return undefined;
  return {
    message: "This Option only spells `?.` and `??`.",
    title: "Use ?. and ??",
    propose() {
      const final = reads.at(-1)?.operation === "map" ? members.at(-1)?.whole : undefined;
      const type = final && source.checker.getTypeAtLocation(final);
      if (
        type &&
        (!hasNullChecks(source) || isUnchecked(type) || absentsIn(type).length > 0 || mayBeStray(final, source))
      )
        decline(`\`${final.getText()}\` may be null or undefined. \`map\` keeps that, and \`??\` would replace it.`);
      const kept = typeof fallback === "string" ? [subject] : [subject, fallback];
      if (commentsIn(whole, kept).length > 0) decline("A comment between its steps would be lost.");
      const indent = indentAt(source.file.text, whole.getStart());
      const operand = (part: ts.Expression, isBare: boolean): string =>
        isBare ? movedText(part, indent) : `(${movedText(part, indent)})`;
      const head = operand(subject, ts.isLeftHandSideExpression(subject));
      const path = members.map(({ text }, index) => {
        const mayBeAbsent = index === 0 || reads[index - 1]?.operation === "mapNullable";
        return mayBeAbsent && !text.startsWith("?.") ? `?.${text.replace(/^\./, "")}` : text;
      });
      const mayBeNull = absentsIn(source.checker.getTypeAtLocation(members.at(-1)?.whole ?? subject)).includes("null");
      const end = typeof fallback === "string" ? fallback : operand(fallback, ts.isUnaryExpression(fallback));
      const isNeedless =
        end === "undefined" &&
        hasNullChecks(source) &&
        !mayBeNull &&
        !isUnchecked(source.checker.getTypeAtLocation(subject));
      const text = head + path.join("") + (isNeedless ? "" : ` ?? ${end}`);
      return {
        plans: [planIn(lift.type, source.file, (draft) => draft.replace(whole, inPlaceOf(whole, text, false)))],
        reach: reachOfExpression(whole),
        recommend: () =>
          notRecommended("It is shorter, but some teams want an Option for every value that may be absent."),
      };
    },
  };
}

function fallbackOf({ operation, args: [callback] }: Step, source: Source): ts.Expression | string | undefined {
  if (operation === "toUndefined" || operation === "toNull") return operation === "toNull" ? "null" : "undefined";
  return operation === "getOrElse" && callback ? (constantOf(callback, source) ?? fixedResultOf(callback)) : undefined;
}

/** `(doc) => doc.pages.at(0)`, and the text after its `doc`. */
function memberRead({ args: [argument] }: Step): { whole: ts.Expression; text: string } | undefined {
  const callback = callbackAt(argument);
  const [name, whole] = [callback?.parameters[0]?.name, callback && soleResult(callback)];
  if (!name || !whole || !ts.isIdentifier(name) || whole.getText().includes("\n")) return undefined;
  let root = whole;
  // In `a?.b.c` a missing `b` throws. Joined to an earlier read, an inner `?.` would skip the later ones too.
  while ((ts.isAccessExpression(root) || ts.isCallExpression(root)) && !ts.isOptionalChain(root))
    root = root.expression;
  const isOnlyUse =
    root !== whole &&
    withoutParentheses(root) === root &&
    root.getText() === name.text &&
    usesOf(name.text, whole).length === 1;
  return isOnlyUse && !ts.isCallExpression(root.parent)
    ? { whole, text: whole.getText().slice(name.text.length) }
    : undefined;
}
