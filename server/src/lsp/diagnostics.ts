import path from "node:path";
import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { levelsIn } from "../engine/config.ts";
import { findings, type Candidate, type Finding } from "../engine/findings.ts";
import { shouldReport } from "../engine/should-report.ts";
import { installRoot } from "../project/installation.ts";
import { withStillDisk } from "../project/still-disk.ts";
import type { Source } from "../project/workspace.ts";
import { rules } from "../rules/index.ts";
import { isMarked, type Level, type Site } from "../rules/rule.ts";
import { DIAGNOSTIC_SOURCE } from "./protocol.ts";
import { rangeOf, type Occasion, type Session, type Settings } from "./session.ts";

const PAUSE_MS = 150;
const SETTLE_MS = 1500;
const MANUAL = URI.file(path.join(installRoot, "docs", "rules.md"));
const SEVERITIES: Partial<Record<Level, DiagnosticSeverity>> = {
  info: DiagnosticSeverity.Information,
  warning: DiagnosticSeverity.Warning,
  error: DiagnosticSeverity.Error,
};

export function diagnosticOf({ rule, site, level }: Candidate, document: TextDocument): Diagnostic {
  return {
    range: rangeOf(document, site.anchor),
    message: site.message,
    severity: SEVERITIES[level] ?? DiagnosticSeverity.Hint,
    source: DIAGNOSTIC_SOURCE,
    code: rule.id,
    codeDescription: { href: MANUAL.with({ fragment: rule.id }).toString() },
  };
}

export interface Question<T> {
  readonly takesLevel: (level: Level) => boolean;
  readonly wanted: (candidate: Candidate, document: TextDocument) => boolean;
  readonly answer: (found: Finding[], document: TextDocument) => T[];
  readonly occasion?: Occasion;
}

/** Answers from each rule's findings in an open file. Rules are asked apart, so a fault in one leaves the others. */
export function askRules<T>(session: Session, uri: string, settings: Settings, question: Question<T>): T[] {
  const { takesLevel, wanted, answer, occasion } = question;
  const levelOf = session.ask(uri, ({ file }) => levelsIn(file.fileName, settings.own()), occasion);
  return withStillDisk(() =>
    rules.flatMap((rule) => {
      if (!levelOf || !takesLevel(levelOf(rule))) return [];
      const ask = (source: Source, document: TextDocument): T[] =>
        answer([...findings(rule, levelOf(rule), source, (candidate) => wanted(candidate, document))], document);
      return session.ask(uri, ask, occasion) ?? [];
    }),
  );
}

/**
 * Gives a function that publishes a file's findings when it opens, and then once typing pauses.
 *
 * Asking the checker about every site would cost more than all the rest. So while the user types, a site whose own text
 * is unchanged keeps its verdict, and once they stop every site is judged again. Findings from a first
 * look are likewise replaced by those from the whole project. A site that `needsCallers` is judged only
 * in that last pass.
 */
export function findingPublisher(session: Session): (uri: string) => void {
  const timers = new Map<string, NodeJS.Timeout>();
  const verdicts = new Map<string, { version: number; shown: ReadonlyMap<string, Diagnostic | false> }>();
  const schedule = (uri: string, delay: number): void => {
    clearTimeout(timers.get(uri));
    const log = (error: unknown): void => session.connection.console.error(String(error));
    timers.set(
      uri,
      setTimeout(() => publish(uri, delay === SETTLE_MS).catch(log), delay),
    );
  };

  const publish = async (uri: string, isSettled: boolean): Promise<void> => {
    timers.delete(uri);
    const settings = await session.settings(uri);
    // More was typed meanwhile, and that has its own turn.
    if (timers.has(uri)) return;
    const version = session.documents.get(uri)?.version;
    // If the text is the same, it is something else that has changed.
    const earlier = verdicts.get(uri)?.version === version ? undefined : verdicts.get(uri)?.shown;
    /** How each site is shown, or `false` if it is not. */
    const now = new Map<string, Diagnostic | false>();
    const kept: Diagnostic[] = [];
    const [keys, counts] = [new Map<Site, string>(), new Map<string, number>()];
    // The same text may be of one type here and of another there, so its place among its likes counts too.
    const keyOf = ({ rule, site }: Candidate, document: TextDocument): string => {
      const known = keys.get(site);
      if (known !== undefined) return known;
      const text = `${rule.id} ${document.getText().slice(site.extent.start, site.extent.end)}`;
      const count = (counts.get(text) ?? 0) + 1;
      counts.set(text, count);
      keys.set(site, `${count} ${text}`);
      return `${count} ${text}`;
    };
    const isOpening = !verdicts.has(uri);
    let isPending = false;
    const judged = askRules(session, uri, settings, {
      occasion: isOpening ? "opening" : "passing",
      takesLevel: isMarked,
      wanted(candidate, document) {
        if (!isMarked(candidate.level)) return false;
        const key = keyOf(candidate, document);
        const waits = candidate.site.needsCallers && !isSettled;
        isPending ||= waits === true;
        const known = waits ? (verdicts.get(uri)?.shown.get(key) ?? false) : earlier?.get(key);
        now.set(key, known ?? false);
        if (known) kept.push({ ...known, range: rangeOf(document, candidate.site.anchor) });
        return known === undefined;
      },
      answer: (found, document) =>
        found
          .filter((finding) => shouldReport(finding, settings))
          .map((finding) => {
            const diagnostic = diagnosticOf(finding, document);
            now.set(keyOf(finding, document), diagnostic);
            return diagnostic;
          }),
    });
    if (version === undefined) verdicts.delete(uri);
    else verdicts.set(uri, { version, shown: now });
    if (isOpening && version !== undefined && session.workspace.isAtFirstLook) schedule(uri, PAUSE_MS);
    else if (isPending || (earlier && now.size > 0)) schedule(uri, SETTLE_MS);
    await session.connection.sendDiagnostics({ uri, version, diagnostics: [...kept, ...judged] });
  };

  return (uri) => schedule(uri, verdicts.has(uri) ? PAUSE_MS : 0);
}
