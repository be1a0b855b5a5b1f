import type * as ts from "typescript/ast";
import { spanOf, walk, type Span } from "../analysis/syntax.ts";
import type { Draft } from "./draft.ts";
import { indentAt, lineStart, movedText, type Substitution } from "./layout.ts";

/** Code that is laid out once it is known how the line that it starts on is indented. */
export type Text = (indent: string) => string;

/** Replacements that nest: the text of a node has those inside it made, wherever it is moved to. */
export class Rewrites {
  private readonly edits = new Map<string, { readonly span: Span; readonly text: Text }>();
  private readonly files = new Map<string, ts.SourceFile>();

  set(node: ts.Node, text: Text, span: Span = spanOf(node)): void {
    const file = node.getSourceFile();
    this.files.set(file.fileName, file);
    this.edits.set(keyOf(node), { span, text });
  }

  /** Takes a statement out, with its line if nothing else stands there. */
  remove(statement: ts.Node): void {
    const { text } = statement.getSourceFile();
    const { start, end } = spanOf(statement);
    const [rest = "", lineEnd] = /^[ \t]*(\r?\n)?/.exec(text.slice(end, end + 200)) ?? [];
    const from = lineStart(text, start);
    const isAlone = lineEnd !== undefined && from > 0 && text.slice(from, start).trim() === "";
    const span = isAlone
      ? { start: from - (text[from - 2] === "\r" ? 2 : 1), end }
      : { start, end: lineEnd ? end : end + rest.length };
    this.set(statement, () => "", span);
  }

  text(node: ts.Node, indent: string): string {
    return this.edits.get(keyOf(node))?.text(indent) ?? this.inside(node, indent);
  }

  /** The node's text without its own replacement. `extra` takes the place of any that it covers. */
  inside(node: ts.Node, indent: string, extra: readonly Substitution[] = []): string {
    const { text } = node.getSourceFile();
    const old = indentAt(text, node.getStart());
    const nested = this.outermostIn(node, (own) => (own.startsWith(old) ? indent + own.slice(old.length) : own));
    const isCovered = ({ start, end }: Span): boolean => extra.some((one) => one.start <= start && end <= one.end);
    return movedText(node, indent, [...nested.filter((one) => !isCovered(one)), ...extra]);
  }

  applyTo(draft: Draft): void {
    for (const file of this.files.values())
      for (const edit of this.outermostIn(file, (indent) => indent)) draft.replaceSpan(file, edit, edit.text);
  }

  private outermostIn(root: ts.Node, shifted: (indent: string) => string): Substitution[] {
    const { text } = root.getSourceFile();
    const found: Substitution[] = [];
    walk(root, (node) => {
      const edit = node === root ? undefined : this.edits.get(keyOf(node));
      if (edit) found.push({ ...edit.span, text: edit.text(shifted(indentAt(text, node.getStart()))) });
      return edit ? "skip" : undefined;
    });
    return found;
  }
}

/** By place, since each project may hold its own tree of the same file. */
export function keyOf(node: ts.Node): string {
  return `${node.pos} ${node.end} ${node.kind} ${node.getSourceFile().fileName}`;
}
