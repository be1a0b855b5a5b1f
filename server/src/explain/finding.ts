import { structuredPatch } from "diff";
import type { Finding } from "../engine/findings.ts";
import { fix } from "../engine/fix.ts";
import type { Proposal } from "../rules/rule.ts";
import type { TargetOptions } from "../targets/target.ts";
import { codeBlock, paragraphs, type Explanation } from "./markdown.ts";

/** Why a finding matters, and the code before and after its fix. */
export function explainFinding(finding: Finding, options: TargetOptions): Explanation {
  const { why, hoverExample } = finding.rule.docs;
  const [before, after] = hoverExample ?? preview(finding, options) ?? [];
  const markdown = paragraphs(
    `**Why it matters**: ${why}`,
    before !== undefined && `${hoverExample ? "For example, before" : "Before"}:\n\n${codeBlock(before)}`,
    after !== undefined && `After:\n\n${codeBlock(after)}`,
  );
  return { markdown, span: finding.site.anchor };
}

/** A hover cannot wait for the whole project, so only the file is checked. The fix itself checks the rest. */
function nearby(proposal: Proposal): Proposal {
  const { fallback } = proposal;
  return {
    ...proposal,
    reach: "touched",
    fallback: fallback && ((reason) => nearby(fallback(reason))),
  };
}

function preview(finding: Finding, options: TargetOptions): [string, string] | undefined {
  const { verdict, source, site } = finding;
  if (verdict.kind === "declined") return undefined;
  const made = fix({ ...finding, verdict: { kind: "ready", value: () => nearby(verdict.value()) } }, options);
  const change =
    made.kind === "ready" ? made.value.changes.find(({ path }) => path === source.file.fileName) : undefined;
  if (change?.before === undefined) return undefined;
  const [before, after] = [change.before.split("\n"), change.after.split("\n")];
  const lineAt = (position: number): number => source.file.text.slice(0, position).split("\n").length - 1;
  const lastImport = source.file.statements.findLast((statement) => statement.getText().startsWith("import"));
  const hunks = structuredPatch("", "", change.before, change.after, "", "", { context: 0 }).hunks.filter(
    ({ oldStart, lines }) =>
      oldStart - 1 > (lastImport ? lineAt(lastImport.end) : -1) &&
      !lines.every((line) => /^.(import .*)?\s*$/.test(line)),
  );
  const [first, last] = [hunks[0], hunks.at(-1)];
  if (!first || !last) return undefined;
  // The lines that stay, around those that change, make each side read as whole code.
  const above = Math.max(0, first.oldStart - 1 - lineAt(site.extent.start));
  const below = Math.max(0, lineAt(site.extent.end) + 2 - (last.oldStart + last.oldLines));
  return [
    dedented(before.slice(first.oldStart - 1 - above, last.oldStart - 1 + last.oldLines + below)),
    dedented(after.slice(first.newStart - 1 - above, last.newStart - 1 + last.newLines + below)),
  ];
}

function dedented(lines: readonly string[]): string {
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(margin).trimEnd()).join("\n");
}
