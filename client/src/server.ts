import * as vscode from "vscode";
import { CodeActionResolveRequest, LanguageClient, TransportKind } from "vscode-languageclient/node";
import { TRUST_GRANTED, type InitializationOptions, type Requests } from "../../server/src/lsp/protocol.ts";
import { SHOW_REASON, withReasons } from "./declines.ts";
import { withManualLines } from "./manual-links.ts";
import { withContents, withOwnKind } from "./saving.ts";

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
          provideCodeActions: (document, range, asked, token, next) =>
            withReasons(document, range, withOwnKind(document, asked), token, next),
          resolveCodeAction: (action, token) => this.resolve(action, token),
          handleDiagnostics: withManualLines,
        },
      },
    );
    context.subscriptions.push(
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.client.sendNotification(TRUST_GRANTED)),
    );
  }

  private async resolve(action: vscode.CodeAction, token: vscode.CancellationToken): Promise<vscode.CodeAction> {
    // The server knows nothing of these entries. While it was asked, VS Code could discard the entry and its reason.
    if (action.command?.command === SHOW_REASON) return action;
    const { client } = this;
    try {
      const asked = await client.code2ProtocolConverter.asCodeAction(action, token);
      const { edit } = await client.sendRequest(CodeActionResolveRequest.type, asked, token);
      return Object.assign(action, { edit: edit && (await withContents(edit, client)) });
    } catch (error) {
      return client.handleFailedRequest(CodeActionResolveRequest.type, token, error, action);
    }
  }

  request<M extends keyof Requests>(
    method: M,
    params: Requests[M]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[M]["result"]> {
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }
}
