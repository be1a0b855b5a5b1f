// Sites that were planned against one snapshot are edited together, and verified once.
import type { Snapshot } from "typescript/sync";
import { spanOf } from "../analysis/syntax.ts";
import { Combination } from "../edits/combination.ts";
import { toolchainOf } from "../project/toolchain.ts";
import { Workspace } from "../project/workspace.ts";
import { territoryOf, type Attempt } from "./attempts.ts";
import { blame } from "./blame.ts";
import { reasonOf } from "./fault-reasons.ts";
import type { Finding } from "./findings.ts";
import { compilerName, forgetsNarrowing, narrowedInNewClosures } from "./older-compilers.ts";
import { Scope, Verifier, type Fault } from "./verify.ts";

/** A site on its way to a verdict. */
export interface Entry {
  readonly finding: Finding;
  /** If they end with `undefined`, the site gets no verdict. */
  readonly attempts: { next(fault: string): IteratorResult<Attempt, string | undefined> };
  /** The edit that it has come to, if it is waiting with one. */
  current?: Attempt | undefined;
}

export interface Outcome {
  /** Together they add no error. */
  readonly accepted: Combination<Attempt>;
  /** The entries that they fix, each with its own edit or with another's that takes it along. */
  readonly fixed: ReadonlyMap<Entry, Attempt>;
  readonly declined: ReadonlyMap<Entry, string>;
  /** They overlap an accepted edit, and are left for another batch. */
  readonly waiting: readonly Entry[];
}

export function runBatch(entries: readonly Entry[], verifier: Verifier, onProgress?: (share: number) => void): Outcome {
  const accepted = new Combination<Attempt>();
  const declined = new Map<Entry, string>();
  /** Entries that overlap an edit of the batch, and those that are sound but not beside one. */
  const [overlapping, postponed] = [new Set<Entry>(), new Set<Entry>()];
  const entryOf = new Map(entries.map((entry) => [entry.finding, entry]));
  /** Gives the entry's edit, if that has joined the batch. */
  const admit = (entry: Entry, fault?: string): Attempt[] => {
    const { source, verdict } = entry.finding;
    const isFresh = !entry.current && fault === undefined && verdict.kind === "ready";
    overlapping.add(entry);
    // Planning it would be wasted, if it must be planned again after this batch.
    if (isFresh && accepted.isClaimed(source.file.fileName, spanOf(territoryOf(entry.finding)))) return [];
    const next = (fault === undefined && entry.current) || entry.attempts.next(fault ?? "").value;
    entry.current = typeof next === "object" ? next : undefined;
    if (entry.current && !accepted.admits(entry.current)) return [];
    overlapping.delete(entry);
    if (typeof next === "string") declined.set(entry, next);
    if (entry.current) accepted.add(entry.current);
    return entry.current ? [entry.current] : [];
  };

  let unchecked = entries.flatMap((entry, index) => {
    onProgress?.(index / entries.length);
    return admit(entry);
  });
  let recheck = new Scope();
  const farReaching = new Set<Attempt>();
  while (accepted.members.size > 0) {
    for (const edit of unchecked) if (edit.reach === "project") farReaching.add(edit);
    const faults = faultsOf(accepted, nearScope(unchecked, recheck), farReaching, verifier);
    if (faults.length === 0) break;

    const blamed = blame(faults, accepted, verifier);
    for (const edit of blamed.keys()) {
      accepted.delete(edit);
      farReaching.delete(edit);
    }
    recheck = editedBy(blamed.keys(), Scope.of(faults.filter(({ file }) => !isNew(file, blamed.keys()))));
    const left = [...overlapping];
    unchecked = [...blamed].flatMap(([edit, fault]) => {
      const entry = entryOf.get(edit.finding) as Entry;
      if (!fault) postponed.add(entry);
      return fault ? admit(entry, reasonOf(fault, edit)) : [];
    });
    // What was in their way may have left. So a batch that accepts nothing leaves nothing waiting.
    unchecked.push(...left.flatMap((entry) => admit(entry)));
    if (accepted.members.size > 0) continue;
    unchecked = [...postponed].flatMap((entry) => admit(entry));
    postponed.clear();
  }
  const fixed = fixedBy(accepted.members, entries);
  for (const entry of fixed.keys()) declined.delete(entry);
  const waiting = entries.filter((entry) => !fixed.has(entry) && (overlapping.has(entry) || postponed.has(entry)));
  return { accepted, fixed, declined, waiting };
}

function fixedBy(edits: Iterable<Attempt>, entries: readonly Entry[]): Map<Entry, Attempt> {
  const keyOf = ({ rule }: Finding, file: string, start: number): string => `${rule.id} ${file} ${start}`;
  const covering = new Map<string | Finding, Attempt>();
  for (const edit of edits) {
    covering.set(edit.finding, edit);
    for (const node of edit.covers)
      covering.set(keyOf(edit.finding, node.getSourceFile().fileName, node.getStart()), edit);
  }
  return new Map(
    entries.flatMap((entry) => {
      const { finding } = entry;
      const edit =
        covering.get(finding) ?? covering.get(keyOf(finding, finding.source.file.fileName, finding.site.anchor.start));
      return edit ? [[entry, edit] as const] : [];
    }),
  );
}

/** The files in the `scope` come first. Once they are sound, those that may notice the `farReaching` edits are checked. */
function faultsOf(batch: Combination<Attempt>, scope: Scope, farReaching: Set<Attempt>, verifier: Verifier): Fault[] {
  const changes = batch.changes();
  const trial = verifier.trial(changes, editedBy(farReaching, Scope.ofProjects(scope)));
  const errors = verifier.faultsIn(trial, scope);
  const near = [...errors, ...lostNarrowing(scope, batch, trial, verifier.workspace)];
  if (near.length > 0 || farReaching.size === 0) return near;
  const changed = verifier.changedOutside(trial, editedBy(farReaching));
  farReaching.clear();
  if (changed.length === 0) return [];
  const wide = verifier.around(changed, new Set([...scope.files.values()].flatMap((files) => [...files])));
  const isBuilt = [...wide.files.keys()].every((id) => !trial.getProject(id)?.dirty);
  return verifier.faultsIn(isBuilt ? trial : verifier.trial(changes, wide), wide);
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

function lostNarrowing(scope: Scope, batch: Combination<Attempt>, trial: Snapshot, workspace: Workspace): Fault[] {
  return [...scope.files].flatMap(([id, files]) => {
    const project = trial.getProject(id);
    return [...files].flatMap((file) => {
      const toolchain = toolchainOf(file, workspace.tsconfigOf(project));
      if (!project || !forgetsNarrowing(toolchain)) return [];
      return narrowedInNewClosures(file, batch.editsIn(file), project).map((use): Fault => {
        const text = `${compilerName(toolchain)} forgets the narrowing of ${use.getText()} inside a callback.`;
        return { key: text, project: id, file, positions: [use.getStart()], code: 0, text };
      });
    });
  });
}
