import path from "node:path";
import type { SourceFile } from "typescript/ast";
import { API, type Project, type Snapshot } from "typescript/sync";
import { nativeBinary } from "./installation.ts";
import { messageOf, UserError } from "./user-error.ts";

/** The native compiler's process. It starts when it is first needed. */
export class Compiler {
  private running: API | undefined;
  private readonly folder: () => string | undefined;

  constructor(folder: () => string | undefined) {
    this.folder = folder;
  }

  get api(): API {
    return (this.running ??= new API({ tsserverPath: nativeBinary("tsc"), cwd: this.folder() }));
  }

  /** Syntax alone, with no project loaded. */
  parse<T>(file: string, text: string, read: (parsed: SourceFile) => T): T {
    const lease = this.api.createSourceFile(file, text);
    try {
      return read(lease.sourceFile);
    } finally {
      lease.dispose();
    }
  }

  /** The file that an import would lead to, if it stood in `from`. */
  resolve(specifier: string, from: string, project: Project, snapshot: Snapshot): string | undefined {
    const resolver = this.api.createModuleResolver(project.program.getCompilerOptions());
    try {
      return resolver.resolveModuleName(specifier, path.dirname(from), undefined, { snapshot }).resolvedModule
        ?.resolvedFileName;
    } finally {
      resolver.dispose();
    }
  }

  /** The client keeps every tree that it has fetched, and can only forget all of them at once. */
  forgetTrees(): void {
    this.running?.clearSourceFileCache();
  }

  stop(): void {
    try {
      this.running?.close();
    } catch {
      // It has gone already.
    }
    this.running = undefined;
  }
}

export function meansCompilerDied(error: unknown): boolean {
  return /EOF|EPIPE|ECONNRESET|EBADF/.test(messageOf(error)) && !(error instanceof UserError);
}
