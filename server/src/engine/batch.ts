// Sites that were planned against one snapshot are edited together, and verified once.
import type { Snapshot } from "typescript/sync";
import { spanOf } from "../analysis/syntax.ts";
import { Combination } from "../edits/combination.ts";
import { toolchainOf } from "../project/toolchain.ts";
import { Workspace } from "../project/workspace.ts";
import { territoryOf, type Attempt } from "./attempts.ts";
import { blame } from "./blame.ts";
import type { Finding } from "./findings.ts";
import { compilerName, forgetsNarrowing, narrowedInNewClosures } from "./older-compilers.ts";
import { faultText, Scope, Verifier, type Fault } from "./verify.ts";

/** A site on its way to a verdict. */
export interface Entry {
  readonly finding: Finding;
  /** A fault of ours ends them with `undefined`, and the site gets no verdict. */
  readonly attempts: { next(fault: string): IteratorResult<Attempt, string | undefined> };
  /** The edit that it has come to, if it is waiting with one. */
  current?: Attempt | undefined;
}

export interface Outcome {
  /** Together they add no error. */
  readonly accepted: Combination<Attempt>;
  readonly declined: ReadonlyMap<Entry, string>;
  /** They overlap an accepted edit, and are left for another batch. */
  readonly waiting: readonly Entry[];
}

export function runBatch(entries: readonly Entry[], verifier: Verifier, onProgress?: (share: number) => void): Outcome {
  const accepted = new Combination<Attempt>();
  const declined = new Map<Entry, string>();
  const waiting = new Set<Entry>();
  const entryOf = new Map(entries.map((entry) => [entry.finding, entry]));
  /** Gives the entry's edit, if that has joined the batch. */
  const advance = (entry: Entry, fault = ""): Attempt[] => {
    const step = entry.current ? { value: entry.current } : entry.attempts.next(fault);
    const { value: next } = step;
    if (typeof next === "string") declined.set(entry, next);
    if (typeof next !== "object") return [];
    entry.current = next;
    if (!accepted.admits(next)) {
      waiting.add(entry);
      return [];
    }
    accepted.add(next);
    return [next];
  };

  let unchecked = entries.flatMap((entry, index) => {
    onProgress?.(index / entries.length);
    const { source, verdict } = entry.finding;
    const isInTheWay =
      verdict.kind === "ready" && accepted.isClaimed(source.file.fileName, spanOf(territoryOf(entry.finding)));
    if (isInTheWay) waiting.add(entry);
    return isInTheWay ? [] : advance(entry);
  });
  let recheck = new Scope();
  /** Edits that any file may notice. The whole project is checked only once the edited files are sound. */
  let farReaching: Attempt[] = [];
  while (accepted.members.size > 0) {
    farReaching = [...farReaching, ...unchecked].filter(
      (edit) => edit.reach === "project" && accepted.members.has(edit),
    );
    const scope = nearScope(unchecked, recheck);
    const changes = accepted.changes();
    const trial = verifier.trial(changes, editedBy(farReaching, Scope.ofProjects(scope)));
    let faults = verifier.faultsIn(trial, scope);
    if (faults.length === 0) faults = lostNarrowing(scope, accepted, trial);
    if (faults.length === 0 && farReaching.length > 0) {
      const checked = new Set([...scope.files.values()].flatMap((files) => [...files]));
      const changed = verifier.changedOutside(trial, editedBy(farReaching));
      const wide = changed.length > 0 ? verifier.around(changed, checked) : new Scope();
      const isBuilt = [...wide.files.keys()].every((id) => !trial.getProject(id)?.dirty);
      faults = verifier.faultsIn(isBuilt ? trial : verifier.trial(changes, wide), wide);
      farReaching = [];
    }
    if (faults.length === 0) break;

    const blamed = blame(faults, accepted, verifier);
    for (const edit of blamed.keys()) accepted.delete(edit);
    recheck = editedBy(blamed.keys(), Scope.of(faults.filter(({ file }) => !isNew(file, blamed.keys()))));
    unchecked = [...blamed].flatMap(([edit, fault]) => {
      const entry = entryOf.get(edit.finding) as Entry;
      if (!fault) waiting.add(entry);
      else entry.current = undefined;
      return fault ? advance(entry, reasonOf(fault, edit)) : [];
    });
  }
  return { accepted, declined, waiting: entries.filter((entry) => waiting.has(entry)) };
}

function isNew(file: string | undefined, edits: Iterable<Attempt>): boolean {
  return [...edits].some(({ created }) => created.has(file ?? ""));
}

/** Each file that the edits change, in its own project. */
function editedBy(edits: Iterable<Attempt>, scope = new Scope()): Scope {
  for (const { files, finding } of edits)
    addToScope(
      files.flatMap(({ file, claims }) => (claims.length > 0 ? [file.fileName] : [])),
      finding.source.workspace,
      scope,
    );
  return scope;
}

function addToScope(files: readonly string[], workspace: Workspace, scope: Scope): void {
  for (const file of files) {
    const project = workspace.projectOf(file);
    if (project) scope.add(project.id, [file]);
  }
}

/** The files that the edits change or create, and those that their rules name as able to notice. */
function nearScope(edits: readonly Attempt[], scope: Scope): Scope {
  for (const { reach, created, finding } of edits) {
    const { workspace, project } = finding.source;
    scope.add(project.id, created.keys());
    if (typeof reach === "string") continue;
    workspace.open(reach);
    addToScope(reach, workspace, scope);
  }
  return editedBy(edits, scope);
}

function lostNarrowing(scope: Scope, batch: Combination<Attempt>, trial: Snapshot): Fault[] {
  return [...scope.files].flatMap(([id, files]) => {
    const project = trial.getProject(id);
    return [...files].flatMap((file) => {
      const toolchain = toolchainOf(file, project?.configFileName);
      if (!project || !forgetsNarrowing(toolchain)) return [];
      return narrowedInNewClosures(file, batch.editsIn(file), project).map((use): Fault => {
        const text = `${compilerName(toolchain)} forgets the narrowing of ${use.getText()} inside a callback.`;
        return { key: text, project: id, file, positions: [use.getStart()], code: 0, text };
      });
    });
  });
}

function reasonOf(fault: Fault, { created, finding: { source } }: Attempt): string {
  if (!created.has(fault.file ?? "")) return `The result would not type-check. (${faultText(fault)})`;
  const compiler = compilerName(toolchainOf(source.file.fileName, source.tsconfig));
  return `The runtime does not compile with this project's options for ${compiler}. (${faultText(fault)})`;
}
