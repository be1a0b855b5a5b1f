import * as ts from "typescript/ast";
import { isSettled } from "../../../analysis/evaluation-order.ts";
import { isAsync, lambdaAt, soleResult, type Lambda } from "../../../analysis/lambdas.ts";
import { firstUnready } from "../../../analysis/load-order.ts";
import { functionBehind, functionBoundIn } from "../../../analysis/receivers.ts";
import { brief, collect, isFunctionValue, spanOf, usesOf, withParentheses } from "../../../analysis/syntax.ts";
import { callsBuiltIn, writableType } from "../../../analysis/type-facts.ts";
import { removeImportsLeftUnused } from "../../../edits/declarations.ts";
import { indentAt, movedText } from "../../../edits/layout.ts";
import { listText, offsetOf } from "../../../edits/lists.ts";
import { arrowHead, styleOf } from "../../../edits/style.ts";
import type { CompositionPlan } from "../../../plans/template.ts";
import type { Source } from "../../../project/workspace.ts";
import { reachOfExpression } from "../../reach.ts";
import { decline, type Proposal, type Refactoring } from "../../rule.ts";
import {
  arrowPiece,
  arrowReason,
  assertOrderHolds,
  itemsOf,
  MAX_STAGES,
  pieceOf,
  plainCallAt,
  type Piece,
  type Stage,
} from "./stages.ts";

export const lambdaToFlow: Refactoring = {
  kind: "refactoring",
  id: "lambda-to-flow",
  finds: "A function that only passes its argument through other functions",
  title: "Convert to flow",
  level: "action",
  docs: {
    why: "The parameter is only passed along. A flow names just the steps.",
    leaveItIf: "the parameter's name tells the reader something",
    manual: `
Offered on a function that hands its parameters to one function, that result to another, and so on.

A \`flow\` passes every argument to its first function, and reads its functions at once. So a stage stays an arrow if it
could see more than it did, as \`parseInt\` would see the index of \`map\`, or if its function may change or is not
defined yet. It declines if most stages would be arrows.`,
    example: `
const trim = (text: string): string => text.trim();
const shout = (text: string): string => text.toUpperCase();

export const headline = (text: string) => shout(trim(text));`,
  },
  find: (file) =>
    collect(file, isFunctionValue).flatMap((lambda) => {
      const composed = composedBy(lambda);
      if (!composed) return [];
      const message = "This function only composes others, and can be a flow.";
      const span = spanOf(lambda);
      return [{ anchor: span, extent: span, message, plan: (source: Source) => () => propose(composed, source) }];
    }),
};

interface Composed {
  readonly lambda: Lambda;
  /** The call that is given the parameters. */
  readonly first: ts.CallExpression;
  readonly stages: readonly Stage[];
}

function composedBy(lambda: Lambda): Composed | undefined {
  const body = soleResult(lambda);
  const stages: Stage[] = [];
  let first = body && plainCallAt(body);
  for (let input = first?.arguments[0]; first?.arguments.length === 1 && input && plainCallAt(input);) {
    stages.unshift({ call: first, input });
    first = plainCallAt(input);
    input = first?.arguments[0];
  }
  if (!body || !first || stages.length === 0 || !lambdaAt(lambda) || isAsync(lambda) || lambda.typeParameters)
    return undefined;
  const { parameters } = lambda;
  const passesOn = first.arguments.every((argument, index) => {
    const { name, initializer, dotDotDotToken } = parameters[index] ?? {};
    const isSame = name?.getText() === argument.getText() && ts.isIdentifier(argument);
    return isSame && !initializer && !dotDotDotToken && usesOf(argument.text, body).length === 1;
  });
  return passesOn && parameters.length > 0 && parameters.length === first.arguments.length
    ? { lambda, first, stages }
    : undefined;
}

function propose({ lambda, first, stages }: Composed, source: Source): Proposal {
  const { checker, file } = source;
  if (stages.length >= MAX_STAGES) decline(`A flow takes at most ${MAX_STAGES} functions.`);
  const user = withParentheses(lambda).parent;
  if (lambda.parameters.length > 1 && ts.isCallExpression(user) && !callsBuiltIn(user, source))
    decline("The function that it is passed to may count its parameters, and a flow shows none.");
  const result = checker.getTypeAtLocation(stages.at(-1)?.call ?? first);
  if (lambda.type && checker.getTypeFromTypeNode(lambda.type).id !== result.id)
    decline("Its return type is not that of its last function, and a flow has no place to write it.");
  for (const stage of stages) assertOrderHolds(stage, source);

  const reasonFor = (call: ts.CallExpression): string | undefined => {
    if (!isSettled(call.expression, source)) return `${brief(call.expression)} may change`;
    const unready = firstUnready(call.expression, lambda, source);
    return unready ? `${brief(unready)} may not be defined yet` : arrowReason(call, source);
  };
  const reasons = [
    reasonFor(first) ?? openingReason(lambda, first, source),
    ...stages.map(({ call }) => reasonFor(call)),
  ];
  const given = reasons.filter((reason) => reason !== undefined);
  if (given.length * 2 > reasons.length) decline(`Most stages would be arrows, which reads no better: ${given[0]}.`);

  const planWith = (opensWithArrow: boolean): CompositionPlan => ({
    kind: "flow",
    write(draft, flow) {
      const pieces = [
        opensWithArrow ? openingArrow(lambda, first, source) : pieceOf(first.expression),
        ...stages.map((stage, index) =>
          reasons[index + 1] ? arrowPiece(stage, source) : pieceOf(stage.call.expression),
        ),
      ];
      const text = listText(`${flow}(`, itemsOf(lambda, pieces), ")", styleOf(file), offsetOf(lambda));
      draft.replace(lambda, text(indentAt(file.text, lambda.getStart())));
      removeImportsLeftUnused(draft, file);
    },
  });
  return { plans: reasons[0] ? [planWith(true)] : [planWith(false), planWith(true)], reach: reachOfExpression(lambda) };
}

/** Why the first function cannot be given whatever the flow is given. */
function openingReason(lambda: Lambda, first: ts.CallExpression, source: Source): string | undefined {
  const { checker, project } = source;
  const signature = checker.getResolvedSignature(first);
  const declared = callsBuiltIn(first, source) ? signature.declaration?.resolve(project) : undefined;
  // A type that names one parameter fits a function that takes two, so the function itself must be seen.
  const fn = declared && ts.isSignatureDeclaration(declared) ? declared : functionBehind(first.expression, source);
  const body = fn && ts.isFunctionLikeDeclaration(fn) ? fn.body : undefined;
  const readsArguments = body && functionBoundIn(body).some((node) => node.getText() === "arguments");
  if (fn?.parameters.length !== lambda.parameters.length || signature.hasRestParameter || readsArguments)
    return `${brief(first.expression)} may take more arguments`;
  const differs = lambda.parameters.some(
    ({ type, questionToken }, index) =>
      questionToken || (type && checker.getTypeFromTypeNode(type).id !== checker.getParameterType(signature, index).id),
  );
  return differs ? `${brief(first.expression)} takes another type` : undefined;
}

function openingArrow({ parameters }: Lambda, first: ts.CallExpression, source: Source): Piece {
  const list = parameters.map((parameter) => {
    const type = parameter.type ? undefined : writableType(source.checker.getTypeAtLocation(parameter), first, source);
    return parameter.getText() + (type ? `: ${type}` : "");
  });
  return {
    kept: [...parameters, first],
    text: (indent) => `${arrowHead(list.join(", "), first)} ${movedText(first, indent)}`,
  };
}
