import { MarkupKind, type CancellationToken, type Hover, type HoverParams } from "vscode-languageserver";
import { shouldReport } from "../engine/should-report.ts";
import { explainFinding } from "../explain/finding.ts";
import { explain } from "../explain/hover.ts";
import { lastSeenMarkdown } from "../explain/last-seen.ts";
import { plainText } from "../explain/markdown.ts";
import { isMarked } from "../rules/rule.ts";
import { askRules } from "./diagnostics.ts";
import { rangeOf, type Session } from "./session.ts";

/** What a trace saw at the line, the finding under the cursor, and what the code there means. */
export async function hoverAt(
  session: Session,
  { textDocument: { uri }, position }: HoverParams,
  token: CancellationToken,
): Promise<Hover | undefined> {
  const settings = await session.settings(uri);
  const document = session.documents.get(uri);
  if (!document || !session.serves(uri) || token.isCancellationRequested) return undefined;
  const offset = document.offsetAt(position);
  const findings = askRules(session, uri, settings, {
    takesLevel: isMarked,
    wanted: ({ level, site: { anchor } }) => isMarked(level) && anchor.start <= offset && offset < anchor.end,
    answer: (found) =>
      found
        .filter((finding) => shouldReport(finding, settings))
        .slice(-1)
        .map((finding) => explainFinding(finding, settings)),
  });
  const parts = [...findings, session.ask(uri, (source) => explain(source, offset))].filter(
    (part) => part !== undefined,
  );
  const line = document.getText({
    start: { ...position, character: 0 },
    end: { line: position.line + 1, character: 0 },
  });
  const seen = lastSeenMarkdown(session.traces.lastSeenAt(session.fileOf(uri), position.line + 1), line);
  const last = parts.at(-1);
  const value = [...(seen ? [seen] : []), ...parts.map(({ markdown }) => markdown)].join("\n\n---\n\n");
  if (!value) return undefined;
  const [kind = MarkupKind.Markdown] = session.capabilities.textDocument?.hover?.contentFormat ?? [];
  const contents = { kind, value: kind === MarkupKind.Markdown ? value : plainText(value) };
  return { contents, range: last && rangeOf(document, last.span) };
}
