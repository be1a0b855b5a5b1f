// Gives a fix the layout that the project's own formatter wants, and leaves the rest of each file as it is.
import path from "node:path";
import { lineEdits } from "../edits/line-diff.ts";
import { withEdits, type TextEdit } from "../edits/text-edits.ts";
import type { FileChange } from "../project/file-change.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { messageOf } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { formatterFor, runFormatter, type Answer, type Formatter } from "./formatters.ts";
import { firstParted } from "./line-suppressions.ts";
import { faultText, Scope, Verifier } from "./verify.ts";

export interface Formatted {
  readonly changes: readonly FileChange[];
  /** What was left unformatted, and why. */
  readonly notes: readonly string[];
}

/** `changes` have been verified. Each comes back formatted and verified again, or else as it was. */
export async function formatted(
  changes: readonly FileChange[],
  workspace: Workspace,
  signal?: AbortSignal,
): Promise<Formatted> {
  const groups = new Map<string, [Formatter, FileChange[]]>();
  withStillDisk(() => {
    for (const change of changes) {
      const formatter = formatterFor(change.path);
      const key = JSON.stringify(formatter);
      if (formatter) groups.set(key, [formatter, [...(groups.get(key)?.[1] ?? []), change]]);
    }
  });
  const texts = new Map<string, string>();
  const notes = new Set<string>();
  for (const [formatter, own] of groups.values()) {
    const note = (why: string): void =>
      void notes.add(`Not formatted with ${formatter.name}: ${why.replace(/\.?$/, ".")}`);
    try {
      if (!formatter.home) throw new Error("it is not installed");
      const format = async (files: readonly FileChange[], textOf: (change: FileChange) => string): Promise<Answer[]> =>
        files.length > 0
          ? runFormatter(
              formatter,
              files.map((one) => ({ path: one.path, text: textOf(one) })),
              signal,
            )
          : [];
      for (const [file, text] of await layOut(own, format, note)) texts.set(file, text);
    } catch (error) {
      note(messageOf(error));
    }
  }
  const withTexts = (): FileChange[] =>
    changes.map((change) => ({ ...change, after: texts.get(change.path) ?? change.after }));
  for (const [file, fault] of texts.size > 0
    ? workspace.use(() => brokenBy(withTexts(), [...texts.keys()], workspace))
    : []) {
    texts.delete(file);
    notes.add(`Not formatted, since the result would not type-check. (${fault})`);
  }
  return { changes: withTexts(), notes: [...notes] };
}

type Format = (files: readonly FileChange[], textOf: (change: FileChange) => string) => Promise<Answer[]>;

/** The new text of each file that formatting changes. */
async function layOut(
  changes: readonly FileChange[],
  format: Format,
  note: (why: string) => void,
): Promise<Map<string, string>> {
  const originals = changes.flatMap(({ path: file, before }) =>
    before === undefined ? [] : { path: file, before, after: before },
  );
  const answers = await format([...changes, ...originals], ({ after }) => after);
  const tidy = new Set(
    originals.filter(({ before }, index) => answers[changes.length + index] === before).map((one) => one.path),
  );
  const texts = new Map<string, string>();
  const partial: FileChange[] = [];
  for (const [index, { path: file, before, after }] of changes.entries()) {
    const whole = answers[index];
    if (whole && typeof whole === "object") note(`${path.basename(file)}: ${whole.failure}`);
    if (typeof whole !== "string" || whole === after) continue;
    const text = before === undefined || tidy.has(file) ? whole : onlyWhereEdited(before, after, whole);
    const parted = firstParted(after, text);
    if (parted) note(`${path.basename(file)}: it would part a \`${parted}\` comment from its code`);
    else if (text === whole) texts.set(file, text);
    else if (text !== after) partial.push({ path: file, before: whole, after: text });
  }
  // Half of a formatter's change, such as one bracket of a pair, may mean something else. Then it formats differently.
  const again = await format(partial, ({ after }) => after);
  for (const [index, { path: file, before, after }] of partial.entries())
    if (again[index] === before) texts.set(file, after);
  return texts;
}

/** Takes the formatter's changes to the lines that the fix wrote, and none to any other. */
function onlyWhereEdited(before: string, after: string, whole: string): string {
  const isPart = ({ start, end }: TextEdit): boolean => start < end && end - start < after.length;
  const written = lineEdits(after, before).filter(isPart);
  const isOurs = ({ start, end }: TextEdit): boolean => written.some((span) => span.start <= start && end <= span.end);
  return withEdits(after, lineEdits(after, whole).filter(isOurs));
}

function brokenBy(changes: readonly FileChange[], files: readonly string[], workspace: Workspace): Map<string, string> {
  const verifier = new Verifier(workspace);
  const isNew = (file: string): boolean => changes.some((one) => one.path === file && one.before === undefined);
  const edited = changes.map((one) => one.path).filter((file) => !isNew(file));
  workspace.open(edited);
  const trial = verifier.trial(changes);
  const owners = [...new Set(edited.flatMap((file) => workspace.projectOf(file)?.id ?? []))];
  const scope = new Scope();
  for (const file of files) {
    const owner = isNew(file)
      ? owners.find((id) => trial.getProgram(id)?.getSourceFile(file))
      : workspace.projectOf(file)?.id;
    if (owner) scope.add(owner, [file]);
  }
  return new Map(verifier.faultsIn(trial, scope).map((fault) => [fault.file ?? "", faultText(fault)]));
}
