import { inspect } from "node:util";
import * as fc from "fast-check";
import { expect } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { fixAll, load, MAIN } from "./fixing.ts";
import { project } from "./project.ts";
import { dependOn } from "./targets.ts";

const SEED = Number(process.env.FP_LANTERN_SEED ?? 1);
export const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns, unbiased: true });
export const pick = fc.constantFrom;
export const joined = (item, minLength, maxLength, separator) =>
  fc.array(item, { minLength, maxLength }).map((parts) => parts.join(separator));

async function outcome(module, name, input) {
  module.effects.length = 0;
  const argument = structuredClone(input);
  const result = await (async () => module[name](argument))().catch(
    (error) => `threw ${error instanceof TypeError ? "TypeError" : error}`,
  );
  return inspect([result, argument, module.effects], { depth: null });
}

/** Each program defines `subject` and a `run` that uses it. Applies the rules in turn, and gives each one's share of rewrites in the target's own words. */
export async function compare(target, ruleIds, prelude, programs, inputs) {
  const texts = programs.map((program, index) => program.replace(/\b(subject|run)\b/g, `$1${index}`));
  const shared = `export const effects: unknown[] = [];\nconst note = <T,>(value: T): T => (effects.push(value), value);\n${prelude}`;
  const { folder, at, read, typeErrors } = project({ [MAIN]: [shared, ...texts].join("\n") });
  dependOn(target, folder);
  // Narrowing makes a few generated tests ill-typed. They stay, as errors that were there before.
  const errorCount = () => typeErrors().match(/error TS/g)?.length ?? 0;
  const errorsBefore = errorCount();
  const before = load(at(MAIN));
  const shares = [];
  for (const ruleId of ruleIds) {
    const { changes, reports } = fixAll(folder, ruleId, [MAIN]);
    writeAll(changes);
    expect(errorCount()).toBeLessThanOrEqual(errorsBefore);
    // Verifying would hide a garbled edit behind a decline.
    expect(reports.filter(({ reason }) => /expected\.\)/.test(reason ?? ""))).toEqual([]);
    const after = load(at(MAIN));
    const fixedText = read(MAIN);
    for (const [index, text] of texts.entries()) {
      const fixed = new RegExp(`function subject${index}\\(.*?run${index}[^\\n]*`, "s").exec(fixedText)[0];
      for (const input of inputs) {
        const context = `${text}\nbecame\n${fixed}\non ${JSON.stringify(input)}`;
        expect(await outcome(after, `run${index}`, input), context).toBe(await outcome(before, `run${index}`, input));
      }
    }
    shares.push(reports.filter(({ fixable, fallback }) => fixable && !fallback).length / programs.length);
  }
  return shares;
}
