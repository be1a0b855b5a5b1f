// Sites that were planned against one snapshot are edited together, and verified once.
import type { Snapshot } from "typescript/sync";
import { spanOf } from "../analysis/syntax.ts";
import { Combination } from "../edits/combination.ts";
import { toolchainOf } from "../project/toolchain.ts";
import { Workspace } from "../project/workspace.ts";
import { enclosingNodeOf, type Attempt } from "./attempts.ts";
import { blame } from "./blame.ts";
import { reasonOf } from "./compile-error-reasons.ts";
import type { Finding } from "./findings.ts";
import { compilerName, forgetsNarrowing, narrowedInNewClosures } from "./older-compilers.ts";
import { Scope, Verifier, type CompileError } from "./verify.ts";

/** A site on its way to a verdict. */
export interface BatchItem {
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
  readonly fixed: ReadonlyMap<BatchItem, Attempt>;
  readonly declined: ReadonlyMap<BatchItem, string>;
  /** They overlap an accepted edit, and are left for another batch. */
  readonly waiting: readonly BatchItem[];
}

export function runBatch(
  items: readonly BatchItem[],
  verifier: Verifier,
  onProgress?: (share: number) => void,
): Outcome {
  const accepted = new Combination<Attempt>();
  const declined = new Map<BatchItem, string>();
  /** Entries that overlap an edit of the batch, and those that are sound but not beside one. */
  const [overlapping, postponed] = [new Set<BatchItem>(), new Set<BatchItem>()];
  const itemOf = new Map(items.map((item) => [item.finding, item]));
  /** Gives the entry's edit, if that has joined the batch. */
  const admit = (item: BatchItem, fault?: string): Attempt[] => {
    const { source, verdict } = item.finding;
    const isFresh = !item.current && fault === undefined && verdict.kind === "ready";
    overlapping.add(item);
    // Planning it would be wasted, if it must be planned again after this batch.
    if (isFresh && accepted.isClaimed(source.file.fileName, spanOf(enclosingNodeOf(item.finding)))) return [];
    const next = (fault === undefined && item.current) || item.attempts.next(fault ?? "").value;
    item.current = typeof next === "object" ? next : undefined;
    if (item.current && !accepted.admits(item.current)) return [];
    overlapping.delete(item);
    if (typeof next === "string") declined.set(item, next);
    if (item.current) accepted.add(item.current);
    return item.current ? [item.current] : [];
  };

  let unchecked = items.flatMap((item, index) => {
    onProgress?.(index / items.length);
    return admit(item);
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
      const item = itemOf.get(edit.finding) as BatchItem;
      if (!fault) postponed.add(item);
      return fault ? admit(item, reasonOf(fault, edit)) : [];
    });
    // What was in their way may have left. So a batch that accepts nothing leaves nothing waiting.
    unchecked.push(...left.flatMap((item) => admit(item)));
    if (accepted.members.size > 0) continue;
    unchecked = [...postponed].flatMap((item) => admit(item));
    postponed.clear();
  }
  const fixed = fixedBy(accepted.members, items);
  for (const item of fixed.keys()) declined.delete(item);
  const waiting = items.filter((item) => !fixed.has(item) && (overlapping.has(item) || postponed.has(item)));
  return { accepted, fixed, declined, waiting };
}

function fixedBy(edits: Iterable<Attempt>, items: readonly BatchItem[]): Map<BatchItem, Attempt> {
  const keyOf = ({ rule }: Finding, file: string, start: number): string => `${rule.id} ${file} ${start}`;
  const covering = new Map<string | Finding, Attempt>();
  for (const edit of edits) {
    covering.set(edit.finding, edit);
    for (const node of edit.covers)
      covering.set(keyOf(edit.finding, node.getSourceFile().fileName, node.getStart()), edit);
  }
  return new Map(
    items.flatMap((item) => {
      const { finding } = item;
      const edit =
        covering.get(finding) ?? covering.get(keyOf(finding, finding.source.file.fileName, finding.site.anchor.start));
      return edit ? [[item, edit] as const] : [];
    }),
  );
}

/** The files in the `scope` come first. Once they are sound, those that may notice the `farReaching` edits are checked. */
function faultsOf(
  batch: Combination<Attempt>,
  scope: Scope,
  farReaching: Set<Attempt>,
  verifier: Verifier,
): CompileError[] {
  const changes = batch.changes();
  const trial = verifier.trial(changes, editedBy(farReaching, Scope.ofProjects(scope)));
  const errors = verifier.newErrorsIn(trial, scope);
  const near = [...errors, ...lostNarrowing(scope, batch, trial, verifier.workspace)];
  if (near.length > 0 || farReaching.size === 0) return near;
  const changed = verifier.changedOutside(trial, editedBy(farReaching));
  farReaching.clear();
  if (changed.length === 0) return [];
  const wide = verifier.around(changed, new Set([...scope.files.values()].flatMap((files) => [...files])));
  const isBuilt = [...wide.files.keys()].every((id) => !trial.getProject(id)?.dirty);
  return verifier.newErrorsIn(isBuilt ? trial : verifier.trial(changes, wide), wide);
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

function lostNarrowing(
  scope: Scope,
  batch: Combination<Attempt>,
  trial: Snapshot,
  workspace: Workspace,
): CompileError[] {
  return [...scope.files].flatMap(([id, files]) => {
    const project = trial.getProject(id);
    return [...files].flatMap((file) => {
      const toolchain = toolchainOf(file, workspace.tsconfigOf(project));
      if (!project || !forgetsNarrowing(toolchain)) return [];
      return narrowedInNewClosures(file, batch.editsIn(file), project).map((use): CompileError => {
        const text = `${compilerName(toolchain)} forgets the narrowing of ${use.getText()} inside a callback.`;
        return { key: text, project: id, file, positions: [use.getStart()], code: 0, text };
      });
    });
  });
}
