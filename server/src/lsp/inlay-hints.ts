import { InlayHintKind, type CancellationToken, type InlayHint, type InlayHintParams } from "vscode-languageserver";
import { stageHints } from "../explain/pipelines.ts";
import type { Session } from "./session.ts";

export async function inlayHintsIn(
  session: Session,
  { textDocument: { uri }, range }: InlayHintParams,
  token: CancellationToken,
): Promise<InlayHint[]> {
  if (!(await session.settings(uri)).showsStageTypes || token.isCancellationRequested) return [];
  const hints = session.ask(uri, (source, document) =>
    stageHints(source, { start: document.offsetAt(range.start), end: document.offsetAt(range.end) }).map(
      ({ position, type }): InlayHint => ({
        position: document.positionAt(position),
        label: `→ ${type}`,
        kind: InlayHintKind.Type,
        paddingLeft: true,
      }),
    ),
  );
  return hints ?? [];
}
