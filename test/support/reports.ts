// Findings on the line `if (admin) save(order);`, for the tests of how they are printed.
import type { Report } from "../../server/src/engine/report.ts";
import { normalize } from "../../server/src/project/paths.ts";

export const inSource = (name: string) => normalize("src", name);

const like =
  (base: Partial<Report>) =>
  (more: Partial<Report> = {}) =>
    ({ file: inSource("a.ts"), line: 1, column: 5, end: { line: 1, column: 10 }, ...base, ...more }) as Report;

export const bug = like({
  rule: "wrapped-condition",
  level: "warning",
  message: "admin is always truthy.",
  fixable: true,
  title: "Test it with isSome",
  recommendation: { isRecommended: true, why: "One branch never runs." },
});

export const unread = like({
  rule: "dropped-result",
  level: "warning",
  column: 12,
  end: { line: 1, column: 23 },
  message: "Nothing reads the failure of save.",
  fixable: false,
  reason: "Write void if it does not matter.",
});

const copy = { rule: "nested-copy", level: "hint", message: "This can be a lens update." } as const;
const lens = { ...copy, fixable: true, title: "Convert to lens update" };

export const rewrite = like({ ...lens, recommendation: { isRecommended: true, why: "It replaces 3 spreads." } });
export const notRecommended = like({
  ...lens,
  level: "action",
  recommendation: { isRecommended: false, why: "Two levels read as well." },
});
export const declined = like({ ...copy, fixable: false, reason: "A default comes first." });
