import * as ts from "typescript/ast";
import { hasEffect } from "../../analysis/effects.ts";
import { mayTradePlaces } from "../../analysis/evaluation-order.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { headerOf, type NamedFunction } from "../../analysis/named-functions.ts";
import { collectOwn, spanOf } from "../../analysis/syntax.ts";
import { writableType } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { assertCallersCanRun } from "./callers.ts";
import { proposalFor } from "./functions.ts";
import { freeFunctions, groupAround, type Member } from "./group.ts";
import { entriesOf, LogFlow } from "./log-flow.ts";
import { assertNoReturnInTry, halvesOf, literalHalves, pairOf, type Half } from "./pairs.ts";

export const valueWithLog: Refactoring = {
  kind: "refactoring",
  id: "value-with-log",
  finds: "Functions that return a value together with a log",
  title: "Convert to Writer",
  level: "action",
  docs: {
    why: "Joining logs by hand makes it easy to drop one. A Writer keeps them all, in order.",
    hoverExample: [
      'const [a, log] = step(n);\nreturn [a, [...log, "done"]];',
      'const a = yield* step(n);\nyield* Writer.tell("done");\nreturn a;',
    ],
    leaveItIf: "the log is only ever written out at once",
    manual: `
Offered on a synchronous function that gives a value with an array of entries: a tuple with a \`string[]\`, or an object
with a field such as \`log\`, \`messages\` or \`warnings\`. The functions of the file that it calls or is called by, with
entries of the same type, are converted with it.

Each entry becomes a \`tell\`, and so does each \`push\` onto a local log. A call becomes a step if its log is passed on
whole and in order; else it is run on its own, so the log stays exactly as it was. Other callers, in every file, \`run\`
the program and get what they had, and each such run can be [traced](tracing.md).`,
    example: `
function discount(price: number): [number, string[]] {
  return [price * 0.9, ["took 10% off"]];
}

function checkout(price: number): [number, string[]] {
  const [reduced, log] = discount(price);
  return [reduced + 5, [...log, "added shipping"]];
}

export const [total, receipt] = checkout(100);`,
  },
  find: (file) =>
    freeFunctions(file)
      .filter(({ fn }) => resultsOf(fn).length > 0)
      .map((target) => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} gives a value with a log, and can be a Writer.`,
        plan(source) {
          const [member] = readingsOf(target, source);
          return member && (() => propose(member, source));
        },
      })),
};

const LOG = /logs?$|lines|messages|trace|warnings|notes|events|steps|audit|history|entries|journal/i;

function readingsOf(target: NamedFunction, source: Source): Member[] {
  const { checker } = source;
  const halves = halvesOf(target, source);
  const entryOf = ({ type }: Half): string | undefined => {
    const entry = checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    return entry && writableType(entry, target.fn, source);
  };
  const isLog = (half: Half): boolean => {
    const entry = entryOf(half);
    return (
      entry !== undefined && (/^\d$/.test(half.key) ? entry === "string" || LOG.test(`${entry}s`) : LOG.test(half.key))
    );
  };
  const log = halves?.findLast(isLog);
  return halves && log ? [{ target, side: entryOf(log) ?? "", ...pairOf(halves, log, target, source) }] : [];
}

function propose(start: Member, source: Source): Proposal {
  const group = groupAround(
    start,
    {
      readingsOf: (target) => readingsOf(target, source),
      check(member, calls) {
        assertEntriesCanGoFirst(member, source);
        assertCallersCanRun(member, calls);
      },
    },
    source,
  );
  return proposalFor("Writer", group, source, (member, conversion) => new LogFlow(member, conversion).program());
}

function assertEntriesCanGoFirst({ target: { fn, body }, pair }: Member, source: Source): void {
  assertNoReturnInTry(body, collectOwn(body, ts.isReturnStatement));
  for (const result of resultsOf(fn).flatMap(branchesOf)) {
    const halves = pair && literalHalves(result, pair);
    if (!halves) continue;
    const { value, side, isSideFirst } = halves;
    const clashes = entriesOf(side, source).some(({ node, isMany }) =>
      isMany ? hasEffect(value, source) : !isSideFirst && !mayTradePlaces(value, node, source),
    );
    if (clashes) decline("Its value would be computed after its log, and one may affect the other.");
  }
}
