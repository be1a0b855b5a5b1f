import { pipeAround } from "../../../analysis/steps.ts";
import type { Member } from "./member.ts";
import { TypeFlags } from "typescript/sync";
import { membersOf } from "../../../analysis/type-facts.ts";
import { keyOf } from "../../../edits/rewrites.ts";
import type { LiftedFunction, OptionIdiom, OptionPlan, Unwrapping } from "../../../plans/option.ts";
import type { Plan } from "../../../plans/plan.ts";
import { nodeOf } from "../../../plans/signature.ts";
import { notRecommended, recommended, type Proposal, type Recommendation } from "../../rule.ts";
import { chained } from "./chains.ts";
import { constantFor, idiomsOfConstant } from "./constants.ts";
import { givesOption } from "./group.ts";
import { idiomOf, liftedIdiom, type Lifted } from "./idioms.ts";
import { payloadText } from "./member.ts";
import { ignoresResult } from "./uses.ts";

/** How far the edit goes. Each asks less of the checker, and of an older copy of the runtime, than the one before. */
type Strategy = "constants" | "chains" | "idioms" | "plain";

interface Tally {
  /** The guards and `??`s that it does away with. */
  readonly saved: number;
  readonly calls: number;
  readonly unwrapped: number;
  /** The conversions to and from an Option that it deletes, and the results that it has to wrap. */
  readonly cancelled: number;
  readonly wrapped: number;
  /** Constants whose guard stays, and whose value is now read from the Option. */
  readonly narrowed: number;
  /** The ways out that still say "nothing" by hand. */
  readonly nones: number;
}

/** Lifts the members in one edit. */
export function lifting(members: readonly Member[]): Proposal {
  const tallies = new Map<Plan, Tally>();
  const made = new Map<Strategy, OptionPlan>();
  const withStrategy = (strategy: Strategy): OptionPlan => {
    const known = made.get(strategy);
    if (known) return known;
    const [plan, tally] = planOf(members, strategy);
    made.set(strategy, plan);
    tallies.set(plan, tally);
    return plan;
  };
  const plans = {
    *[Symbol.iterator](): Generator<OptionPlan> {
      for (const strategy of ["constants", "chains", "idioms", "plain"] as const) yield withStrategy(strategy);
      const plain = withStrategy("plain");
      const functions = plain.functions.map((one) => (one.fn.type ? one : { ...one, payload: undefined }));
      yield { ...plain, functions };
    },
  };
  return {
    plans,
    reach: "touched",
    recommend: (plan) => recommend(members, tallies.get(plan) ?? (tallies.get(withStrategy("plain")) as Tally)),
  };
}

