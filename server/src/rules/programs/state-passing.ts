import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { mayComplete } from "../../analysis/control-flow.ts";
import { mayTradePlaces } from "../../analysis/evaluation-order.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { headerOf, resultType, type NamedFunction } from "../../analysis/named-functions.ts";
import { isPrimitive } from "../../analysis/repeatability.ts";
import { collectOwn, spanOf } from "../../analysis/syntax.ts";
import { isFromRuntime, isUnchecked, membersOf } from "../../analysis/type-facts.ts";
import { isOwnSource } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { assertCallersCanRun } from "./callers.ts";
import { proposalFor } from "./functions.ts";
import { freeFunctions, groupAround, isRequired, type Member } from "./group.ts";
import { assertNoReturnInTry, halvesOf, literalHalves, pairOf } from "./pairs.ts";
import { StateFlow } from "./state-flow.ts";

export const statePassing: Refactoring = {
  kind: "refactoring",
  id: "state-passing",
  finds: "Functions that take a state and return the next one",
  title: "Convert to State",
  level: "action",
  docs: {
    why: "Passing a state by hand makes it easy to use an old one. A State always hands on the latest.",
    hoverExample: [
      "const [a, s1] = next(s0);\nconst [b, s2] = next(s1);",
      "const a = yield* next();\nconst b = yield* next();",
    ],
    leaveItIf: "the state is changed in one or two places",
    manual: `
Offered on a synchronous function that takes a state and gives the next one, alone or with a value in a tuple or an
object. The functions of the file that it calls or is called by, with a state of the same type, are converted with it.

Where a call is given the latest state, the variable for it goes. Where it is given any other, that one is \`put\` first,
so going back to an earlier state still works. Other callers, in every file, \`run\` the program and get what they had, and
each such run can be [traced](tracing.md).`,
    example: `
function nextId(prefix: string, counter: number): [string, number] {
  return [\`\${prefix}-\${counter}\`, counter + 1];
}

function newOrder(counter: number): [{ order: string; invoice: string }, number] {
  const [order, afterOrder] = nextId("order", counter);
  const [invoice, afterInvoice] = nextId("invoice", afterOrder);
  return [{ order, invoice }, afterInvoice];
}

export const [ids, counter] = newOrder(1);`,
  },
  find: (file) =>
    freeFunctions(file)
      .filter(({ fn }) => fn.parameters.some(mayBeState) && resultsOf(fn).length > 0)
      .map((target) => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} takes a state and gives the next, and can be a State.`,
        plan(source) {
          const [member] = readingsOf(target, source).filter((one) => looksLikeState(one, source));
          return member && (() => propose(member, source));
        },
      })),
};

const STATE = /state|seed|rng|gen|count|next|stack|store|acc|cursor|pos|index|^[sn]$/i;

function mayBeState(parameter: ts.ParameterDeclaration): boolean {
  return isRequired(parameter) && parameter.type !== undefined && ts.isIdentifier(parameter.name);
}

/** The likeliest first. Any of them can be converted, so a wrong guess only reads oddly. */
function readingsOf(target: NamedFunction, source: Source): Member[] {
  const { checker } = source;
  const result = resultType(target, source);
  if (isUnchecked(result) || isFromRuntime(result, source)) return [];
  const halves = halvesOf(target, source);
  const isNamedSo = ({ name }: ts.ParameterDeclaration): number => Number(STATE.test(name.getText()));
  const parameters = target.fn.parameters.filter(mayBeState).toSorted((a, b) => isNamedSo(b) - isNamedSo(a));
  return parameters.flatMap((parameter): Member[] => {
    const type = checker.getTypeAtLocation(parameter);
    const side = parameter.type?.getText() ?? "";
    if (isUnchecked(type) || type.getCallSignatures().length > 0) return [];
    if (type.id === result.id) return [{ target, parameter, side, value: target.fn.type && "void" }];
    const fitting = (halves ?? []).filter(
      (half) =>
        !isUnchecked(half.type) &&
        checker.isTypeAssignableTo(half.type, type) &&
        checker.isTypeAssignableTo(type, half.type),
    );
    const half = fitting.find(({ key }) => key === parameter.name.getText() || STATE.test(key)) ?? fitting.at(-1);
    return halves && half ? [{ target, parameter, side, ...pairOf(halves, half, target, source) }] : [];
  });
}

/** `(text: string) => string`, `(date: Date) => Date` and `(a: number, b: number) => [number, number]` are only functions. */
function looksLikeState({ parameter, pair, target, side }: Member, source: Source): boolean {
  if (!parameter) return false;
  const type = source.checker.getTypeAtLocation(parameter);
  const name = parameter.name.getText();
  const isLoneNumber = pair?.isTuple && target.fn.parameters.length === 1 && /^(number|bigint)$/.test(side);
  if (pair) return !isPrimitive(type) || STATE.test(name) || pair.side === name || !!isLoneNumber;
  const isRecord = (member: Type): boolean => {
    const declaration = member.isObjectType() ? member.getSymbol()?.declarations[0] : undefined;
    return (
      declaration !== undefined && isOwnSource(declaration.path) && declaration.kind !== ts.SyntaxKind.ClassDeclaration
    );
  };
  return /state|stack/i.test(parameter.getText()) || membersOf(type).every(isRecord);
}

function propose(start: Member, source: Source): Proposal {
  const group = groupAround(
    start,
    {
      readingsOf: (target) => readingsOf(target, source).filter((one) => one.pair || looksLikeState(one, source)),
      check(member, calls) {
        assertResultsComeApart(member, source);
        assertCallersCanRun(member, calls);
      },
    },
    source,
  );
  return proposalFor("State", group, source, (member, conversion) => new StateFlow(member, conversion).program());
}

function assertResultsComeApart({ target: { fn, body }, pair }: Member, source: Source): void {
  if (!pair) return;
  assertNoReturnInTry(body, collectOwn(body, ts.isReturnStatement));
  if (ts.isBlock(body) && mayComplete(body) && !fn.type) decline("It may end without a result.");
  for (const result of resultsOf(fn).flatMap(branchesOf)) {
    const halves = literalHalves(result, pair);
    if (halves && !halves.isSideFirst && !mayTradePlaces(halves.value, halves.side, source))
      decline("Its value would be computed after its state, and one may affect the other.");
  }
}
