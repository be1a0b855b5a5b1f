import { expect } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { fixAll, load, MAIN } from "./fixing.ts";
import { code, installRuntime, project } from "./project.ts";
import { dependOn, type Setup } from "./targets.ts";

function projectWith(source: string, setup: Setup) {
  const made = project({ [MAIN]: code(source) });
  if (setup === "bundled") installRuntime(made.folder);
  dependOn(setup, made.folder);
  return made;
}

/**
 * Many sites in one project. A line that ends in `//! words` must be declined with those words, and no other line may
 * be reported.
 */
export function expectDeclines(ruleId: string, source: string, setup: Setup = "bundled") {
  const { folder, read } = projectWith(source, setup);
  const expected = read(MAIN)
    .split("\n")
    .flatMap((line, index) => {
      const words = /\/\/! (.*)$/.exec(line)?.[1];
      return words ? [{ line: index + 1, reason: expect.stringContaining(words) }] : [];
    });
  const { reports } = fixAll(folder, ruleId, [MAIN]);
  const found = reports.map(({ line, reason, fixable }) => ({ line, reason: fixable ? "(fixed)" : reason }));
  expect(found.toSorted((a, b) => a.line - b.line)).toEqual(expected);
}

/** For a fix that changes what the code does. The result must compile, and leave nothing to find. */
export function repaired(ruleId: string, source: string, setup: Setup = "bundled") {
  const { folder, at, read, typeErrors } = projectWith(source, setup);
  const [errorsBefore, before] = [typeErrors(), load(at(MAIN))];
  const { changes, reports } = fixAll(folder, ruleId, [MAIN]);
  expect(reports.filter(({ fixable }) => !fixable).map(({ line, reason }) => `${line}: ${reason}`)).toEqual([]);
  writeAll(changes);
  expect(typeErrors(), read(MAIN)).toBe("");
  expect(fixAll(folder, ruleId, [MAIN]).reports).toEqual([]);
  const messages = reports.map(({ message }) => message);
  return { text: read(MAIN), errorsBefore, before, after: load(at(MAIN)), messages };
}
