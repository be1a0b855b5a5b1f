import { DiagnosticCategory, type Diagnostic, type Program, type Project } from "typescript/sync";
import type { FileChange } from "../project/file-change.ts";
import { isOwnSource } from "../project/paths.ts";
import type { Workspace } from "../project/workspace.ts";
import type { Reach } from "../rules/reach.ts";

/** The first error that the changes would add. Errors that were there before do not count. */
export function firstNewError(
  workspace: Workspace,
  changes: readonly FileChange[],
  reach: Reach,
): Diagnostic | undefined {
  const touched = changes.map((change) => change.path);
  const existing = changes.filter((change) => change.before !== undefined).map((change) => change.path);
  const owners = new Set(workspace.sources(existing).map((source) => source.project.id));
  return workspace.trial(new Map(changes.map((change) => [change.path, change.after])), (before, after) => {
    for (const project of after.getProjects()) {
      if (reach === "touched" && !owners.has(project.id)) continue;
      let listed: readonly string[] | undefined;
      const names = (): readonly string[] => (listed ??= project.program.getSourceFileNames());
      // A large project's list of files takes as long to fetch as a small file does to check.
      const own =
        touched.length === 1 && owners.has(project.id) ? touched : touched.filter((file) => names().includes(file));
      if (own.length === 0) continue;
      const original = before.getProject(project.id);
      // The touched files come first: they are few, and most bad edits show there.
      const isInReach = (file: string): boolean => (reach === "project" ? isOwnSource(file) : reach.includes(file));
      const others = (): string[] => {
        const found = reach === "touched" ? [] : names().filter((file) => isInReach(file) && !own.includes(file));
        const edited = own.filter((file) => existing.includes(file));
        return found.length > 0 && original && looksTheSameOutside(edited, project, original) ? [] : found;
      };
      const error =
        added(project.program.getProgramDiagnostics(), () => original?.program.getProgramDiagnostics() ?? []) ??
        addedIn(own, project, original) ??
        addedIn(others(), project, original);
      if (error) return error;
    }
    return undefined;
  });
}

/** Other files see only what a file's declarations would say. Checking them all takes seconds in a large project. */
function looksTheSameOutside(files: readonly string[], project: Project, original: Project): boolean {
  const [now, before] = [project, original].map(({ program }) => {
    const { emitSkipped, diagnostics, outputFiles } = program.getDeclarationEmit(files);
    const isWhole = !emitSkipped && diagnostics.length === 0 && outputFiles.size >= files.length;
    return isWhole
      ? [...outputFiles]
          .filter(([name]) => !name.endsWith(".map"))
          .map(([, { text }]) => text)
          .toSorted()
          .join()
      : undefined;
  });
  return now !== undefined && now === before;
}

function addedIn(files: readonly string[], project: Project, original: Project | undefined): Diagnostic | undefined {
  const errors = errorsOf(project.program, files);
  return added(errors, () => {
    if (!original) return [];
    const faulty = new Set(errors.map((error) => error.fileName));
    return errorsOf(
      original.program,
      original.program.getSourceFileNames().filter((file) => faulty.has(file)),
    );
  });
}

function errorsOf(program: Program, files: readonly string[]): Diagnostic[] {
  if (files.length === 0) return [];
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getSyntacticDiagnostics(files),
    ...program.getSemanticDiagnostics(files),
    ...(declaration || composite ? program.getDeclarationDiagnostics(files) : []),
  ].filter((diagnostic) => diagnostic.category === DiagnosticCategory.Error);
}

/** Errors are matched by file and text, since an edit moves them. The old ones are fetched only if needed. */
function added(now: readonly Diagnostic[], earlier: () => readonly Diagnostic[]): Diagnostic | undefined {
  if (now.length === 0) return undefined;
  const key = (error: Diagnostic): string => `${error.fileName} ${error.code} ${error.text}`;
  const allowance = new Map<string, number>();
  for (const error of earlier()) allowance.set(key(error), (allowance.get(key(error)) ?? 0) + 1);
  return now.find((error) => {
    const left = allowance.get(key(error)) ?? 0;
    allowance.set(key(error), left - 1);
    return left <= 0;
  });
}
