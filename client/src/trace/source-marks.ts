import * as vscode from "vscode";
import { MASK } from "../../../server/src/tracing/secrets.ts";
import type { InlineNote } from "../../../server/src/tracing/views/queries.ts";
import { locateSource } from "./locate.ts";

export interface Showing {
  /** The selected row's note comes first. */
  readonly notes: readonly InlineNote[];
  readonly wasRecordedHere: boolean;
  /** Whether to bring the line into view. */
  readonly follows: boolean;
  /** The column that the source must not cover. */
  readonly beside: vscode.ViewColumn | undefined;
}

const color = (name: string): vscode.ThemeColor => new vscode.ThemeColor(name);
/** The usual colours of an inline value are too faint on the highlighted line. */
const ON_HIGHLIGHT = { color: color("editorWidget.foreground"), backgroundColor: color("editorWidget.background") };

/** Shows the selected step in the source: its line, and values at the ends of lines. */
export class SourceMarks implements vscode.Disposable {
  private readonly line = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: color("editor.stackFrameHighlightBackground"),
    border: "1px dashed",
    borderWidth: "1px 0",
    borderColor: color("contrastActiveBorder"),
  });
  private readonly value = vscode.window.createTextEditorDecorationType({
    after: {
      margin: "0 0 0 2ch",
      color: color("editor.inlineValuesForeground"),
      backgroundColor: color("editor.inlineValuesBackground"),
    },
  });
  private readonly listeners = [
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document === this.shown?.document) this.clear();
    }),
  ];
  private shown: { readonly document: vscode.TextDocument; readonly notes: readonly InlineNote[] } | undefined;
  private turn = 0;

  /** Gives the reason, if the step cannot be shown. */
  async show({ notes, wasRecordedHere, follows, beside }: Showing): Promise<string | undefined> {
    const turn = ++this.turn;
    const site = notes[0]?.site;
    const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
    const file = site && locateSource(site.file, folders, wasRecordedHere);
    const document = file && (await vscode.workspace.openTextDocument(file).then(undefined, () => undefined));
    if (turn !== this.turn) return undefined;
    if (!site || !document) {
      this.clear();
      return site && "This step's source file is not in the opened folders.";
    }
    const isCurrent = isAsTraced(document, site);
    this.shown = isCurrent
      ? { document, notes: notes.filter((note) => note.site.file === site.file && isAsTraced(document, note.site)) }
      : undefined;
    this.draw();
    if (follows) {
      const position = document.validatePosition(
        new vscode.Position(Math.max(site.line - 1, 0), Math.max(site.column - 1, 0)),
      );
      const selection = new vscode.Range(position, position);
      await vscode.window.showTextDocument(document, {
        viewColumn: columnFor(document, beside),
        selection,
        preserveFocus: true,
      });
    }
    return isCurrent ? undefined : "This line has changed since it was traced.";
  }

  clear(): void {
    this.turn++;
    this.shown = undefined;
    this.draw();
  }

  dispose(): void {
    for (const part of [this.line, this.value, ...this.listeners]) part.dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const notes = editor.document === this.shown?.document ? this.shown.notes : [];
      const values = notes.map(({ site, text }, index): vscode.DecorationOptions => {
        const { end } = editor.document.lineAt(site.line - 1).range;
        return {
          range: new vscode.Range(end, end),
          renderOptions: {
            after: { ...(index === 0 && ON_HIGHLIGHT), contentText: text.replace(/[\p{Cc}\\]/gu, escaped) },
          },
        };
      });
      editor.setDecorations(this.value, values);
      editor.setDecorations(
        this.line,
        values.slice(0, 1).map(({ range }) => range),
      );
    }
  }
}

/** The text ends up in a style sheet, where these would have a meaning. */
function escaped(character: string): string {
  return character === "\\" ? "∖" : " ";
}

function isAsTraced(document: vscode.TextDocument, { line, code }: InlineNote["site"]): boolean {
  if (line < 1 || line > document.lineCount) return false;
  const now = document
    .lineAt(line - 1)
    .text.slice(0, 300)
    .trim();
  return code.includes(MASK) ? now.startsWith(code.slice(0, code.indexOf(MASK))) : now === code;
}

function columnFor(document: vscode.TextDocument, panel: vscode.ViewColumn | undefined): vscode.ViewColumn {
  const editors = vscode.window.visibleTextEditors.filter(
    ({ viewColumn }) => viewColumn !== undefined && viewColumn !== panel,
  );
  const editor = editors.find((one) => one.document === document) ?? editors[0];
  return editor?.viewColumn ?? (panel === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
}
