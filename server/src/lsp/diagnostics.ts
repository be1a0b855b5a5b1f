import { DiagnosticSeverity, type Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { findings, type Finding } from "../rules/findings.ts";
import { rules } from "../rules/index.ts";
import { rangeOf, type Session } from "./session.ts";

const PAUSE_MS = 150;

export function diagnosticOf({ rule, site }: Finding, document: TextDocument): Diagnostic {
  return {
    range: rangeOf(document, site.anchor),
    message: site.message,
    severity: DiagnosticSeverity.Hint,
    source: "FP Lantern",
    code: rule.id,
  };
}

/** Gives a function that publishes a file's hints once typing pauses. */
export function hintPublisher(session: Session): (uri: string) => void {
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = (uri: string): void => {
    timers.delete(uri);
    // Each rule is asked apart, so that a fault in one leaves the others working.
    const diagnostics = rules.flatMap(
      (rule) =>
        session.ask(uri, (source, document) =>
          [...findings(rule, source, (site) => site.shown === "hint")]
            .filter(({ verdict }) => verdict.kind === "ready")
            .map((finding) => diagnosticOf(finding, document)),
        ) ?? [],
    );
    void session.connection.sendDiagnostics({ uri, version: session.documents.get(uri)?.version, diagnostics });
  };
  return (uri) => {
    clearTimeout(timers.get(uri));
    timers.set(uri, setTimeout(publish, PAUSE_MS, uri));
  };
}
