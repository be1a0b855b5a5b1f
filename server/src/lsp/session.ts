import {
  MessageType,
  TextDocuments,
  type ClientCapabilities,
  type Connection,
  type Range,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { fieldsOf } from "../compiler/manifest.ts";
import { contains, normalize } from "../compiler/paths.ts";
import type { Span } from "../compiler/syntax.ts";
import { messageOf, UserError } from "../compiler/user-error.ts";
import { MAX_FILE_LENGTH, Workspace, type Source } from "../compiler/workspace.ts";
import { parseConfig, type Config } from "../rules/config.ts";
import type { TargetOptions } from "../targets/target.ts";
import { TraceLibrary } from "../tracing/library.ts";
import { settingsFrom, type TraceSettings } from "../tracing/settings.ts";
import { notificationText } from "./notification.ts";

export interface Settings extends TargetOptions {
  readonly trace: TraceSettings;
  /** The user's own levels and ignored files. It throws if they are malformed. */
  readonly own: () => Config;
}

export function pathOf(uri: string): string {
  return normalize(URI.parse(uri).fsPath);
}

export function isTypeScriptFile(uri: string): boolean {
  return uri.startsWith("file:") && /\.[cm]?tsx?$/.test(uri);
}

export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** What the handlers share: the editor's documents, and the compiler that has been shown them. */
export class Session {
  readonly connection: Connection;
  readonly documents = new TextDocuments(TextDocument);
  readonly workspace = new Workspace([]);
  readonly traces = new TraceLibrary();
  capabilities: ClientCapabilities = {};
  private readonly told = new Set<string>();
  private readonly knownSettings = new Map<string, Promise<Settings>>();

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Answers a question about an open file. A fault gives no answer: it is shown once, or logged if it is ours. */
  ask<T>(uri: string, answer: (source: Source, document: TextDocument) => T): T | undefined {
    const document = this.documents.get(uri);
    if (!document || !isTypeScriptFile(uri)) return undefined;
    try {
      if (document.getText().length > MAX_FILE_LENGTH)
        throw new UserError(`${pathOf(uri)} is over 5 MB, and is not analysed.`);
      return this.workspace.use(() => answer(this.workspace.source(pathOf(uri)), document));
    } catch (error) {
      if (!(error instanceof UserError))
        this.connection.console.error(error instanceof Error ? String(error.stack) : messageOf(error));
      else if (!this.told.has(error.message)) this.warn(error.message);
      this.told.add(messageOf(error));
      return undefined;
    }
  }

  warn(message: string): void {
    this.show(MessageType.Warning, message);
  }

  inform(message: string): void {
    this.show(MessageType.Info, message);
  }

  private show(type: MessageType, message: string): void {
    void this.connection.sendNotification("window/showMessage", { type, message: notificationText(message) });
  }

  documentAt(path: string): TextDocument | undefined {
    return this.documents.all().find(({ uri }) => uri.startsWith("file:") && pathOf(uri) === path);
  }

  /** They are kept only for a client that says when they change. */
  settings(scopeUri: string): Promise<Settings> {
    const settings = this.knownSettings.get(scopeUri) ?? this.fetchSettings(scopeUri);
    if (this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      this.knownSettings.set(scopeUri, settings);
    return settings;
  }

  forgetSettings(): void {
    this.knownSettings.clear();
  }

  private async fetchSettings(scopeUri: string): Promise<Settings> {
    const canAsk = this.capabilities.workspace?.configuration;
    const all = fieldsOf(
      canAsk && (await this.connection.workspace.getConfiguration({ scopeUri, section: "fpLantern" })),
    );
    const folder = this.workspace.roots.findLast((root) => contains(root, pathOf(scopeUri))) ?? "/";
    let own: Config | undefined;
    return {
      own: () => (own ??= parseConfig(all, folder, "The fpLantern settings")),
      runtimeFolder: typeof all.runtimeFolder === "string" ? all.runtimeFolder : undefined,
      trace: settingsFrom(fieldsOf(all.trace)),
    };
  }
}
