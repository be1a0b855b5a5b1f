import { noSuchRule } from "../engine/config.ts";
import { UserError } from "../project/user-error.ts";
import { rules } from "../rules/index.ts";
import { withoutLocalLinks } from "./sarif.ts";

/** A rule's section of the `manual`, in Markdown, with its default level. */
export function rulePage(id: string, manual: string): string {
  const rule = rules.find((one) => one.id === id);
  if (!rule) throw new UserError(noSuchRule(id));
  const heading = `${id}\n`;
  const section = manual
    .replaceAll("\r\n", "\n")
    .split(/^## /m)
    .find((one) => one.startsWith(heading));
  if (section === undefined) throw new UserError(`This build of FP Lantern has no page for ${id}.`);
  const body = withoutLocalLinks(section.slice(heading.length));
  return `# ${id}\n\nDefault level: \`${rule.level}\`.\n\n${body}\n`;
}
