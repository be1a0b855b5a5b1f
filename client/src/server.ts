import * as vscode from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";
import { TRUST_GRANTED, type InitializationOptions, type Requests } from "../../server/src/lsp/protocol.ts";
import { resolvingFixesOnly, withReasons } from "./declines.ts";
import { withManualLines } from "./manual-links.ts";
import { actionsOnSave, saveNewCopy } from "./saving.ts";

/** The language server, as its own process. */
export class Server {
  readonly client: LanguageClient;

  constructor(context: vscode.ExtensionContext) {
    const run = { module: context.asAbsolutePath("dist/cli.mjs"), args: ["lsp"], transport: TransportKind.stdio };
    const debug = { ...run, options: { execArgv: ["--enable-source-maps", "--inspect=127.0.0.1:6009"] } };
    const initializationOptions = (): InitializationOptions => ({
      hasTracePanel: true,
      isTrusted: vscode.workspace.isTrusted,
    });
    // JavaScript is synchronised too: a fix may edit a caller there, and must see its unsaved text.
    const languages = ["typescript", "typescriptreact", "javascript", "javascriptreact"];
    this.client = new LanguageClient(
      "fpLantern",
      "FP Lantern",
      { run, debug },
      {
        documentSelector: [
          ...languages.map((language) => ({ scheme: "file", language })),
          ...languages.slice(0, 2).map((language) => ({ scheme: "untitled", language })),
        ],
        initializationOptions,
        middleware: {
          provideCodeActions: (document, range, asked, token, next) => {
            const onSave = actionsOnSave(document, asked);
            return onSave
              ? this.client.protocol2CodeConverter.asCodeActionResult(onSave, token)
              : withReasons(document, range, asked, token, next);
          },
          resolveCodeAction: resolvingFixesOnly,
          handleDiagnostics: withManualLines,
        },
      },
    );
    context.subscriptions.push(
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.client.sendNotification(TRUST_GRANTED)),
      vscode.workspace.onDidChangeTextDocument(saveNewCopy),
    );
  }

  request<M extends keyof Requests>(
    method: M,
    params: Requests[M]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[M]["result"]> {
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }
}
