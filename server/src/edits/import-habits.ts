// How a project lays out its imports, as far as its files show.
import { isBuiltin } from "node:module";

export const KINDS = ["builtin", "package", "alias", "parent", "sibling"] as const;

/** The place in `KINDS`, which is the order that imports usually stand in. */
export function kindOf(specifier: string): number {
  if (specifier.startsWith(".")) return KINDS.indexOf(specifier.startsWith("..") ? "parent" : "sibling");
  return KINDS.indexOf(/^([@~$]\/|#|src\/)/.test(specifier) ? "alias" : isBuiltin(specifier) ? "builtin" : "package");
}

export function compareNames(a: string, b: string): number {
  const [x, y] = [a, b].map((text) => text.toLowerCase().replaceAll("/", " ")) as [string, string];
  return x < y ? -1 : x > y ? 1 : 0;
}

export interface ImportLine {
  readonly kind: number;
  readonly isType: boolean;
}

const IMPORT = /^([ \t]*\r?\n)?import\s+(type\s)?[\w$\s{},*]+from\s*["']([^"'\n]+)/gm;

function linesIn(text: string): (ImportLine & { readonly specifier: string; readonly followsBlank: boolean })[] {
  return [...text.slice(0, 10_000).matchAll(IMPORT)].map(([, blank, type, specifier = ""]) => ({
    specifier,
    kind: kindOf(specifier),
    isType: type !== undefined,
    followsBlank: blank !== undefined,
  }));
}

/** Each question goes to the file itself, and if that has no example, to its neighbours. */
export class ImportHabits {
  private readonly text: string;
  private readonly neighbours: () => readonly string[];

  constructor(text: string, neighbours: () => readonly string[]) {
    this.text = text;
    this.neighbours = neighbours;
  }

  /** Whether a package's types come below even the relative imports of values. */
  get putsTypesLast(): boolean {
    const vote = (lines: readonly ImportLine[]): boolean[] =>
      lines.flatMap((line, index) => {
        const value = lines.findIndex(({ isType, kind }) => !isType && kind >= KINDS.indexOf("alias"));
        return line.isType && line.kind < KINDS.indexOf("alias") && value >= 0 ? [value < index] : [];
      });
    return this.majority(vote) ?? false;
  }

  /** Whether the imports of the project's own types are sorted in among those of its values. */
  get mixesTypes(): boolean {
    const vote = (lines: ReturnType<typeof linesIn>): boolean[] =>
      lines.flatMap((line, index) => {
        const above = lines[index - 1];
        if (!above || above.kind < KINDS.indexOf("alias") || above.isType === line.isType) return [];
        if (above.isType) return [true];
        const isInOrder = (line.kind - above.kind || compareNames(line.specifier, above.specifier)) > 0;
        return isInOrder && !line.followsBlank ? [] : [false];
      });
    return this.majority(vote) ?? false;
  }

  /** Whether a blank line stands between two such imports. */
  separates(above: ImportLine, below: ImportLine): boolean {
    const groupOf = ({ kind }: ImportLine): number => Math.min(kind, KINDS.indexOf("parent"));
    const borderOf = (a: ImportLine, b: ImportLine): string =>
      a.isType && b.isType
        ? "none"
        : groupOf(a) !== groupOf(b)
          ? "groups"
          : a.isType !== b.isType
            ? "types"
            : a.kind !== b.kind
              ? "relatives"
              : "none";
    const border = borderOf(above, below);
    const vote = (lines: ReturnType<typeof linesIn>): boolean[] =>
      lines.flatMap((line, index) =>
        index > 0 && borderOf(lines[index - 1] ?? line, line) === border ? [line.followsBlank] : [],
      );
    const hasGaps = (): boolean =>
      linesIn(this.text)
        .slice(1)
        .some(({ followsBlank }) => followsBlank);
    return border !== "none" && (this.majority(vote) ?? (border === "groups" && hasGaps()));
  }

  private majority(vote: (lines: ReturnType<typeof linesIn>) => boolean[]): boolean | undefined {
    const own = vote(linesIn(this.text));
    const votes = own.length > 0 ? own : this.neighbours().flatMap((text) => vote(linesIn(text)));
    return votes.length > 0 ? votes.filter((yes) => yes).length * 2 > votes.length : undefined;
  }
}
