import fs from "node:fs";
import { dirname } from "node:path";
import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { lineEdits } from "../edits/line-diff.ts";
import type { FileChange } from "../project/file-change.ts";
import { UserError } from "../project/user-error.ts";
import { isUntitled, rangeOf, type Session } from "./session.ts";

/** One edit for all the files, so that one undo takes it back. Open documents are named with their versions. */
export function workspaceEditOf(changes: readonly FileChange[], session: Session, isChosen = true): WorkspaceEdit {
  const support = session.capabilities.workspace?.workspaceEdit;
  const created = changes.filter(({ before }) => before === undefined);
  // Such a client, Neovim 0.7 for one, makes a file but not its folder. One is made only for a fix that was chosen.
  const folders = support?.documentChanges
    ? []
    : created.map((change) => dirname(change.path)).filter((folder) => !fs.existsSync(folder));
  if (created.length > 0 && (!support?.resourceOperations?.includes("create") || (folders.length > 0 && !isChosen))) {
    throw new UserError(
      "This fix adds the runtime's files, which this editor cannot create. Run `fp-lantern fix --write` once.",
    );
  }
  const files = changes.map(({ path, before, after }) => {
    const open = session.documentAt(path);
    if (open && isUntitled(open.uri) && relativeImportsIn(after) > relativeImportsIn(before ?? ""))
      throw new UserError("Save the file first, so that it can import the project's copy of the runtime.");
    const textDocument = { uri: session.uriOf(path), version: open?.version ?? null };
    return { isNew: before === undefined, textDocument, edits: textEdits(before ?? "", after) };
  });
  for (const folder of folders) fs.mkdirSync(folder, { recursive: true });
  if (!support?.documentChanges)
    return { changes: Object.fromEntries(files.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  return {
    documentChanges: [
      ...files.filter(({ isNew }) => isNew).map(({ textDocument: { uri } }) => ({ kind: "create", uri }) as const),
      ...files.map(({ textDocument, edits }) => ({ textDocument, edits })),
    ],
  };
}

function relativeImportsIn(text: string): number {
  return text.match(/from ["']\./g)?.length ?? 0;
}

/**
 * Has the editor show the edit before it applies it. VS Code unticks each change that needs confirming, and half of a
 * fix is a broken one, so the request is carried by an empty change and the real ones stay ticked.
 */
export function withPreview(edit: WorkspaceEdit, session: Session, label: string): WorkspaceEdit {
  const last = edit.documentChanges?.at(-1);
  if (!last || !("edits" in last) || !session.capabilities.workspace?.workspaceEdit?.changeAnnotationSupport)
    return edit;
  const annotationId = "preview";
  const start = { line: 0, character: 0 };
  const request = { range: { start, end: start }, newText: "", annotationId };
  return {
    changeAnnotations: { [annotationId]: { label, needsConfirmation: true } },
    documentChanges: edit.documentChanges?.with(-1, { ...last, edits: [request, ...last.edits] }),
  };
}

/** Only the lines that differ, so that cursors and marks elsewhere stay put. */
function textEdits(before: string, after: string): TextEdit[] {
  const document = TextDocument.create("", "", 0, before);
  return lineEdits(before, after).map((edit) => ({ range: rangeOf(document, edit), newText: edit.text }));
}
