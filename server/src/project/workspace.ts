import fs from "node:fs";
import path from "node:path";
import type { SourceFile } from "typescript/ast";
import type { Checker, Project, Snapshot } from "typescript/sync";
import { Compiler, meansCompilerCrashed } from "./compiler.ts";
import { Crashes, type Crash } from "./crashes.ts";
import { crashingOnLoad } from "./load-crashes.ts";
import { decode, peekText } from "./disk-text.ts";
import { FirstLook } from "./first-look.ts";
import { Layers, type DiskChange } from "./layers.ts";
import { isFile, normalize, realPath } from "./paths.ts";
import { Placement } from "./placement.ts";
import { checkerOf } from "./remembering-checker.ts";
import { SavedTexts } from "./saved-texts.ts";
import { forgetDisk, onDisk, withStillDisk } from "./still-disk.ts";
import { Tsconfigs } from "./tsconfigs.ts";
import { UnlistedFiles } from "./unlisted-files.ts";
import { FileError, isTooDeep, TOO_DEEP, UserError } from "./user-error.ts";

/** A file as one project sees it. It is valid until the `Workspace.use` that it came from returns. */
export interface Source {
  readonly file: SourceFile;
  readonly project: Project;
  /** Where its options come from. That tsconfig need not list the file. */
  readonly tsconfig: string | undefined;
  readonly checker: Checker;
  readonly workspace: Workspace;
}

