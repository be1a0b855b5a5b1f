// Gives a fix the layout that the project's own formatter wants, and leaves the rest of each file as it is.
import path from "node:path";
import { formattedWhereEdited } from "../edits/own-lines.ts";
import { isSameProgram, outlineOf, type Outline } from "../edits/same-program.ts";
import { lineEndOf } from "../edits/style.ts";
import type { FileChange } from "../project/file-change.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { messageOf } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { FormatterProcess } from "./formatting/formatter-process.ts";
import { formatterFor, type Formatter } from "./formatting/formatters.ts";
import { firstParted } from "./line-suppressions.ts";
import { errorText, Scope, Verifier } from "./verify.ts";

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
    const { name, home, root } = formatter;
    if (!home) {
      note("it is not installed");
      continue;
    }
    const running = new FormatterProcess(root);
    const format: Format = async (file, text) => {
      const answer = await running.format({ name, home, file, text });
      if (typeof answer === "string") return answer;
      note(answer.failure);
      return undefined;
    };
    try {
      for (const change of own) {
        const text = (await laidOut(change, format)) ?? change.after;
        const objection = text === change.after ? undefined : objectionTo(text, change, workspace);
        if (objection) note(`${path.basename(change.path)}: ${objection}`);
        else if (text !== change.after) texts.set(change.path, text);
      }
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

type Format = (file: string, text: string) => Promise<string | undefined>;

async function laidOut({ path: file, before, after }: FileChange, format: Format): Promise<string | undefined> {
  if (before === undefined) return format(file, after);
  // Git may check a file out with other line ends than its formatter writes.
  const eol = lineEndOf(before);
  const formatAs = async (text: string): Promise<string | undefined> =>
    (await format(file, text))?.replace(/\r?\n/g, eol);
  const whole = await formatAs(after);
  if (whole === undefined || whole === after || (await formatAs(before)) === before) return whole;
  const text = formattedWhereEdited(before, after, whole);
  // Half of a formatter's change, such as one bracket of a pair, may mean something else. Then it formats differently.
  return text !== after && (await formatAs(text)) === whole ? text : undefined;
}

function objectionTo(
  text: string,
  { path: file, before, after }: FileChange,
  workspace: Workspace,
): string | undefined {
  const parted = firstParted(after, text);
  if (parted) return `it would part a \`${parted}\` comment from its code`;
  const outline = (version: string): Outline => workspace.use(() => workspace.compiler.parse(file, version, outlineOf));
  const isSame = isSameProgram(outline(after), outline(text), before === undefined ? [] : outline(before).imports);
  return isSame ? undefined : "it would change the code, and not only its layout";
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
  return new Map(verifier.newErrorsIn(trial, scope).map((fault) => [fault.file ?? "", errorText(fault)]));
}
