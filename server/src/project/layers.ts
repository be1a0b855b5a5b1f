import { createFileSystemLayer } from "typescript/fs";
import type { Project, Snapshot } from "typescript/sync";
import type { Compiler } from "./compiler.ts";
import { isFile } from "./paths.ts";

export type DiskChange = "changed" | "created" | "deleted";

interface Pending extends Record<DiskChange, string[]> {
  readonly texts: Map<string, string | undefined>;
  readonly opened: Set<string>;
  readonly closed: Set<string>;
}

function nothingPending(): Pending {
  return { texts: new Map(), opened: new Set(), closed: new Set(), changed: [], created: [], deleted: [] };
}

/** What the compiler is shown: the disk, with texts laid over it. Changes wait until a snapshot is asked for. */
export class Layers {
  private readonly compiler: Compiler;
  private readonly unsaved: ReadonlyMap<string, string>;
  private snapshot: Snapshot | undefined;
  private retired: Snapshot[] = [];
  private readonly opened = new Set<string>();
  /** Files that a layer covers. A layer cannot be lifted, so the disk's text is laid over it instead. */
  private readonly layered = new Set<string>();
  private pending = nothingPending();
  /** A trial is usually applied next, and building its program again would cost as much as the trial did. */
  private lastTrial: { readonly texts: ReadonlyMap<string, string>; readonly snapshot: Snapshot } | undefined;

  constructor(compiler: Compiler, unsaved: ReadonlyMap<string, string>) {
    this.compiler = compiler;
    this.unsaved = unsaved;
  }

  get loadedProjects(): readonly Project[] {
    return this.snapshot?.getProjects() ?? [];
  }

  /** `undefined` takes the file away. */
  lay(file: string, text: string | undefined): void {
    this.pending.texts.set(file, text);
  }

  covers(file: string): boolean {
    return this.layered.has(file) || this.pending.texts.has(file);
  }

  notify(file: string, change: DiskChange): void {
    this.pending[change].push(file);
  }

  /** The tsconfigs of the projects that the next snapshot has. */
  get openProjects(): readonly string[] {
    return [...this.opened];
  }

  open(tsconfig: string): void {
    if (this.opened.has(tsconfig)) return;
    this.opened.add(tsconfig);
    if (!this.pending.closed.delete(tsconfig)) this.pending.opened.add(tsconfig);
  }

  close(tsconfig: string): void {
    this.opened.delete(tsconfig);
    if (!this.pending.opened.delete(tsconfig)) this.pending.closed.add(tsconfig);
  }

  /** The current snapshot with other texts in it. It lasts until the next trial or change. */
  trial(texts: ReadonlyMap<string, string>, ensurePrograms: readonly Project["id"][] | true): Snapshot {
    const before = this.current();
    const last = this.lastTrial;
    this.lastTrial = undefined;
    // A change to one file, with the same imports, takes a thirtieth of the time of any other. A retry is mostly such.
    const differing = [...texts].filter(([file, text]) => last?.texts.get(file) !== text);
    const isRetry = last && differing.length <= 1 && [...last.texts.keys()].every((file) => texts.has(file));
    const fileSystem = createFileSystemLayer(isRetry ? differing : [...texts]);
    const snapshot = (isRetry ? last.snapshot : before).update({ fileSystem, ensurePrograms });
    last?.snapshot.dispose();
    this.lastTrial = { texts, snapshot };
    return snapshot;
  }

  dropTrial(): void {
    if (this.lastTrial) this.retire(this.lastTrial.snapshot);
    this.lastTrial = undefined;
  }

  /** Work that is under way may still be asking the snapshot, so it is disposed of only by `sweep`. */
  retire(snapshot: Snapshot): void {
    this.retired.push(snapshot);
  }

  sweep(): void {
    for (const snapshot of this.retired.splice(0)) snapshot.dispose();
  }

  /** Forgets every project. If the compiler `isGone`, so are its snapshots. */
  reset(isGone = false): void {
    this.dropTrial();
    if (this.snapshot) this.retire(this.snapshot);
    if (isGone) this.retired = [];
    this.snapshot = undefined;
    this.opened.clear();
    this.layered.clear();
    this.pending = { ...nothingPending(), texts: new Map(this.unsaved) };
  }

  current(): Snapshot {
    const { texts, opened, closed, changed, created, deleted } = this.pending;
    const isOnlyText = opened.size + changed.length + created.length + deleted.length === 0;
    if (this.snapshot && isOnlyText && texts.size === 0) return this.snapshot;
    const trial = this.lastTrial;
    const isTrial =
      isOnlyText &&
      closed.size === 0 &&
      trial?.texts.size === texts.size &&
      [...texts].every(([file, text]) => trial.texts.get(file) === text);
    if (isTrial) this.lastTrial = undefined;
    else this.dropTrial();
    const pending = this.pending;
    this.pending = nothingPending();
    for (const file of texts.keys()) this.layered.add(file);
    const next = isTrial ? this.completed(trial.snapshot) : this.updated(pending);
    if (this.snapshot) this.retire(this.snapshot);
    return (this.snapshot = next);
  }

  /** A trial builds only the projects that it checks. */
  private completed(trial: Snapshot): Snapshot {
    if (!trial.getProjects().some(({ dirty }) => dirty)) return trial;
    this.retire(trial);
    return trial.update({ ensurePrograms: true });
  }

  private updated({ texts, opened, closed, changed, created, deleted }: Pending): Snapshot {
    const present: [string, string][] = [];
    const removedPaths: string[] = [];
    for (const [file, text] of texts) {
      if (text === undefined) removedPaths.push(file);
      // The compiler rejects half of a surrogate pair. Its stand-in has the same length.
      else present.push([file, text.toWellFormed()]);
    }
    // A deleted file may be back by now, on disk or in the editor.
    const isGone = (file: string): boolean => !this.unsaved.has(file) && !isFile(file);
    const fileNotifications = {
      changed: [...changed, ...deleted.filter((file) => !isGone(file))],
      created,
      deleted: deleted.filter(isGone),
    };
    const changes = {
      openProjects: [...opened],
      closeProjects: [...closed],
      fileSystem: texts.size > 0 ? createFileSystemLayer(present, { removedPaths }) : undefined,
      fileNotifications,
      ensurePrograms: true as const,
    };
    return this.snapshot ? this.snapshot.update(changes) : this.compiler.api.createSnapshot(changes);
  }
}
