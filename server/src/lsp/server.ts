import {
  CodeActionKind,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  FileChangeType,
  Message,
  ResponseError,
  TextDocumentSyncKind,
  WatchKind,
  type InitializeResult,
  type MessageStrategy,
} from "vscode-languageserver/node";
import { version } from "../project/installation.ts";
import { messageOf } from "../project/user-error.ts";
import { Actions } from "./actions.ts";
import { findingPublisher } from "./diagnostics.ts";
import { hoverAt } from "./hover.ts";
import { inlayHintsIn } from "./inlay-hints.ts";
import { FIX_ALL_KIND, TRUST_GRANTED, type InitializationOptions } from "./protocol.ts";
import { serveOwnRequests } from "./requests.ts";
import { isUntitled, pathOf, Session } from "./session.ts";
import { traceLenses } from "./trace-lenses.ts";

const DISK_CHANGES = {
  [FileChangeType.Created]: "created",
  [FileChangeType.Changed]: "changed",
  [FileChangeType.Deleted]: "deleted",
} as const;

const AFTER_SHUTDOWN = "fpLantern/afterShutdown";

/** Serves LSP on the transport that the command line names. */
export function serve(): void {
  let isShutDown = false;
  const messageStrategy: MessageStrategy = {
    handleMessage(message, next) {
      if (!isShutDown || Message.isResponse(message) || (Message.isNotification(message) && message.method === "exit"))
        return next(message);
      // The protocol wants a request refused from then on, and a notification dropped.
      return Message.isRequest(message) ? next({ ...message, method: AFTER_SHUTDOWN } as Message) : undefined;
    },
  };
  const connection = createConnection({ messageStrategy });
  // A client may refuse anything that it is asked, also by the protocol's library on our behalf.
  process.on("unhandledRejection", (error) => connection.console.error(messageOf(error)));
  const session = new Session(connection);
  const { documents, workspace } = session;
  const actions = new Actions(session);
  const publishFindings = findingPublisher(session);
  const refresh = (): void => {
    actions.forgetRefusals();
    for (const uri of documents.keys()) if (session.serves(uri)) publishFindings(uri);
  };

  connection.onInitialize((params): InitializeResult => {
    session.capabilities = params.capabilities;
    session.setFolders(params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []));
    const options = params.initializationOptions as InitializationOptions | null | undefined;
    session.isTrusted = options?.isTrusted === true;
    return {
      serverInfo: { name: "FP Lantern", version },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        inlayHintProvider: true,
        codeActionProvider: {
          codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL_KIND],
          resolveProvider: true,
        },
        ...(options?.hasTracePanel && { codeLensProvider: {} }),
      },
    };
  });

  connection.onNotification(TRUST_GRANTED, () => void (session.isTrusted = true));

  connection.onInitialized(() => {
    const support = session.capabilities.workspace;
    if (support?.didChangeWatchedFiles?.dynamicRegistration) {
      const watchers = [
        { globPattern: "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json}" },
        { globPattern: "**/{pnpm-lock.yaml,yarn.lock,bun.lock,bun.lockb}" },
        { globPattern: "**/*", kind: WatchKind.Delete },
      ];
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
    }
    if (support?.didChangeConfiguration?.dynamicRegistration) {
      void connection.client
        .register(DidChangeConfigurationNotification.type, { section: "fpLantern" })
        .then(() => (session.isToldOfSettings = true));
    }
    if (support?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(async () => {
        session.setFolders((await connection.workspace.getWorkspaceFolders())?.map(({ uri }) => uri) ?? []);
        session.forgetSettings();
      });
    }
  });

  /** A closed document no longer says what language it was in. */
  const shown = new Map<string, string>();
  documents.onDidChangeContent(({ document }) => {
    const { uri } = document;
    if (!uri.startsWith("file:") && !session.serves(uri)) return;
    shown.set(uri, session.fileOf(uri));
    workspace.setText(session.fileOf(uri), document.getText());
    actions.forgetRefusals();
    if (session.serves(uri)) publishFindings(uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    const file = shown.get(uri);
    if (file === undefined) return;
    shown.delete(uri);
    workspace.forgetText(file);
    publishFindings(uri);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) workspace.changedOnDisk(pathOf(uri), DISK_CHANGES[type]);
    refresh();
  });
  connection.onDidChangeConfiguration(() => {
    session.forgetSettings();
    if (session.capabilities.workspace?.inlayHint?.refreshSupport) void connection.languages.inlayHint.refresh();
    refresh();
  });

  connection.onCodeAction((params, token) => actions.list(params, token));
  connection.onCodeActionResolve((action, token) => actions.resolve(action, token));
  connection.onHover((params, token) => hoverAt(session, params, token));
  connection.languages.inlayHint.on((params, token) => inlayHintsIn(session, params, token));
  connection.onCodeLens(({ textDocument: { uri } }, token) =>
    token.isCancellationRequested || isUntitled(uri) ? undefined : session.ask(uri, traceLenses, "opening"),
  );
  serveOwnRequests(session);

  connection.onShutdown(() => {
    isShutDown = true;
    session.end();
  });
  connection.onRequest(
    AFTER_SHUTDOWN,
    () => new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down."),
  );
  documents.listen(connection);
  connection.listen();
}
