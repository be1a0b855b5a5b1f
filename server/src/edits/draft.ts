import { MagicString } from "magic-string";
import type * as ts from "typescript/ast";
import { spanOf, type Span } from "../analysis/syntax.ts";
import type { FileChange } from "../project/file-change.ts";
import { lineStartsIn } from "./layout.ts";

/** An edit in the making, over any number of files. Positions are always those of the original text. */
export class Draft {
  private readonly edited = new Map<string, MagicString>();
  private readonly created = new Map<string, string>();
  private readonly replaced: (Span & { readonly file: string })[] = [];

  private text(file: ts.SourceFile): MagicString {
    const text = this.edited.get(file.fileName) ?? new MagicString(file.text);
    this.edited.set(file.fileName, text);
    return text;
  }

  /** Puts text around a node. A later wrap goes outside an earlier one, so work from the inside out. */
  wrap(node: ts.Node, before: string, after: string): void {
    const file = node.getSourceFile();
    this.open(file, node.getStart(), before);
    this.close(file, node.end, after);
  }

  /** Inserts text that belongs to what follows. */
  open(file: ts.SourceFile, position: number, text: string): void {
    if (text) this.text(file).prependRight(position, text);
  }

  /** Like `open`, but after whatever else is opened there, such as a new import. */
  openAfterOthers(file: ts.SourceFile, position: number, text: string): void {
    this.text(file).appendRight(position, text);
  }

  /** Inserts text that belongs to what comes before. */
  close(file: ts.SourceFile, position: number, text: string): void {
    if (text) this.text(file).appendLeft(position, text);
  }

  replace(node: ts.Node, text: string): void {
    this.replaceSpan(node.getSourceFile(), spanOf(node), text);
  }

  replaceSpan(file: ts.SourceFile, { start, end }: Span, text: string): void {
    if (start === end) return this.close(file, start, text);
    this.replaced.push({ file: file.fileName, start, end });
    this.text(file).update(start, end, text);
  }

  /** Indents the lines that start inside the span, except in text that was replaced. */
  indent(file: ts.SourceFile, span: Span, unit: string): void {
    const gone = this.replaced.filter((other) => other.file === file.fileName);
    for (const position of lineStartsIn(file, span)) {
      if (!gone.some(({ start, end }) => start < position && position <= end)) this.close(file, position, unit);
    }
  }

  create(path: string, text: string): void {
    this.created.set(path, text);
  }

  changes(): FileChange[] {
    return [
      ...[...this.created].map(([path, after]) => ({ path, before: undefined, after })),
      ...[...this.edited].map(([path, text]) => ({ path, before: text.original, after: text.toString() })),
    ].filter(({ before, after }) => before !== after);
  }
}