/** Files whose change can alter what any import means. */
const SHAPES_PROJECTS =
  /^((ts|js)config.*\.json|package\.json|\.?package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

const CLOSES_BETWEEN_SWEEPS = 10;

class OutOfDate extends Error {}

/** Whether `Workspace.use` mends this fault, if it is let through to there. */
export function isMendable(error: unknown): boolean {
  return error instanceof OutOfDate || meansCompilerCrashed(error);
}

/** The user's files as the compiler sees them, unsaved text included. */
export class Workspace {
  /** The real paths of the folders that the user opened. Callers are searched for inside them. */
  roots: readonly string[];
  readonly compiler = new Compiler(() => this.roots[0]);
  private readonly unsaved = new Map<string, string>();
  private readonly saved = new SavedTexts();
  private readonly layers = new Layers(this.compiler, this.unsaved);
  private readonly tsconfigs = new Tsconfigs(this.layers, this.compiler);
  private readonly unlisted = new UnlistedFiles(this.layers, this.tsconfigs, (file) => this.text(file));
  private readonly firstLook = new FirstLook(this.layers);
  private readonly placement = new Placement(this.layers, this.tsconfigs, this.unlisted, () => this.snapshot());
  /** Every rule asks for its file, and each answer would be a round trip to the compiler. */
  private readonly knownSources = new WeakMap<Project, Map<string, Source>>();
  private readonly facts = new Map<string, unknown>();
  private readonly crashes = new Crashes();
  /** Files that the compiler cannot even parse. It is shown them empty. */
  private readonly hidden = new Set<string>();
  private readonly onCrash: (crash: Crash) => void;
  private closes = 0;

  constructor(roots: readonly string[], onCrash: (crash: Crash) => void = () => {}) {
    this.onCrash = onCrash;
    this.roots = roots.map((root) => realPath(normalize(root)));
  }

  /** Runs one unit of work. If the compiler has crashed or fallen behind the disk, that is mended and the work is tried again. */
  use<T>(work: () => T): T {
    const seen = new Set<unknown>();
    for (;;) {
      try {
        return withStillDisk(work);
      } catch (error) {
        if (isTooDeep(error)) throw new FileError(TOO_DEEP);
        if (meansCompilerCrashed(error)) this.recover(error, seen);
        else if (!(error instanceof OutOfDate) || seen.has(OutOfDate)) throw error;
        else {
          seen.add(OutOfDate);
          this.reload();
        }
      } finally {
        this.facts.clear();
        this.layers.sweep();
      }
    }
  }

  /** If the compiler crashes inside `work`, this file is taken for the cause. */
  about<T>(file: string, work: () => T): T {
    return this.crashes.during({ file }, work);
  }

  /** Asks about the files in one request, or after a crash in one each, to learn which is the cause. */
  aboutEach<T>(files: readonly string[], ask: (some: readonly string[]) => readonly T[]): readonly T[] {
    if (files.length === 0) return [];
    return this.crashes.isCareful ? files.flatMap((file) => this.about(file, () => ask([file]))) : ask(files);
  }

  /** What many sites would each work out. It is kept until the unit of work ends or a text changes. */
  once<T>(key: string, compute: () => T): T {
    if (!this.facts.has(key)) this.facts.set(key, compute());
    return this.facts.get(key) as T;
  }

  setText(file: string, text: string): void {
    if (this.unsaved.get(file) === text) return;
    this.forgive(file);
    // The file may be newer than its project's list of files, and a layer alone does not refresh that list.
    if (!this.placement.has(file) && !this.layers.covers(file)) this.layers.notify(file, "created");
    this.unsaved.set(file, text);
    this.layers.lay(file, text);
    this.facts.clear();
  }

  /** Goes back to what the disk holds, and unloads every project of which the editor has no file open. */
  forgetText(file: string): void {
    this.unsaved.delete(file);
    const saved = peekText(file);
    this.layers.lay(file, saved);
    if (saved === undefined) this.placement.forget(file);
    this.placement.keepOnly(this.unsaved.keys());
    if (++this.closes % CLOSES_BETWEEN_SWEEPS > 0) return;
    // Types and symbols point into those trees. None is used again, since the next question starts a new snapshot.
    this.layers.dropTrial();
    this.firstLook.end();
    this.compiler.forgetTrees();
    this.saved.clear();
  }

  unsavedText(file: string): string | undefined {
    return this.unsaved.get(file);
  }

  unsavedTexts(): [file: string, text: string][] {
    return [...this.unsaved];
  }

  text(file: string): string | undefined {
    return this.unsaved.get(file) ?? this.saved.get(file);
  }

  /** Not every editor reports changes on disk, and none does so at once. */
  assertCurrent(file: string, seen: string): void {
    if (this.unsaved.has(file)) return;
    // A file that cannot be decoded cannot be compared either. It is never edited.
    const isCurrent = (): boolean => isFile(file) && (decode(fs.readFileSync(file)) ?? seen) === seen;
    if (!onDisk(`current ${file}`, isCurrent))
      throw new OutOfDate(`${file} keeps changing on disk. Try again when nothing else is writing it.`);
  }

  changedOnDisk(file: string, change: DiskChange): void {
    if (!this.unsaved.has(file)) this.forgive(file);
    // A folder that goes is reported once, and not file by file.
    const heldSources = (project: Project): boolean =>
      project.program.getRootFileNames().some((name) => name.startsWith(`${file}/`));
    const isFolder = change === "deleted" && !/\.([cm]?[jt]sx?|json)$/.test(file);
    if (SHAPES_PROJECTS.test(path.basename(file)) || this.tsconfigs.has(file)) return this.reload();
    if (isFolder) return this.use(() => void (this.layers.loadedProjects.some(heldSources) && this.reload()));
    if (this.unsaved.has(file)) return;
    if (change !== "changed") this.tsconfigs.forgetLists();
    if (change === "deleted") this.placement.forget(file);
    if (this.layers.covers(file)) this.layers.lay(file, peekText(file));
    else this.layers.notify(file, change);
  }

  /** Why the file's project cannot be loaded, if it cannot. */
  faultOf(file: string): Error | undefined {
    return this.crashOn(file) ?? this.tsconfigs.faultOf(file);
  }

  /** Set if the compiler is known to crash on the file. */
  crashOn(file: string): Error | undefined {
    return this.crashes.faultOf(file);
  }

  source(file: string): Source {
    const fault = this.faultOf(file);
    if (fault) throw fault;
    const [source] = this.sources([file]);
    // A file that was in a project only through an import is in none once that import is gone.
    if (!source) throw new OutOfDate(`The compiler could not load ${file}.`);
    return source;
  }

  /** Like `source`, but before any project has loaded it may see only what the file imports. That is no ground for an edit. */
  sourceAtFirstLook(name: string): Source {
    const seen = this.faultOf(name) ? undefined : this.firstLook.at(name, this.unsaved, this.compiler);
    const isCurrent = seen?.file.fileName === name && seen.file.text === this.text(name);
    return isCurrent ? { ...seen, checker: checkerOf(seen.project), workspace: this } : this.source(name);
  }

  get isAtFirstLook(): boolean {
    return this.firstLook.isOn;
  }

  /** Each file in its own project. Opening them together costs one update. */
  sources(files: readonly string[]): Source[] {
    this.open(files);
    return files.flatMap((name) => {
      const project = this.projectOf(name);
      if (!project) return [];
      const known = this.knownSources.get(project) ?? new Map<string, Source>();
      this.knownSources.set(project, known);
      const file = known.has(name) ? undefined : project.program.getSourceFile(name);
      const tsconfig = this.tsconfigOf(project);
      if (file) known.set(name, { file, project, tsconfig, checker: checkerOf(project), workspace: this });
      return known.get(name) ?? [];
    });
  }

  projectOf(file: string): Project | undefined {
    return this.placement.projectOf(file);
  }

  /** The user's tsconfig that the project's options come from. */
  tsconfigOf(project: Project | undefined): string | undefined {
    return this.unlisted.originOf(project?.configFileName);
  }

  /** Whether it is the project of a package's files that no tsconfig lists. */
  isForUnlistedFiles(project: Project): boolean {
    return this.unlisted.isProject(project.configFileName);
  }

  /** The files that the source's project starts from, and those that its tsconfig lists. */
  filesAround({ project, tsconfig }: Source): readonly string[] {
    const own = project.program.getRootFileNames();
    return tsconfig && this.isForUnlistedFiles(project) ? [...this.tsconfigs.filesOf(tsconfig), ...own] : own;
  }

  open(files: readonly string[]): void {
    // A caller in such a file could be neither seen nor updated.
    const crash = files.map((file) => this.crashOn(file)).find((fault) => fault);
    if (crash) throw crash;
    this.placement.place(files);
  }

  snapshot(): Snapshot {
    this.firstLook.end();
    try {
      return this.crashes.during("loading", () => this.layers.current());
    } catch (error) {
      if (!meansCompilerCrashed(error)) this.reload();
      throw error;
    }
  }

  /** Those projects with other texts, which leaves the workspace as it was. It lasts until the next trial or change. */
  trial(texts: ReadonlyMap<string, string>, projects: readonly Project["id"][] | true): Snapshot {
    this.snapshot();
    return this.layers.trial(texts, projects);
  }

  /** The file that the source would get by importing this module. */
  resolve(specifier: string, { file, project }: Source): string | undefined {
    return this.once(`${specifier} from ${path.dirname(file.fileName)} in ${project.id}`, () =>
      this.compiler.resolve(specifier, file.fileName, project, this.snapshot()),
    );
  }

  /** Forgets every project. They load again when they are next needed. */
  reload(isCompilerGone = false): void {
    this.firstLook.end();
    this.layers.reset(isCompilerGone);
    this.tsconfigs.clear();
    this.placement.clear();
    this.facts.clear();
    for (const file of this.hidden) this.layers.lay(file, "");
    forgetDisk();
  }

  close(): void {
    this.reload(true);
    this.compiler.stop();
  }

  /** `seen` holds the crashes of this unit of work so far. A file is left out at its second. */
  private recover(crash: Error, seen: Set<unknown>): void {
    const details = this.compiler.detailsOf(crash);
    const activity = this.crashes.activityAt(crash);
    const key = typeof activity === "object" ? activity.file : activity;
    const asked = [...this.placement.asked];
    this.close();
    this.crashes.isCareful ||= activity === undefined;
    if (!seen.has(key)) {
      seen.add(key);
      return this.onCrash({ details });
    }
    const culprit = activity === "loading" ? crashingOnLoad(asked, this) : key;
    const message = culprit && this.crashes.blame(culprit);
    this.onCrash({ details, message });
    if (!message) throw new UserError("The TypeScript compiler keeps crashing, and no one file is the cause.");
    if (activity === "loading" && !culprit.endsWith(".json")) this.hidden.add(culprit);
    this.reload();
  }

  private forgive(file: string): void {
    if (this.crashes.forgive(file) && this.hidden.delete(file)) this.reload();
  }
}
