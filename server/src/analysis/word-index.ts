import { hasWord } from "./syntax.ts";

/** Building an index costs about as much as this many searches. One fix makes fewer, and a batch far more. */
const SEARCHES_BEFORE_INDEXING = 20;

/** Which files hold a word. Their texts may change between two questions. */
export class WordIndex {
  readonly files: readonly string[];
  private readonly textOf: (file: string) => string;
  private readonly holders = new Map<string, Set<string>>();
  private readonly indexed = new Map<string, string>();
  private searches = 0;

  constructor(files: readonly string[], textOf: (file: string) => string) {
    this.files = files;
    this.textOf = textOf;
  }

  /** Takes in the texts that have changed. A word that has gone stays listed, and is ruled out when it is asked for. */
  refresh(): void {
    for (const file of this.searches > SEARCHES_BEFORE_INDEXING ? this.files : []) {
      const text = this.textOf(file);
      if (this.indexed.get(file) === text) continue;
      this.indexed.set(file, text);
      for (const word of new Set(text.match(/[\w$]+/g))) {
        const holders = this.holders.get(word);
        if (holders) holders.add(file);
        else this.holders.set(word, new Set([file]));
      }
    }
  }

  mentioning(word: string): string[] {
    if (++this.searches === SEARCHES_BEFORE_INDEXING + 1) this.refresh();
    const [rarest] = (this.searches > SEARCHES_BEFORE_INDEXING ? (word.match(/[\w$]+/g) ?? []) : [])
      .map((part) => this.holders.get(part) ?? new Set<string>())
      .toSorted((a, b) => a.size - b.size);
    return [...(rarest ?? this.files)].filter((file) => hasWord(word, this.textOf(file)));
  }
}
