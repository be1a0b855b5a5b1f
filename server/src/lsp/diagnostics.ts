import path from "node:path";
import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { installRoot } from "../compiler/installation.ts";
import type { Source } from "../compiler/workspace.ts";
import { levelsIn } from "../rules/config.ts";
import { findings, type Candidate, type Finding } from "../rules/findings.ts";
import { rules } from "../rules/index.ts";
import { isMarked, type Level } from "../rules/rule.ts";
import { DIAGNOSTIC_SOURCE } from "./protocol.ts";
import { rangeOf, type Session, type Settings } from "./session.ts";

const PAUSE_MS = 150;
const MANUAL = URI.file(path.join(installRoot, "docs", "rules.md"));
const SEVERITIES: Partial<Record<Level, DiagnosticSeverity>> = {
  info: DiagnosticSeverity.Information,
  warning: DiagnosticSeverity.Warning,
  error: DiagnosticSeverity.Error,
};

export function diagnosticOf({ rule, site, level }: Finding, document: TextDocument): Diagnostic {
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
  /** The user has asked, and is waiting. */
  readonly isWaiting?: boolean;
}

/** Answers from each rule's findings in an open file. Rules are asked apart, so a fault in one leaves the others. */
export function askRules<T>(session: Session, uri: string, settings: Settings, question: Question<T>): T[] {
  const { takesLevel, wanted, answer, isWaiting } = question;
  const levelOf = session.ask(uri, ({ file }) => levelsIn(file.fileName, settings.own()), isWaiting);
  return rules.flatMap((rule) => {
    if (!levelOf || !takesLevel(levelOf(rule))) return [];
    const ask = (source: Source, document: TextDocument): T[] =>
      answer([...findings(rule, levelOf(rule), source, (candidate) => wanted(candidate, document))], document);
    return session.ask(uri, ask, isWaiting) ?? [];
  });
}

/** Gives a function that publishes a file's findings when it opens, and then once typing pauses. */
export function findingPublisher(session: Session): (uri: string) => void {
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = async (uri: string): Promise<void> => {
    timers.delete(uri);
    const settings = await session.settings(uri);
    // More was typed meanwhile, and that has its own turn.
    if (timers.has(uri)) return;
    const diagnostics = askRules(session, uri, settings, {
      takesLevel: isMarked,
      wanted: ({ level }) => isMarked(level),
      // A hint promises a fix. A fault is worth knowing of without one.
      answer: (found, document) =>
        found
          .filter(({ rule, verdict }) => rule.repairs || verdict.kind === "ready")
          .map((finding) => diagnosticOf(finding, document)),
    });
    await session.connection.sendDiagnostics({ uri, version: session.documents.get(uri)?.version, diagnostics });
  };
  return (uri) => {
    clearTimeout(timers.get(uri));
    const log = (error: unknown): void => session.connection.console.error(String(error));
    timers.set(
      uri,
      setTimeout(() => publish(uri).catch(log), session.documents.get(uri)?.version === 1 ? 0 : PAUSE_MS),
    );
  };
}
