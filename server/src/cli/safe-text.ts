// Source code, file names and the names of tests may be someone else's. Printed, they must be only text.

/** Every control character but a tab, a form feed and a line's end. */
const CONTROL = /(?!\r\n)[^\P{Cc}\t\n\f]/gu;
/** What would move the rest of a line: any control character, a line separator, or a change of writing direction. */
const DISPLACING = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
/** GitHub Actions obeys a line such as `::error::text`. */
const LINE_COMMAND = /^([^\S\n]*)(?=::[^\n]*::)/gm;
/** It also obeys `##[error]` anywhere in a line, as Azure does `##vso[` and TeamCity `##teamcity[`. */
const INLINE_COMMAND = /(##(?:vso|teamcity)?)\[/g;

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** The text with a backslash escape for whatever a terminal or a CI runner would obey. */
export function safeText(text: string): string {
  return text.replace(CONTROL, unicodeEscape).replace(INLINE_COMMAND, "$1\\[").replace(LINE_COMMAND, "$1\\");
}

/** As `safeText`, for text that must also stay on its line. */
export function safeLine(text: string): string {
  return safeText(text.replace(DISPLACING, (one) => (one === "\n" ? "\\n" : unicodeEscape(one))));
}

/** JSON that is safe to print, and parses to the same value. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(CONTROL, unicodeEscape).replace(INLINE_COMMAND, "$1\\u005b");
}

/** Prints a note or an error, apart from the command's output. */
export function tell(message: string): void {
  console.error(safeText(message));
}
