import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import type { NotRecommendedData } from "../../server/src/lsp/protocol.ts";

export const SHOW_REASON = "fpLantern.showReason";

/**
 * The Ctrl+. menu hides a disabled action whenever it has others to show, and TypeScript nearly always offers some.
 * So each declined fix gets an entry that leads to its reason, and so does one that is not recommended.
 */
export const withReasons: NonNullable<Middleware["provideCodeActions"]> = async (
  document,
  range,
  context,
  token,
  next,
) => {
  const actions = (await next(document, range, context, token)) ?? [];
  if (context.triggerKind !== vscode.CodeActionTriggerKind.Invoke) return actions;
  const reasons = actions.flatMap((action) => {
    if (!(action instanceof vscode.CodeAction)) return [];
    const reason = action.disabled?.reason ?? (action as { data?: NotRecommendedData }).data?.drawback;
    if (reason === undefined) return [];
    const title = action.disabled ? `Why not "${action.title}"?` : "Why is this rewrite not recommended?";
    const entry = new vscode.CodeAction(title, vscode.CodeActionKind.RefactorRewrite);
    entry.command = { title, command: SHOW_REASON, arguments: [reason] };
    return [entry];
  });
  return [...actions, ...reasons];
};

/** The server knows nothing of these entries. While it was asked, VS Code could discard the entry and its reason. */
export const resolvingFixesOnly: NonNullable<Middleware["resolveCodeAction"]> = (action, token, next) =>
  action.command?.command === SHOW_REASON ? action : next(action, token);
