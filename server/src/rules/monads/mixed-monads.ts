import * as ts from "typescript/ast";
import { branchesOf, isAsync, resultsOf } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { holdsRuntime } from "../../analysis/runtime-names.ts";
import { stepCandidates } from "../../analysis/steps.ts";
import { isFunctionValue, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { namesOf } from "../../libraries/index.ts";
import type { Source } from "../../project/workspace.ts";
import { HOSTS } from "../../targets/bundled/lifts.ts";
import {
  hasBlocks,
  linkAt,
  monadAt,
  monadOfBlock,
  monadSyntaxIn,
  takesStep,
  withArticle,
  type Block,
  type Link,
} from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Warning } from "../rule.ts";
import { stepSite, typedSite, type Diagnosis } from "../typed-site.ts";
import { inLibraryStep } from "./library-mixes.ts";
import { holdsAll, liftTitle, mendingPlans, partOf, partsOf, yieldsOf, type Mending, type Part } from "./mismatches.ts";

const GENERAL = "Two different types are mixed here, where each step must be of one.";

const FLAT_MAPS = namesOf("flatMap");

export const mixedMonads: Warning = {
  kind: "warning",
  id: "mixed-monads",
  finds: "A step whose type does not match its chain or generator block",
  title: "Lift into the type around it",
  level: "warning",
  appliesTo: usesLibraries,
  docs: {
    why: "Each type has its own way to go on to the next step, so one chain holds one type. Lifting turns the odd step into that type.",
    leaveItIf: "you mean to hold one type inside the other",
    manual: `
Shown on a step of a generator block, or a result of a \`flatMap\`, whose type is not the one around it. A promise counts
too. The fix lifts every such step of the block. Where the outer type cannot hold the inner one, it moves to one that
holds both, such as ReaderWriterState or TaskState. Where a None becomes a failure, the fix writes an error for you to
reword.

In fp-ts and neverthrow, it picks the step that takes the other type, such as \`flatMapEither\` or \`asyncAndThen\`.`,
    example: `
import { Option, TaskOption } from "@fp-lantern/runtime";

const findId = (name: string): Option<number> => Option.fromNullable(name.length || null);
const loadScore = (id: number): TaskOption<number> => TaskOption.fromAsync(async () => id * 10);

export const scoreOf = (name: string) =>
  TaskOption.gen(function* () {
    const id = yield* findId(name);
    return yield* loadScore(id);
  });`,
  },
  find(file) {
    const { blocks } = monadSyntaxIn(file);
    const steps = blocks.flatMap((block) =>
      yieldsOf(block).flatMap((step) => {
        const { expression } = step;
        return expression && step.asteriskToken
          ? [typedSite(GENERAL, spanOf(expression), spanOf(step), (source) => inBlock(block, expression, source))]
          : [];
      }),
    );
    const callbacks = stepCandidates(file, FLAT_MAPS)
      .filter(ts.isCallExpression)
      .map((call) =>
        stepSite(GENERAL, call, (source) => {
          const link = linkAt(call);
          return (link && inLink(link, source)) ?? inLibraryStep(call, source);
        }),
      );
    return [...steps, ...callbacks].toSorted((a, b) => a.anchor.start - b.anchor.start);
  },
};

function inBlock(block: Block, step: ts.Expression, source: Source): Diagnosis | undefined {
  const monad = monadOfBlock(block, source);
  const [part] = monad ? partsOf([step], source) : [];
  if (!monad || !part || takesStep(monad, part.monad)) return undefined;
  const parts = partsOf(
    yieldsOf(block).flatMap(({ expression }) => expression ?? []),
    source,
  );
  const all = [{ node: block.call, monad }, ...parts];
  const hosts = hostsFor(monad, part.monad).filter((host) => hasBlocks(host) && holdsAll(host, all, true));
  const message = `This step is ${withArticle(part.monad)}, but the block around it is ${withArticle(monad)}, so \`yield*\` cannot unwrap it.`;
  const mendings = hosts.map((host) => ({ host, parts, block: { ...block, monad } }));
  return diagnosis(message, part.monad, monad, mendings, block.call, source);
}

function inLink(link: Link, source: Source): Diagnosis | undefined {
  const outer =
    holdsRuntime("option", source) || holdsRuntime("program", source) ? monadAt(link.receiver, source) : undefined;
  // A LazyList's `flatMap` takes any iterable.
  if (!outer || outer === "LazyList") return undefined;
  const given = resultsIn(link, source);
  const inner = given.find(({ monad }) => monad !== outer)?.monad;
  if (!inner) return undefined;
  const parts = [{ node: link.receiver, monad: outer }, ...given];
  const hosts = hostsFor(outer, inner).filter((host) => holdsAll(host, parts, false));
  const message = `This \`flatMap\` is on ${withArticle(outer)}, but its function gives ${withArticle(inner)}. The two must be of one type.`;
  const mendings = hosts.map((host) => ({ host, parts }));
  return diagnosis(message, inner, outer, mendings, link.call, source);
}

function resultsIn({ argument }: Link, source: Source): Part[] {
  const callback = withoutParentheses(argument);
  if (isFunctionValue(callback) && !isAsync(callback) && !callback.type)
    return partsOf(resultsOf(callback).flatMap(branchesOf), source);
  const [signature, ...overloads] = source.checker.getTypeAtLocation(argument).getCallSignatures();
  const part = overloads.length === 0 ? partOf(argument, signature?.getReturnType(), source) : undefined;
  return part ? [{ ...part, isCallback: true }] : [];
}

/** A wider type is offered only if it is made of the two. Two plain values never become a task. */
function hostsFor(outer: string, inner: string): string[] {
  const isAsyncPair = [outer, inner].some((monad) => /^(Task|Promise|IO)/.test(monad));
  const keepsErrors = (host: string): boolean =>
    host !== "TaskOption" || [outer, inner].some((one) => one.endsWith("Option"));
  const wider = HOSTS.filter((host) => (isAsyncPair || !host.startsWith("Task")) && keepsErrors(host));
  const isStateless = (host: string): boolean => host === "TaskState" && outer !== "State" && inner !== "State";
  const first = outer === "Option" && inner === "Task" ? [inner] : [outer, inner];
  return [...new Set([...first, ...wider.filter((host) => !isStateless(host))])].filter((host) => host !== "Promise");
}

function diagnosis(
  message: string,
  inner: string,
  outer: string,
  mendings: readonly Mending[],
  whole: ts.Node,
  source: Source,
): Diagnosis {
  const titleOf = ({ host, block }: Mending): string => liftTitle(inner, outer, host, block !== undefined);
  const proposalAt = (index: number, reason?: string): Proposal => {
    const mending =
      mendings[index] ??
      decline(
        reason ??
          `No type here holds both ${withArticle(outer)} and ${withArticle(inner)}. Run or fold one of them first.`,
      );
    return {
      plans: mendingPlans(mending, source),
      reach: reachOfExpression(whole),
      ...(reason !== undefined && { companion: { title: titleOf(mending), reason } }),
      fallback: (why) => proposalAt(index + 1, reason ?? why),
    };
  };
  return { message, title: mendings[0] && titleOf(mendings[0]), propose: () => proposalAt(0) };
}
