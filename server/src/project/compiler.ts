import path from "node:path";
import type { SourceFile } from "typescript/ast";
import type { API, Project, Snapshot } from "typescript/sync";
import { startCompiler, type CompilerProcess } from "./compiler-process.ts";
import { UserError } from "./user-error.ts";

/** The native compiler's process. It starts when it is first needed. */
export class Compiler {
  private running: CompilerProcess | undefined;
  private readonly folder: () => string | undefined;

  constructor(folder: () => string | undefined) {
    this.folder = folder;
  }

  get api(): API {
    return (this.running ??= startCompiler(this.folder())).api;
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
    this.running?.api.clearSourceFileCache();
  }

  /** All that is known of a crash. */
  detailsOf(crash: Error): string {
    return `${crash.stack}\n${this.running?.output() ?? ""}`.trim();
  }

  stop(): void {
    this.running?.stop();
    this.running = undefined;
  }
}

/** Its process has gone, or it has caught a panic of its own, after which its answers cannot be trusted. */
export function meansCompilerCrashed(error: unknown): error is Error {
  const signs = /^panic\b|^Unexpected EOF|^(EOF|EPIPE|ECONNRESET|EBADF)\b/;
  return error instanceof Error && !(error instanceof UserError) && signs.test(error.message);
}
