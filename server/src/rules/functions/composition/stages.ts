import * as ts from "typescript/ast";
import { isSettled, mayTradePlaces } from "../../../analysis/evaluation-order.ts";
import { needsReceiver } from "../../../analysis/receivers.ts";
import { calleeName, codeOf, spanOf, suspends, withoutParentheses } from "../../../analysis/syntax.ts";
import { attachComments } from "../../../edits/comments.ts";
import { movedText } from "../../../edits/layout.ts";
import type { Item } from "../../../edits/lists.ts";
import { freshName, namesIn } from "../../../edits/names.ts";
import type { Text } from "../../../edits/rewrites.ts";
import { arrowHead } from "../../../edits/style.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";

export const MAX_STAGES = 8;

/** A call, seen as a function of one of its arguments. */
export interface Stage {
  readonly call: ts.CallExpression;
  readonly input: ts.Expression;
}

/** Calls that mean something only where they are written, hooks among them, and the results of these very rules. */
const STAYS_IN_PLACE = /^(eval|require|use([A-Z]\w*)?|pipe|flow|compose)$/;

export function plainCallAt(expression: ts.Node): ts.CallExpression | undefined {
  const node = ts.isParenthesizedExpression(expression) ? withoutParentheses(expression) : expression;
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return undefined;
  const isKeyword = ts.isSuperExpression(node.expression) || ts.isImportExpression(node.expression);
  const name = (calleeName(node) ?? "").replace(/^[fF]p(\w)/, (_, initial: string) => initial.toLowerCase());
  return isKeyword || STAYS_IN_PLACE.test(name) ? undefined : node;
}

/** The calls around a value, innermost first. A call of several arguments counts if just one of them is a call. */
export function stagesIn(node: ts.Node): Stage[] {
  const stages: Stage[] = [];
  for (let call = plainCallAt(node); call && !call.arguments.some(ts.isSpreadElement);) {
    const inputs = call.arguments.length === 1 ? call.arguments : call.arguments.filter((one) => plainCallAt(one));
    const [input] = inputs;
    if (!input || inputs.length > 1) break;
    stages.unshift({ call, input });
    call = plainCallAt(input);
  }
  return stages;
}

/** Why the function cannot simply be named, if it cannot. */
export function arrowReason(call: ts.CallExpression, source: Source): string | undefined {
  const callee = codeOf(call.expression);
  if (call.typeArguments) return `${callee} is given type arguments`;
  if (needsReceiver(call.expression, source)) return `${callee} may need its \`this\``;
  const signatures = source.checker.getTypeAtLocation(call.expression).getCallSignatures();
  // Passed as a value, an overloaded function is typed by its last overload.
  return signatures.length > 1 ? `${callee} has overloads` : undefined;
}

/** A nested call reads its function and its earlier arguments before the inner calls run. A stage does so after. */
export function assertOrderHolds({ call, input }: Stage, source: Source): void {
  const earlier = [call.expression, ...call.arguments.filter(({ pos }) => pos < input.pos)];
  const moved = earlier.find((part) => !isSettled(part, source) && !mayTradePlaces(part, input, source));
  if (moved) decline(`${codeOf(moved)} would be evaluated after ${codeOf(input)}, and one may affect the other.`);
  if ([call.expression, ...call.arguments].some((part) => part !== input && suspends(part)))
    decline(
      `An argument of ${codeOf(call.expression)} awaits or yields, which it cannot do inside a stage. Assign it to a constant first.`,
    );
}

export interface Piece {
  /** The parts of the original whose text it holds. */
  readonly kept: readonly ts.Node[];
  readonly text: Text;
}

export function pieceOf(node: ts.Node): Piece {
  return { kept: [node], text: (indent) => movedText(node, indent) };
}

export function arrowPiece({ call, input }: Stage, source: Source): Piece {
  const others = [call.expression, ...(call.typeArguments ?? []), ...call.arguments.filter((one) => one !== input)];
  const declared = source.checker.getResolvedSignature(call).getParameters()[call.arguments.indexOf(input)]?.name;
  const name = freshName(namesIn(...others), declared?.startsWith("_") ? undefined : declared, "value");
  const list = (indent: string): string =>
    call.arguments.map((one) => (one === input ? name : movedText(one, indent))).join(", ");
  const head = (indent: string): string =>
    movedText(call.expression, indent) +
    (call.typeArguments ? `<${call.typeArguments.map((one) => one.getText()).join(", ")}>` : "");
  return { kept: others, text: (indent) => `${arrowHead(name, call)} ${head(indent)}(${list(indent)})` };
}

/** The pieces as a list, each with the comments that stood nearest to it in `whole`. */
export function itemsOf(whole: ts.Node, pieces: readonly Piece[]): Item[] {
  const kept = pieces.flatMap((piece) => piece.kept).toSorted((a, b) => spanOf(a).start - spanOf(b).start);
  const comments = attachComments(whole, kept, kept);
  return pieces.map(({ kept: own, text }) => {
    const found = own.flatMap((node) => comments.get(node) ?? []);
    const [last, ...more] = found.flatMap(({ after }) => after);
    const before = [...found.flatMap((one) => one.before), ...more];
    return { text, comments: found.length > 0 ? { before, after: last ? [last] : [] } : undefined };
  });
}
