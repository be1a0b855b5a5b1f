import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** Loads the panel's page. Only our own script can run in it, and it can fetch nothing. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri): void {
  const assets = vscode.Uri.joinPath(extensionUri, "dist", "panel");
  const link = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; font-src data:; script-src 'nonce-${nonce}'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Trace</title>
    <link rel="stylesheet" href="${link("main.css")}" />
  </head>
  <body><script nonce="${nonce}" src="${link("main.js")}"></script></body>
</html>`;
}
