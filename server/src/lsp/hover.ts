import { MarkupKind, type Hover, type HoverParams } from "vscode-languageserver";
import { explainFinding } from "../explain/finding.ts";
import { explain } from "../explain/hover.ts";
import { isMarked } from "../rules/rule.ts";
import { askRules } from "./diagnostics.ts";
import { rangeOf, type Session } from "./session.ts";

/** The finding under the cursor, if there is one, and then what the code there means. */
export async function hoverAt(
  session: Session,
  { textDocument: { uri }, position }: HoverParams,
): Promise<Hover | undefined> {
  const settings = await session.settings(uri);
  const document = session.documents.get(uri);
  if (!document) return undefined;
  const offset = document.offsetAt(position);
  const findings = askRules(
    session,
    uri,
    settings,
    ({ level, site: { anchor } }) => isMarked(level) && anchor.start <= offset && offset < anchor.end,
    (found) =>
      found
        .filter(({ rule, verdict }) => rule.repairs || verdict.kind === "ready")
        .slice(-1)
        .flatMap((finding) => explainFinding(finding, settings) ?? []),
    isMarked,
  );
  const parts = [...findings, session.ask(uri, (source) => explain(source, offset))].filter(
    (part) => part !== undefined,
  );
  const last = parts.at(-1);
  const value = parts.map(({ markdown }) => markdown).join("\n\n---\n\n");
  return last && { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(document, last.span) };
}
