import { expect } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { fixAll, MAIN } from "./fixing.ts";
import { code, installRuntime, project } from "./project.ts";
import { dependOn, type Setup } from "./targets.ts";

const RULES = [
  "wrapped-condition",
  "wrapped-text",
  "thrown-wrapper",
  "swallowed-failure",
  "dropped-result",
  "dropped-update",
  "dropped-program",
];
const LEVELS = { "?": "hint", "~": "info" };

/**
 * A line that ends in `//> code` is warned of, and its fix writes that code. With `//! words` it is warned of, and has
 * no fix for that reason. With `//?` it gets a hint, and with `//~` it is listed as info. No other line may be reported.
 */
export function expectWarnings(setup: Setup, source: string, files = {}) {
  const made = project({ [MAIN]: code(source), ...files });
  if (setup === "bundled") installRuntime(made.folder);
  dependOn(setup, made.folder);
  expect(made.typeErrors()).toBe("");
  const marks = made
    .read(MAIN)
    .split("\n")
    .flatMap((text, index) => {
      const [, kind, words] = /\/\/([>!?~]) ?(.*)$/.exec(text) ?? [];
      return kind ? [{ line: index + 1, kind, words }] : [];
    });
  const found = JSON.parse(made.cli("check", "--json", ...RULES.flatMap((rule) => ["--rule", rule])).stdout);
  expect(
    found.map(({ line, level, reason }) => ({ line, level, reason: level === "warning" ? reason : undefined })),
  ).toEqual(
    marks.map(({ line, kind, words }) => ({
      line,
      level: LEVELS[kind] ?? "warning",
      reason: kind === "!" ? expect.stringContaining(words) : undefined,
    })),
  );
  const withFixes = RULES.filter((id) => found.some(({ rule, fixable }) => rule === id && fixable));
  for (const rule of withFixes) writeAll(fixAll(made.folder, rule, [MAIN]).changes);
  const after = made
    .read(MAIN)
    .replace(/ *\/\/[>!?~].*/g, "")
    .replace(/\s+/g, " ");
  for (const { kind, words } of marks) if (kind === ">") expect(after).toContain(words);
  expect(made.typeErrors()).toBe("");
  return { ...made, messages: found.map(({ message }) => message) };
}
