import path from "node:path";
import { DiagnosticCategory, type Diagnostic, type Program, type Project, type Snapshot } from "typescript/sync";
import type { FileChange } from "../project/file-change.ts";
import { isOwnSource } from "../project/paths.ts";
import type { Workspace } from "../project/workspace.ts";

/** An error that was not there before. */
export interface CompileError {
  /** The same for the same error in another trial. */
  readonly key: string;
  readonly project: ProjectId;
  readonly file: string | undefined;
  /** In the edited text. There are several if errors of the same words stood there before, since any may be the new one. */
  readonly positions: readonly number[];
  readonly code: number;
  readonly text: string;
}

const CRASHES = "The compiler crashes on this file, so the edit cannot be checked there.";

type ProjectId = Project["id"];

/** Files to check, each in a project. */
export class Scope {
  readonly files = new Map<ProjectId, Set<string>>();

  add(project: ProjectId, files: Iterable<string>): this {
    const own = this.files.get(project) ?? new Set();
    for (const file of files) own.add(file);
    this.files.set(project, own);
    return this;
  }

  static ofProjects({ files }: Scope): Scope {
    return [...files.keys()].reduce((scope, id) => scope.add(id, []), new Scope());
  }

  static of(faults: readonly CompileError[]): Scope {
    const scope = new Scope();
    for (const { project, file } of faults) scope.add(project, file === undefined ? [] : [file]);
    return scope;
  }
}

export function errorText({ file, text }: CompileError): string {
  return `${path.basename(file ?? "the project")}: ${text.replace(/(?<=^.{200}).+/s, "…")}`;
}

/** Tries changes in memory. Errors that were there before do not count, and are asked for only where one is in question. */
export class Verifier {
  readonly workspace: Workspace;
  /** How often each error stood in a file. Fixes add none, so it holds for all the rounds of a batch. */
  private readonly earlier = new Map<string, Map<string, number>>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /** It builds the projects of the scope, or with none all. */
  trial(changes: readonly FileChange[], scope?: Scope): Snapshot {
    const texts = new Map(changes.map((change) => [change.path, change.after]));
    return this.workspace.trial(texts, scope ? [...scope.files.keys()] : true);
  }

  newErrorsIn(trial: Snapshot, scope: Scope): CompileError[] {
    const before = this.workspace.snapshot();
    return [...scope.files].flatMap(([id, wanted]) => {
      const program = trial.getProgram(id);
      if (!program) return [];
      const original = before.getProgram(id);
      const errors = [...program.getProgramDiagnostics().map(ofProject), ...this.errorsOf(program, [...wanted])];
      this.learn(id, errors, original);
      const unchecked = [...wanted]
        .filter((file) => this.workspace.crashOn(file))
        .map((file): CompileError => ({ key: file, project: id, file, code: 0, text: CRASHES, positions: [0] }));
      const groups = new Map<string, Diagnostic[]>();
      for (const error of errors) groups.set(keyOf(error), [...(groups.get(keyOf(error)) ?? []), error]);
      const added = [...groups].flatMap(([key, alike]): CompileError[] => {
        const [{ fileName: file, code, text }] = alike as [Diagnostic];
        const allowed = this.earlier.get(`${id} ${file}`)?.get(key) ?? 0;
        const places = alike.length <= allowed ? [] : allowed > 0 ? [alike] : alike.map((one) => [one]);
        return places.map((some) => ({ key, project: id, file, code, text, positions: some.map(({ pos }) => pos) }));
      });
      return [...added, ...unchecked];
    });
  }

  /** Those of the edited files that look different from outside. Other files see only what declarations would say. */
  changedOutside(trial: Snapshot, edited: Scope): string[] {
    const before = this.workspace.snapshot();
    return [...edited.files].flatMap(([id, files]) => {
      const [now, earlier] = [trial, before].map((snapshot) =>
        this.declarationsOf([...files], snapshot.getProgram(id)),
      );
      return now !== undefined && now === earlier ? [] : [...files];
    });
  }

  /** The files that share a project with a changed one, but for those that are `checked`. */
  around(changed: readonly string[], checked: ReadonlySet<string>): Scope {
    const scope = new Scope();
    const seen = new Set(checked);
    // Projects overlap. The largest of the user's goes first, so that the others have little left to check.
    const size = (project: Project): number =>
      this.workspace.isForUnlistedFiles(project) ? 0 : project.program.getRootFileNames().length;
    for (const { id, program } of this.workspace
      .snapshot()
      .getProjects()
      .toSorted((a, b) => size(b) - size(a))) {
      const own = new Set<string>(program.getSourceFileNames().filter(isOwnSource));
      if (changed.some((file) => own.has(file)) && [...own].some((file) => !seen.has(file)))
        scope.add(
          id,
          [...own].filter((file) => seen.size < seen.add(file).size),
        );
    }
    return scope;
  }

  private learn(id: ProjectId, errors: readonly Diagnostic[], original: Program | undefined): void {
    const unknown = new Set(
      errors.map(({ fileName }) => fileName).filter((file) => !this.earlier.has(`${id} ${file}`)),
    );
    if (unknown.size === 0) return;
    const files = original?.getSourceFileNames().filter((file) => unknown.has(file)) ?? [];
    const found = [
      ...(original && unknown.has(undefined) ? original.getProgramDiagnostics().map(ofProject) : []),
      ...(original ? this.errorsOf(original, files) : []),
    ];
    for (const file of unknown) this.earlier.set(`${id} ${file}`, new Map());
    for (const error of found) {
      const counts = this.earlier.get(`${id} ${error.fileName}`);
      counts?.set(keyOf(error), (counts.get(keyOf(error)) ?? 0) + 1);
    }
  }

  private errorsOf(program: Program, files: readonly string[]): readonly Diagnostic[] {
    const { declaration, composite } = program.getCompilerOptions();
    const able = files.filter((file) => !this.workspace.crashOn(file));
    return this.workspace
      .aboutEach(able, (some) => [
        ...program.getSyntacticDiagnostics(some),
        ...program.getSemanticDiagnostics(some),
        ...(declaration || composite ? program.getDeclarationDiagnostics(some) : []),
      ])
      .filter((diagnostic) => diagnostic.category === DiagnosticCategory.Error);
  }

  private declarationsOf(files: readonly string[], program: Program | undefined): string | undefined {
    if (!program) return undefined;
    const emitted = this.workspace.aboutEach(files, (some) => [program.getDeclarationEmit(some)]);
    const outputs = emitted.flatMap(({ outputFiles }) => [...outputFiles]);
    if (emitted.some((one) => one.emitSkipped || one.diagnostics.length > 0) || outputs.length < files.length)
      return undefined;
    return outputs
      .filter(([name]) => !name.endsWith(".map"))
      .map(([, { text }]) => text)
      .toSorted()
      .join();
  }
}

/** Errors are matched by file and text, since an edit moves them. */
function keyOf({ fileName, code, text }: Diagnostic): string {
  return `${fileName} ${code} ${text}`;
}

function ofProject(error: Diagnostic): Diagnostic {
  return { ...error, fileName: undefined };
}