function planOf(members: readonly Member[], strategy: Strategy): [OptionPlan, Tally] {
  const calls = members
    .flatMap((member) => member.callers.map((found) => ({ ...found, member })))
    .filter(({ caller }) => !ignoresResult(caller));
  const exits = members.flatMap(({ outcomes }) =>
    outcomes.map(({ result }) => ("node" in result ? result.node : result.statement)),
  );
  const edited = [...calls.map(({ caller }) => nodeOf(caller)), ...exits];
  const liftedOf = ({ target, absent, isTruthy }: Member): Lifted => ({
    name: target.name.text,
    absent,
    isTruthy,
    edited,
  });
  const constants = new Map(
    calls.flatMap((call) => {
      const constant =
        strategy === "constants" && givesOption(call.caller) && constantFor(call.caller.result, call.source);
      return constant ? [[call, constant] as const] : [];
    }),
  );
  edited.push(...[...constants.values()].flatMap(({ uses }) => uses));

  // A constant keeps its Option only if all its uses can, and what is passed on depends on the constants that do.
  for (;;) {
    const producers = new Map([
      ...calls.flatMap(({ caller, member }) => (givesOption(caller) ? [[keyOf(caller.result), member] as const] : [])),
      ...[...constants].flatMap(([{ member }, { uses }]) => uses.map((use) => [keyOf(use), member] as const)),
    ]);
    const bodies = members.map((member) =>
      chained(member, (node) => producers.get(keyOf(node)), edited, strategy === "plain" || strategy === "idioms"),
    );
    const passed = new Set(bodies.flatMap((body) => body.passed.map(keyOf)));
    const dropped = new Set<(typeof calls)[number]>();
    const edits = calls.map((call): (Unwrapping | OptionIdiom)[] => {
      const { caller, source, member } = call;
      const constant = constants.get(call);
      const isPassed = passed.has(keyOf(nodeOf(caller)));
      const isStage = caller.kind === "callback" && !caller.isAsync && pipeAround(caller.reference, source);
      const idiom =
        isPassed || strategy === "plain"
          ? undefined
          : givesOption(caller)
            ? idiomOf(caller.result, liftedOf(member), source)
            : isStage && liftedIdiom(caller.reference, source);
      const uses = constant?.uses.filter((use) => !passed.has(keyOf(use))) ?? [];
      const own =
        constant && !isPassed && !idiom ? idiomsOfConstant({ ...constant, uses }, liftedOf(member), source) : undefined;
      if (constant && !own) dropped.add(call);
      return isPassed ? [] : idiom ? [idiom] : (own ?? [{ ...caller, absent: member.absent }]);
    });
    for (const call of dropped) constants.delete(call);
    if (dropped.size > 0) continue;

    const functions = members.map((member, index): LiftedFunction => {
      const {
        target: { fn, isAsync },
        source,
        fallsOffTheEnd,
      } = member;
      return {
        fn,
        isAsync,
        source,
        payload: payloadText(member),
        results: bodies[index]?.results ?? [],
        fallsOffTheEnd,
      };
    });
    const size = (edit: Unwrapping | OptionIdiom): number => ("whole" in edit ? edit.whole : nodeOf(edit)).getWidth();
    const count = (test: (edit: Unwrapping | OptionIdiom) => boolean): number =>
      edits.filter((own) => own.some(test)).length;
    const kinds = bodies.flatMap(({ results }) => results).map(({ kind }) => kind);
    const tally = {
      saved: bodies.reduce((sum, { saved }) => sum + saved, 0),
      calls: calls.length,
      cancelled:
        count(({ kind }) => kind === "lifted") +
        kinds.filter((kind) => kind === "option" || kind === "last stage").length,
      wrapped: kinds.filter((kind) => kind === "some" || kind === "nullable").length,
      unwrapped: count((edit) => "absent" in edit),
      nones: kinds.filter((kind) => kind === "none" || kind === "bare").length,
      narrowed: count(({ kind }) => kind === "value" || kind === "guarded"),
    };
    return [{ kind: "option", functions, callers: edits.flat().toSorted((a, b) => size(a) - size(b)) }, tally];
  }
}

function recommend(
  members: readonly Member[],
  { saved, calls, unwrapped, narrowed, nones, cancelled, wrapped }: Tally,
): Recommendation {
  const subject = members.length > 1 ? `${members.length} functions have` : "It has";
  const count = `${subject} ${calls} call${calls === 1 ? "" : "s"}, and ${unwrapped} would only unwrap the Option.`;
  const isPredicate = ({ payload }: Member): boolean =>
    membersOf(payload).every(({ flags }) => flags & TypeFlags.BooleanLike);
  if (members.some(isPredicate)) return notRecommended(`A yes or no is no optional value. ${count}`);
  if (calls === 0) return notRecommended("No caller uses its result.");
  if (unwrapped === 0 && narrowed === 0 && cancelled > wrapped + nones)
    return recommended(`It deletes ${cancelled} conversion${cancelled > 1 ? "s" : ""} to or from an Option. ${count}`);
  if (saved === 0)
    return notRecommended(`It would replace no chain of guards, and \`?.\` and \`??\` say the rest as well. ${count}`);
  if (nones > 2 * saved) return notRecommended(`Most of its tests for absence would stay as they are. ${count}`);
  if (unwrapped * 5 > calls || unwrapped + narrowed >= saved + 1)
    return notRecommended(`Its callers would lose more than it gains. ${count}`);
  return recommended(
    `Absence is passed on by the Option, in place of ${saved} test${saved > 1 ? "s" : ""} for it. ${count}`,
  );
}
