import type * as ts from "typescript/ast";
import { spanOf, type Span } from "../analysis/syntax.ts";
import { lineStartsIn } from "./layout.ts";
import { editsOf, type Stroke, type TextEdit } from "./text-edits.ts";

/** Imports are written last, so that the fixes of a batch share one line. */
export interface NewImport {
  readonly specifier: string;
  /** The export, or `*` for the whole module. */
  readonly name: string;
  readonly local: string;
  /** Whether to write `type` before the name. */
  readonly isType: boolean;
  /** The file's imports that lead to that module already, by any specifier. */
  readonly present: readonly ts.ImportDeclaration[];
  /** Whether one of these imports may run the edited code as it loads, and so must come after this one. */
  readonly isNeededBy?: (earlier: readonly ts.ImportDeclaration[], edited: readonly Span[]) => boolean;
}

/** What one fix does to one file. */
export interface FileDraft {
  readonly file: ts.SourceFile;
  readonly edits: readonly TextEdit[];
  readonly imports: readonly NewImport[];
  /** The code that it changes or is planned from, which no other fix of its batch may touch. */
  readonly claims: readonly Span[];
  /** Code that must stay as it is, and that other fixes may rely on too. */
  readonly reliedOn: readonly Span[];
  /** For each declaration that it uses less, the uses that remain. */
  readonly remainingUses: readonly (readonly Span[])[];
}

interface Notes {
  readonly file: ts.SourceFile;
  readonly strokes: Stroke[];
  readonly imports: NewImport[];
  readonly claims: Span[];
  readonly reliedOn: Span[];
  readonly remainingUses: Span[][];
}

/** An edit in the making, over any number of files. Positions are always those of the original text. */
export class Draft {
  /** New files, by their paths. */
  readonly created = new Map<string, string>();
  /** Why this target's version of the edit is not recommended, in a sentence for the user. */
  drawback: string | undefined;
  private readonly notes = new Map<string, Notes>();

  private on(file: ts.SourceFile): Notes {
    const notes = this.notes.get(file.fileName) ?? {
      file,
      strokes: [],
      imports: [],
      claims: [],
      reliedOn: [],
      remainingUses: [],
    };
    this.notes.set(file.fileName, notes);
    return notes;
  }

  /** Puts text around a node. A later wrap goes outside an earlier one, so work from the inside out. */
  wrap(node: ts.Node, before: string, after: string): void {
    const file = node.getSourceFile();
    this.open(file, node.getStart(), before);
    this.close(file, node.end, after);
    this.claim(node);
  }

  /** Inserts text that belongs to what follows. */
  open(file: ts.SourceFile, position: number, text: string): void {
    if (text) this.on(file).strokes.push({ kind: "open", start: position, end: position, text });
  }

  /** Inserts text that belongs to what comes before. */
  close(file: ts.SourceFile, position: number, text: string): void {
    if (text) this.on(file).strokes.push({ kind: "close", start: position, end: position, text });
  }

  replace(node: ts.Node, text: string): void {
    this.replaceSpan(node.getSourceFile(), spanOf(node), text);
  }

  replaceSpan(file: ts.SourceFile, { start, end }: Span, text: string): void {
    if (start === end) this.close(file, start, text);
    else this.on(file).strokes.push({ kind: "replace", start, end, text });
  }

  /** Indents the lines that start inside the span, except in text that was replaced. */
  indent(file: ts.SourceFile, span: Span, unit: string): void {
    const gone = this.on(file).strokes.filter(({ kind }) => kind === "replace");
    for (const position of lineStartsIn(file, span)) {
      if (!gone.some(({ start, end }) => start < position && position <= end)) this.close(file, position, unit);
    }
  }

  /** Whether the node's text is gone from where it stood. */
  replaces(node: ts.Node): boolean {
    const { start, end } = spanOf(node);
    return this.on(node.getSourceFile()).strokes.some((one) => one.start <= start && end <= one.end);
  }

  /** All the text that it puts into a file. */
  writtenIn(file: ts.SourceFile): string {
    return this.on(file)
      .strokes.map(({ text }) => text)
      .join("\n");
  }

  addsNameTo(declaration: ts.ImportDeclaration): boolean {
    return this.on(declaration.getSourceFile()).imports.some(({ present }) => present.includes(declaration));
  }

  addImport(file: ts.SourceFile, wanted: NewImport): void {
    this.on(file).imports.push(wanted);
  }

  /** The edit was planned from this code, and holds only while it stays as it is. */
  claim(node: ts.Node): void {
    this.on(node.getSourceFile()).claims.push(spanOf(node));
  }

  relyOn(node: ts.Node): void {
    this.on(node.getSourceFile()).reliedOn.push(spanOf(node));
  }

  /** A declaration is kept only for these uses. If other fixes remove them all, this one waits a batch, and then removes it. */
  keepFor(uses: readonly ts.Node[]): void {
    if (uses[0]) this.on(uses[0].getSourceFile()).remainingUses.push(uses.map(spanOf));
  }

  files(): FileDraft[] {
    return [...this.notes.values()].map(({ strokes, claims, ...rest }) => {
      const edits = editsOf(rest.file.text, strokes);
      return { ...rest, edits, claims: [...claims, ...edits] };
    });
  }
}
