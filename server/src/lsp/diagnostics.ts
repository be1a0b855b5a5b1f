import path from "node:path";
import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { installRoot } from "../compiler/installation.ts";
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

/** Answers from each rule's findings in an open file. Rules are asked apart, so a fault in one leaves the others. */
export function askRules<T>(
  session: Session,
  uri: string,
  settings: Settings,
  wanted: (candidate: Candidate, document: TextDocument) => boolean,
  answer: (found: Finding[], document: TextDocument) => T[],
  takesLevel: (level: Level) => boolean = () => true,
): T[] {
  const levelOf = session.ask(uri, ({ file }) => levelsIn(file.fileName, settings.own()));
  return rules.flatMap((rule) => {
    if (!levelOf || !takesLevel(levelOf(rule))) return [];
    const answers = session.ask(uri, (source, document) =>
      answer([...findings(rule, levelOf(rule), source, (candidate) => wanted(candidate, document))], document),
    );
    return answers ?? [];
  });
}

/** Gives a function that publishes a file's findings once typing pauses. */
export function findingPublisher(session: Session): (uri: string) => void {
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = async (uri: string): Promise<void> => {
    timers.delete(uri);
    const settings = await session.settings(uri);
    const diagnostics = askRules(
      session,
      uri,
      settings,
      ({ level }) => isMarked(level),
      // A hint promises a fix. A fault is worth knowing of without one.
      (found, document) =>
        found
          .filter(({ rule, verdict }) => rule.repairs || verdict.kind === "ready")
          .map((finding) => diagnosticOf(finding, document)),
      isMarked,
    );
    await session.connection.sendDiagnostics({ uri, version: session.documents.get(uri)?.version, diagnostics });
  };
  return (uri) => {
    clearTimeout(timers.get(uri));
    const log = (error: unknown): void => session.connection.console.error(String(error));
    timers.set(
      uri,
      setTimeout(() => publish(uri).catch(log), PAUSE_MS),
    );
  };
}
