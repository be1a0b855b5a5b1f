// Gives a fix the layout that the project's own formatter wants, and leaves the rest of each file as it is.
import path from "node:path";
import { lineEdits, splitAtLines } from "../edits/line-diff.ts";
import { withEdits, type TextEdit } from "../edits/text-edits.ts";
import type { FileChange } from "../project/file-change.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { messageOf } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { formatterFor, FormatterProcess, type Formatter } from "./formatters.ts";
import { firstParted } from "./line-suppressions.ts";
import { faultText, Scope, Verifier } from "./verify.ts";

export interface Formatted {
  readonly changes: readonly FileChange[];
  /** What was left unformatted, and why. */
  readonly notes: readonly string[];
}

/** `changes` have been verified. Each comes back formatted and verified again, or else as it was. */
export async function formatted(changes: readonly FileChange[], workspace: Workspace): Promise<Formatted> {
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
    if (!formatter.home) {
      note("it is not installed");
      continue;
    }
    const running = new FormatterProcess(formatter);
    try {
      for (const [file, text] of await layOut(own, running, note)) texts.set(file, text);
    } catch (error) {
      note(messageOf(error));
    } finally {
      running.stop();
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

/** The new text of each file that formatting changes. */
async function layOut(
  changes: readonly FileChange[],
  running: FormatterProcess,
  note: (why: string) => void,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const format = async (file: string, text: string): Promise<string | undefined> => {
    const answer = await running.format({ path: file, text });
    if (answer && typeof answer === "object") note(answer.failure);
    return typeof answer === "string" ? answer : undefined;
  };
  for (const { path: file, before, after } of changes) {
    const whole = await format(file, after);
    if (whole === undefined || whole === after) continue;
    const isTidy = before === undefined || (await format(file, before)) === before;
    const text = isTidy ? whole : onlyWhereEdited(before, after, whole);
    // Half of a formatter's change, such as one bracket of a pair, may mean something else. Then it formats differently.
    if (text === after || (!isTidy && (await format(file, text)) !== whole)) continue;
    const parted = firstParted(after, text);
    if (parted) note(`${path.basename(file)}: it would part a \`${parted}\` comment from its code`);
    else texts.set(file, text);
  }
  return texts;
}

/** Takes the formatter's changes to the lines that the fix wrote, and none to any other. */
function onlyWhereEdited(before: string, after: string, whole: string): string {
  const isPart = ({ start, end }: TextEdit): boolean => start < end && end - start < after.length;
  const written = lineEdits(after, before).filter(isPart);
  const isOurs = ({ start, end }: TextEdit): boolean => written.some((span) => span.start <= start && end <= span.end);
  return withEdits(
    after,
    lineEdits(after, whole)
      .flatMap((edit) => splitAtLines(after, edit))
      .filter(isOurs),
  );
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
