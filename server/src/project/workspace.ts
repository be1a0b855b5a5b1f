import fs from "node:fs";
import path from "node:path";
import type { SourceFile } from "typescript/ast";
import { createFileSystemLayer } from "typescript/fs";
import { API, type Checker, type Project, type Snapshot } from "typescript/sync";
import { decode, peekText } from "./disk-text.ts";
import { firstLookAt } from "./first-look.ts";
import { nativeBinary } from "./installation.ts";
import { PLACEHOLDER, translateTsconfig } from "./legacy-options.ts";
import { ancestors, isFile, normalize } from "./paths.ts";
import { readTsconfig } from "./tsconfig.ts";
import { FileError, messageOf, UserError } from "./user-error.ts";

/** A file as one project sees it. It is valid until the `Workspace.use` that it came from returns. */
export interface Source {
  readonly file: SourceFile;
  readonly project: Project;
  readonly tsconfig: string | undefined;
  readonly checker: Checker;
  readonly workspace: Workspace;
}

/** Files whose change can alter what any import means. */
const SHAPES_PROJECTS =
  /^((ts|js)config.*\.json|package\.json|\.?package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

/** The compiler's client keeps every tree that it has fetched, and can only forget all of them at once. */
const CLOSES_BETWEEN_SWEEPS = 10;

class OutOfDate extends Error {}

/** The link to the compiler process. It shows the compiler unsaved text and translated tsconfigs, never the disk. */
export class Workspace {
  /** The folders that the user opened. Callers are searched for inside them. */
  roots: readonly string[];
  private api: API | undefined;
  private snapshot: Snapshot | undefined;
  private retired: Snapshot[] = [];
  private readonly unsaved = new Map<string, string>();
  private readonly opened = new Set<string>();
  /** For each tsconfig seen, what is wrong with it. */
  private readonly configs = new Map<string, UserError | undefined>();
  /** Files that a layer covers. A layer cannot be lifted, so the disk's text is laid over it instead. */
  private readonly layered = new Set<string>();
  private pending = noChanges();
  /** A trial is usually applied next, and building its program again would cost as much as the trial did. */
  private lastTrial: { readonly texts: ReadonlyMap<string, string>; readonly snapshot: Snapshot } | undefined;

  /** Every rule asks for its file, and each answer would be a round trip to the compiler. */
  private readonly knownSources = new WeakMap<Snapshot, Map<string, Source>>();
  /** It is taken at most once, and given up when the projects load. */
  private firstLook: { readonly source: Source; readonly snapshot: Snapshot } | "not yet" | "over" = "not yet";
  private closes = 0;
  private fromDisk: Map<string, unknown> | undefined;

  /** One that is used for a single batch of work reads the disk only once. Whoever applies its edits checks them. */
  constructor(roots: readonly string[], lifetime: "session" | "batch" = "session") {
    this.roots = roots.map((root) => normalize(root));
    this.fromDisk = lifetime === "batch" ? new Map() : undefined;
  }

  /** Runs work as a batch, so that several rules share one search of the disk. */
  withStillDisk<T>(work: () => T): T {
    const outer = this.fromDisk;
    this.fromDisk ??= new Map();
    try {
      return work();
    } finally {
      this.fromDisk = outer;
    }
  }

  /** What `read` finds on disk, which a batch remembers. */
  onDisk<T>(key: string, read: () => T): T {
    if (!this.fromDisk) return read();
    if (!this.fromDisk.has(key)) this.fromDisk.set(key, read());
    return this.fromDisk.get(key) as T;
  }

  unsavedTexts(): [file: string, text: string][] {
    return [...this.unsaved];
  }

  /** Runs one unit of work. If the compiler has died or fallen behind the disk, that is mended and the work is tried again. */
  use<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof RangeError && error.message.includes("call stack"))
        throw new FileError("An expression nests too deeply to be analysed.");
      if (error instanceof OutOfDate) this.reload();
      else if (/EOF|EPIPE|ECONNRESET|EBADF/.test(messageOf(error)) && !(error instanceof UserError)) this.close();
      else throw error;
      return work();
    } finally {
      for (const snapshot of this.retired.splice(0)) snapshot.dispose();
    }
  }

  setText(file: string, text: string): void {
    if (this.unsaved.get(file) === text) return;
    // The file may be newer than its project's list of files, and a layer alone does not refresh that list.
    if (!this.opened.has(file) && !this.layered.has(file)) this.pending.created.push(file);
    this.unsaved.set(file, text);
    this.pending.texts.set(file, text);
  }

  /** Goes back to what the disk holds, and lets go of every file that the editor does not have open. */
  forgetText(file: string): void {
    this.unsaved.delete(file);
    this.pending.texts.set(file, peekText(file));
    for (const other of this.opened) {
      if (this.unsaved.has(other) || this.pending.opened.includes(other)) continue;
      this.opened.delete(other);
      this.pending.closed.add(other);
    }
    if (++this.closes % CLOSES_BETWEEN_SWEEPS > 0) return;
    // Types and symbols point into those trees. None is used again, since the next question starts a new snapshot.
    this.dropTrial();
    this.endFirstLook();
    this.api?.clearSourceFileCache();
  }

  unsavedText(file: string): string | undefined {
    return this.unsaved.get(file);
  }

  text(file: string): string | undefined {
    return this.unsaved.get(file) ?? this.onDisk(file, () => peekText(file));
  }

  /** Not every editor reports changes on disk, and none does so at once. */
  assertCurrent(file: string, seen: string): void {
    if (this.unsaved.has(file)) return;
    // A file that cannot be decoded cannot be compared either. It is never edited.
    if (!isFile(file) || (decode(fs.readFileSync(file)) ?? seen) !== seen)
      throw new OutOfDate(`${file} keeps changing on disk.`);
  }

  changedOnDisk(file: string, change: "changed" | "created" | "deleted"): void {
    // A folder that goes is reported once, and not file by file.
    const heldSources = (project: Project): boolean =>
      project.program.getRootFileNames().some((name) => name.startsWith(`${file}/`));
    const isFolder = change === "deleted" && !/\.([cm]?[jt]sx?|json)$/.test(file);
    if (SHAPES_PROJECTS.test(path.basename(file)) || this.configs.has(file)) return this.reload();
    if (isFolder) return this.use(() => void (this.snapshot?.getProjects().some(heldSources) && this.reload()));
    if (this.unsaved.has(file)) return;
    if (this.layered.has(file) || this.pending.texts.has(file)) this.pending.texts.set(file, peekText(file));
    else this.pending[change].push(file);
  }

  source(file: string): Source {
    const [source] = this.sources([file]);
    const fault = this.configsAbove(file).map((config) => this.configs.get(config))[0];
    if (fault) throw fault;
    // A file that was in a project only through an import is in none once that import is gone.
    if (!source) throw new OutOfDate(`The compiler could not load ${file}.`);
    return source;
  }

  /** Like `source`, but before any project has loaded it may see only what the file imports. That is no ground for an edit. */
  sourceAtFirstLook(name: string): Source {
    if (this.firstLook === "not yet") {
      this.firstLook = "over";
      const look = firstLookAt(name, this.unsaved, this.compiler());
      const [project] = look?.snapshot.getProjects() ?? [];
      const file = project?.program.getSourceFile(name);
      if (look && project && file)
        this.firstLook = { source: this.sourceOf(file, project, look.tsconfig), snapshot: look.snapshot };
    }
    const source = this.firstLook === "over" ? undefined : this.firstLook.source;
    return source?.file.fileName === name && source.file.text === this.text(name) ? source : this.source(name);
  }

  get isAtFirstLook(): boolean {
    return typeof this.firstLook === "object";
  }

  /** Each file in its own project. Opening them together costs one update. */
  sources(files: readonly string[]): Source[] {
    this.open(files);
    const snapshot = this.current();
    const known = this.knownSources.get(snapshot) ?? new Map<string, Source>();
    this.knownSources.set(snapshot, known);
    for (const name of files.filter((one) => !known.has(one))) {
      const project = snapshot.getDefaultProjectForFile(name);
      const file = project?.program.getSourceFile(name);
      if (project && file) known.set(name, this.sourceOf(file, project, project.configFileName));
    }
    return files.flatMap((name) => known.get(name) ?? []);
  }

  open(files: readonly string[]): void {
    for (const file of files.filter((name) => !this.opened.has(name))) {
      for (const config of this.configsAbove(file)) this.translate(config);
      this.opened.add(file);
      if (!this.pending.closed.delete(file)) this.pending.opened.push(file);
    }
  }

  /** Shows `inspect` the workspace without and with the given texts, and leaves it as it was. */
  trial<T>(texts: ReadonlyMap<string, string>, inspect: (before: Snapshot, after: Snapshot) => T): T {
    const before = this.current();
    const after = before.update({ fileSystem: createFileSystemLayer([...texts]), ensurePrograms: true });
    this.dropTrial();
    this.lastTrial = { texts, snapshot: after };
    return inspect(before, after);
  }

  /** Syntax alone, with no project loaded. */
  parse<T>(file: string, text: string, read: (parsed: SourceFile) => T): T {
    const lease = this.compiler().createSourceFile(file, text);
    try {
      return read(lease.sourceFile);
    } finally {
      lease.dispose();
    }
  }

  /** Whether the source could import this module. */
  resolves(specifier: string, { file, project }: Source): boolean {
    const resolver = this.compiler().createModuleResolver(project.program.getCompilerOptions());
    try {
      const options = { snapshot: this.current() };
      return !!resolver.resolveModuleName(specifier, path.dirname(file.fileName), undefined, options).resolvedModule;
    } finally {
      resolver.dispose();
    }
  }

  /** Forgets every project. They load again when they are next needed. */
  reload(): void {
    this.dropTrial();
    this.endFirstLook();
    if (this.snapshot) this.retired.push(this.snapshot);
    this.snapshot = undefined;
    this.fromDisk?.clear();
    for (const known of [this.opened, this.configs, this.layered]) known.clear();
    this.pending = { ...noChanges(), texts: new Map(this.unsaved) };
  }

  close(): void {
    this.reload();
    this.retired = [];
    try {
      this.api?.close();
    } catch {
      // It has gone already.
    }
    this.api = undefined;
  }

  private sourceOf(file: SourceFile, project: Project, tsconfig: string | undefined): Source {
    return { file, project, tsconfig, checker: project.checker, workspace: this };
  }

  private endFirstLook(): void {
    if (typeof this.firstLook === "object") this.retired.push(this.firstLook.snapshot);
    this.firstLook = "over";
  }

  private dropTrial(): void {
    if (this.lastTrial) this.retired.push(this.lastTrial.snapshot);
    this.lastTrial = undefined;
  }

  private compiler(): API {
    return (this.api ??= new API({ tsserverPath: nativeBinary("tsc"), cwd: this.roots[0] }));
  }

  private configsAbove(file: string): string[] {
    return ancestors(path.dirname(file))
      .map((folder) => normalize(folder, "tsconfig.json"))
      .filter((config) => this.configs.has(config) || this.onDisk(`is ${config}`, () => isFile(config)));
  }

  private translate(file: string): void {
    if (this.configs.has(file)) return;
    this.configs.set(file, undefined);
    try {
      const config = readTsconfig(file);
      this.pending.texts.set(file, translateTsconfig(config));
      this.pending.texts.set(normalize(path.dirname(file), PLACEHOLDER), "");
      for (const reference of config.references) this.translate(reference);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.configs.set(file, error);
    }
  }

  private current(): Snapshot {
    const { texts, opened, closed, ...onDisk } = this.pending;
    const isOnlyText = opened.length + Object.values(onDisk).flat().length === 0;
    if (this.snapshot && isOnlyText && texts.size === 0) return this.snapshot;
    this.pending = noChanges();
    const trial = this.lastTrial;
    const isTrial =
      trial?.texts.size === texts.size && [...texts].every(([file, text]) => trial.texts.get(file) === text);
    if (this.snapshot && trial && isTrial && isOnlyText && closed.size === 0) {
      for (const file of texts.keys()) this.layered.add(file);
      this.retired.push(this.snapshot);
      this.lastTrial = undefined;
      return (this.snapshot = trial.snapshot);
    }
    this.dropTrial();
    this.endFirstLook();
    const present: [string, string][] = [];
    const removedPaths: string[] = [];
    for (const [file, text] of texts) {
      this.layered.add(file);
      if (text === undefined) removedPaths.push(file);
      // The compiler rejects half of a surrogate pair. Its stand-in has the same length.
      else present.push([file, text.toWellFormed()]);
    }
    // A deleted file may be back by now, on disk or in the editor.
    const isGone = (file: string): boolean => !this.unsaved.has(file) && !isFile(file);
    const { changed, created, deleted } = onDisk;
    const fileNotifications = {
      changed: [...changed, ...deleted.filter((file) => !isGone(file))],
      created,
      deleted: deleted.filter(isGone),
    };
    const gone = [...removedPaths, ...fileNotifications.deleted];
    const changes = {
      openFiles: opened.filter((file) => !gone.includes(file)),
      closeFiles: [...closed, ...gone.filter((file) => this.opened.delete(file))],
      fileSystem: texts.size > 0 ? createFileSystemLayer(present, { removedPaths }) : undefined,
      fileNotifications,
      ensurePrograms: true as const,
    };
    try {
      const next = this.snapshot ? this.snapshot.update(changes) : this.compiler().createSnapshot(changes);
      if (this.snapshot) this.retired.push(this.snapshot);
      return (this.snapshot = next);
    } catch (error) {
      this.reload();
      throw error;
    }
  }
}

interface Changes extends Record<"opened" | "changed" | "created" | "deleted", string[]> {
  readonly texts: Map<string, string | undefined>;
  readonly closed: Set<string>;
}

function noChanges(): Changes {
  return { texts: new Map(), closed: new Set(), opened: [], changed: [], created: [], deleted: [] };
}
