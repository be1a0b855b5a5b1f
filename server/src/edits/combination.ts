import type { Span } from "../analysis/syntax.ts";
import type { FileChange } from "../project/file-change.ts";
import type { FileDraft } from "./draft.ts";
import { ImportHabits } from "./import-habits.ts";
import { importEdits } from "./import-lines.ts";
import { byPosition, touch, withEdits, type TextEdit } from "./text-edits.ts";

/** All that one fix writes. */
export interface Edit {
  readonly files: readonly FileDraft[];
  readonly created: ReadonlyMap<string, string>;
  /** The texts of some other files of the project, which show its code style. */
  readonly neighbours: () => readonly string[];
}

/** Edits of one snapshot that do not overlap, so that applying them together equals applying them in turn. */
export class Combination<T extends Edit> {
  readonly members = new Set<T>();
  private readonly byFile = new Map<string, Map<T, FileDraft>>();
  private readonly merged = new Map<string, readonly TextEdit[]>();

  static of<T extends Edit>(edits: Iterable<T>): Combination<T> {
    const combination = new Combination<T>();
    for (const edit of edits) combination.add(edit);
    return combination;
  }

  isClaimed(file: string, span: Span): boolean {
    for (const { claims } of this.byFile.get(file)?.values() ?? [])
      if (claims.some((claim) => touch(claim, span))) return true;
    return false;
  }

  admits({ files }: Edit): boolean {
    return files.every(({ file: { fileName }, claims, reliedOn, remainingUses, imports }) => {
      const isClaimed = (span: Span): boolean => this.isClaimed(fileName, span);
      const others = [...(this.byFile.get(fileName)?.values() ?? [])];
      const isTaken = ({ local, name, specifier }: FileDraft["imports"][number]): boolean =>
        others.some((other) =>
          other.imports.some((one) => one.local === local && (one.name !== name || one.specifier !== specifier)),
        );
      const isReliedOn = (span: Span): boolean =>
        others.some((other) => other.reliedOn.some((one) => touch(one, span)));
      const overlaps = [...claims, ...reliedOn].some(isClaimed) || claims.some(isReliedOn);
      return !overlaps && !remainingUses.some((uses) => uses.every(isClaimed)) && !imports.some(isTaken);
    });
  }

  add(edit: T): void {
    this.members.add(edit);
    for (const draft of edit.files) {
      const { fileName } = draft.file;
      this.merged.delete(fileName);
      this.byFile.set(fileName, (this.byFile.get(fileName) ?? new Map<T, FileDraft>()).set(edit, draft));
    }
  }

  delete(edit: T): void {
    this.members.delete(edit);
    for (const { file } of edit.files) {
      this.byFile.get(file.fileName)?.delete(edit);
      this.merged.delete(file.fileName);
    }
  }

  /** The members that have a part in the file, each with that part. */
  partsIn(file: string): ReadonlyMap<T, FileDraft> {
    return this.byFile.get(file) ?? new Map();
  }

  /** The file's edits in order, its new imports among them. */
  editsIn(file: string): readonly TextEdit[] {
    const edits = this.merged.get(file) ?? this.merge(file);
    this.merged.set(file, edits);
    return edits;
  }

  private merge(file: string): TextEdit[] {
    const parts = [...this.partsIn(file)];
    const edits = parts.flatMap(([, part]) => part.edits);
    const imports = parts.flatMap(([, part]) => part.imports);
    const [edit, part] = parts[0] ?? [];
    const added =
      edit && part && imports.length > 0
        ? importEdits(part.file, imports, edits, new ImportHabits(part.file.text, edit.neighbours))
        : [];
    return [...added, ...edits].toSorted(byPosition);
  }

  changes(): FileChange[] {
    const created = new Map([...this.members].flatMap((edit) => [...edit.created]));
    const edited = [...this.byFile].flatMap(([path, parts]) => {
      const [first] = parts.values();
      return first ? [{ path, before: first.file.text, after: withEdits(first.file.text, this.editsIn(path)) }] : [];
    });
    return [...[...created].map(([path, after]) => ({ path, before: undefined, after })), ...edited].filter(
      ({ before, after }) => before !== after,
    );
  }
}

/** Where a position in the edited text came from. One inside new text gives the start of what that replaced. */
export function originOf(position: number, edits: readonly TextEdit[]): { position: number; isNew: boolean } {
  let shift = 0;
  for (const { start, end, text } of edits) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return { position: start, isNew: true };
    shift += text.length - (end - start);
  }
  return { position: position - shift, isNew: false };
}
