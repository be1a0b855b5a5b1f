import os from "node:os";
import {
  MessageType,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type Range,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { Span } from "../analysis/syntax.ts";
import { formatted } from "../engine/format.ts";
import { parseConfig, type Config } from "../engine/config.ts";
import type { FileChange } from "../project/file-change.ts";
import { isLarge, MAX_FILE_LENGTH, refusalOf } from "../project/limits.ts";
import { fieldsOf } from "../project/manifest.ts";
import { contains, normalize, projectPath, realPath, relative } from "../project/paths.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { Workspace, type Source } from "../project/workspace.ts";
import type { TargetOptions } from "../targets/target.ts";
import { TraceLibrary } from "../tracing/library.ts";
import { settingsFrom, type TraceSettings } from "../tracing/settings.ts";
import { notificationText } from "./notification.ts";

export interface Settings extends TargetOptions {
  readonly trace: TraceSettings;
  readonly nodePath: string | undefined;
  readonly showsStageTypes: boolean;
  readonly formats: boolean;
  /** The user's own levels and ignored files. It throws if they are malformed. */
  readonly own: () => Config;
  /** What `own` is parsed from. */
  readonly ownSource: Parameters<typeof parseConfig>;
}

export function pathOf(uri: string): string {
  return projectPath(URI.parse(uri).fsPath);
}

export function folderOf(uri: string): string {
  return realPath(normalize(URI.parse(uri).fsPath));
}

export function isUntitled(uri: string): boolean {
  return uri.startsWith("untitled:");
}

export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Why a question is asked: an editor does so as a file opens, the user is passing by, or they have asked and are waiting. */
export type Occasion = "opening" | "passing" | "waiting";

/** What the handlers share: the editor's documents, and the compiler that has been shown them. */
export class Session {
  readonly connection: Connection;
  readonly documents = new TextDocuments(TextDocument);
  readonly workspace = new Workspace([], ({ details, message }) => {
    this.connection.console.error(`The TypeScript compiler crashed, and was started again.\n${details}`);
    if (message) this.warnOnce(message);
  });
  readonly traces = new TraceLibrary();
  capabilities: ClientCapabilities = {};
  /** Whether the workspace's own code may run without being asked for, as its formatter does. */
  isTrusted = false;
  isToldOfSettings = false;
  private isOver = false;
  /** The editor's name for each opened folder, by its real path. */
  private folders = new Map<string, string>();
  /** A document keeps its path while it is open, whatever becomes of the links on the way. */
  private readonly paths = new WeakMap<TextDocument, string>();
  private readonly told = new Set<string>();
  private readonly refusals = new WeakMap<TextDocument, { version: number; refusal: string | undefined }>();
  private readonly knownSettings = new Map<string, Promise<Settings>>();

  constructor(connection: Connection) {
    this.connection = connection;
  }

  setFolders(uris: readonly string[]): void {
    this.folders = new Map(
      uris.filter((uri) => uri.startsWith("file:")).map((uri) => [folderOf(uri), URI.parse(uri).fsPath]),
    );
    this.workspace.roots = [...this.folders.keys()];
  }

  /** The URI by which the editor knows a file, which is through a link if its folder was opened through one. */
  uriOf(path: string): string {
    const [real, opened] = [...this.folders].findLast(([folder]) => contains(folder, path)) ?? [];
    return (
      this.documentAt(path)?.uri ?? URI.file(real && opened ? normalize(opened, relative(real, path)) : path).toString()
    );
  }

  /** The changes as the project's formatter wants them, where that may run. */
  async formatted(changes: readonly FileChange[], { formats }: Settings): Promise<readonly FileChange[]> {
    if (!this.isTrusted || !formats) return changes;
    const result = await formatted(changes, this.workspace);
    for (const note of result.notes) this.note(note);
    return result.changes;
  }

  /** Something that did not stop the work. It is shown once, and logged each time. */
  note(message: string): void {
    this.connection.console.info(message);
    this.warnOnce(message);
  }

  /** The path by which the compiler knows a document. An untitled one stands in the first folder, for its packages. */
  fileOf(uri: string): string {
    const document = this.documents.get(uri);
    if (!isUntitled(uri)) {
      const path = (document && this.paths.get(document)) ?? pathOf(uri);
      if (document) this.paths.set(document, path);
      return path;
    }
    const name = URI.parse(uri).path.replace(/\W/g, "-");
    const isTsx = document?.languageId === "typescriptreact";
    return normalize(this.workspace.roots[0] ?? os.tmpdir(), `${name}.untitled.ts${isTsx ? "x" : ""}`);
  }

  /** Whether it is a document that is analysed. JavaScript is only kept in step, for the calls in it. */
  serves(uri: string): boolean {
    if (isUntitled(uri)) return this.documents.get(uri)?.languageId.startsWith("typescript") ?? false;
    return uri.startsWith("file:") && /\.[cm]?tsx?$/.test(uri);
  }

  /**
   * Answers a question about an open file. A fault gives no answer: it is shown once, or logged if it is ours. A large
   * file gets an answer only if the user is waiting for it.
   */
  ask<T>(
    uri: string,
    answer: (source: Source, document: TextDocument) => T,
    occasion: Occasion = "passing",
  ): T | undefined {
    const document = this.documents.get(uri);
    if (!document || !this.serves(uri) || this.isOver) return undefined;
    const file = this.fileOf(uri);
    try {
      if (
        occasion !== "waiting" &&
        isLarge(document.getText(), document.lineCount) &&
        document.getText().length <= MAX_FILE_LENGTH
      ) {
        const news = `${file} is too large for hints and hovers. Fixes are still offered when you ask for them.`;
        if (this.told.size < this.told.add(news).size) this.connection.console.info(news);
        return undefined;
      }
      const known = this.refusals.get(document);
      const refusal = known?.version === document.version ? known.refusal : refusalOf(document.getText());
      this.refusals.set(document, { version: document.version, refusal });
      if (refusal) throw new UserError(`${file} is not analysed: it ${refusal}`);
      const { workspace } = this;
      return workspace.use(() =>
        workspace.about(file, () =>
          answer(occasion === "opening" ? workspace.sourceAtFirstLook(file) : workspace.source(file), document),
        ),
      );
    } catch (error) {
      if (error instanceof UserError) this.warnOnce(error.message);
      else this.connection.console.error(error instanceof Error ? String(error.stack) : messageOf(error));
      return undefined;
    }
  }

  /** A timer may still fire, and must not start the compiler again. */
  end(): void {
    this.isOver = true;
    this.workspace.close();
  }

  warn(message: string): void {
    this.show(MessageType.Warning, message);
  }

  private warnOnce(message: string): void {
    if (!this.told.has(message)) this.warn(message.split("\n")[0] ?? "");
    this.told.add(message);
  }

  inform(message: string): void {
    this.show(MessageType.Info, message);
  }

  private show(type: MessageType, message: string): void {
    void this.connection.sendNotification("window/showMessage", { type, message: notificationText(message) });
  }

  documentAt(path: string): TextDocument | undefined {
    return this.documents
      .all()
      .find(({ uri }) => (uri.startsWith("file:") || this.serves(uri)) && this.fileOf(uri) === path);
  }

  /** They are kept only for a client that says when they change. */
  settings(scopeUri: string): Promise<Settings> {
    const settings = this.knownSettings.get(scopeUri) ?? this.fetchSettings(scopeUri);
    if (this.isToldOfSettings) this.knownSettings.set(scopeUri, settings);
    return settings;
  }

  forgetSettings(): void {
    this.knownSettings.clear();
  }

  private async fetchSettings(scopeUri: string): Promise<Settings> {
    const canAsk = this.capabilities.workspace?.configuration;
    const all = fieldsOf(
      canAsk && (await this.connection.workspace.getConfiguration({ scopeUri, section: "fpLantern" }).catch(() => {})),
    );
    const folder =
      this.workspace.roots.findLast((root) =>
        contains(root, isUntitled(scopeUri) ? this.fileOf(scopeUri) : folderOf(scopeUri)),
      ) ?? "/";
    const ownSource: Settings["ownSource"] = [
      { rules: all.rules, ignore: all.ignore },
      folder,
      "The fpLantern settings",
    ];
    const { nodePath } = fieldsOf(all.trace);
    let own: Config | undefined;
    return {
      own: () => (own ??= parseConfig(...ownSource)),
      ownSource,
      target: typeof all.target === "string" ? all.target : undefined,
      runtimeFolder: typeof all.runtimeFolder === "string" ? all.runtimeFolder : undefined,
      formats: all.format !== false,
      showsStageTypes: fieldsOf(all.inlayHints).stageTypes === true,
      trace: settingsFrom(fieldsOf(all.trace)),
      nodePath: typeof nodePath === "string" ? nodePath : undefined,
    };
  }
}
