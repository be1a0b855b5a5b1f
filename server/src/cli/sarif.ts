import type { Report } from "../engine/report.ts";
import { version } from "../project/installation.ts";
import { rules } from "../rules/index.ts";
import type { Level } from "../rules/rule.ts";
import { safeJson } from "./safe-text.ts";
import { shown } from "./selection.ts";

const levelOf = (level: Level): string => (level === "warning" || level === "error" ? level : "note");

/** The manual is not on the web, so a link to another of its pages would lead nowhere. */
export function withoutLocalLinks(manual: string): string {
  return manual.trim().replace(/\[([^\]]+)\]\((?!https?:)[^)]+\)/g, "$1");
}

/** SARIF 2.1.0. Paths are relative to the current folder, which code scanning expects to be the repository's root. */
export function reportsSarif(reports: readonly Report[]): string {
  const driver = {
    name: "FP Lantern",
    version,
    rules: rules.map(({ id, finds, docs: { why, manual }, level }) => ({
      id,
      shortDescription: { text: finds },
      fullDescription: { text: withoutLocalLinks(why) },
      help: { text: withoutLocalLinks(manual), markdown: withoutLocalLinks(manual) },
      defaultConfiguration: { level: levelOf(level) },
    })),
  };
  const results = reports.map(({ rule, level, message, file, line, column, end, fixable }) => ({
    ruleId: rule,
    level: levelOf(level),
    message: { text: message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: shown(file).split("/").map(encodeURIComponent).join("/") },
          region: { startLine: line, startColumn: column, endLine: end.line, endColumn: end.column },
        },
      },
    ],
    properties: { fixable },
  }));
  const run = { tool: { driver }, columnKind: "utf16CodeUnits", results };
  return safeJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, 2);
}
