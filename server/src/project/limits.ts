export const MAX_FILE_LENGTH = 5_000_000;
const MAX_NESTING = 500;
const LARGE = { length: 1_000_000, lines: 20_000 };

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.){0,1000}"|'(?:[^'\\\n]|\\.){0,1000}'|\\.|[()[\]{}]/g;

/** Why the text is not analysed at all, in words that follow its file's name. */
export function refusalOf(text: string): string | undefined {
  if (text.length > MAX_FILE_LENGTH) return "is over 5 MB.";
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.length > 1) continue;
    depth = Math.max(0, depth + ("([{".includes(token) ? 1 : -1));
    if (depth > MAX_NESTING) return `nests more than ${MAX_NESTING} brackets deep.`;
  }
  return undefined;
}

/** A bundle or a table of data. Analysing it at every keystroke would hold up every other file. */
export function isLarge(text: string, lineCount: number): boolean {
  return text.length > LARGE.length || lineCount > LARGE.lines;
}
