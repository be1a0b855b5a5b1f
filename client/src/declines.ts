import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

export const SHOW_REASON = "fpLantern.showReason";

/**
 * The Ctrl+. menu hides a disabled action whenever it has others to show, and TypeScript nearly always offers some.
 * So each declined fix gets an entry that leads to its reason.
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
    if (!(action instanceof vscode.CodeAction) || !action.disabled) return [];
    const entry = new vscode.CodeAction(`Why not "${action.title}"?`, vscode.CodeActionKind.RefactorRewrite);
    entry.command = { title: entry.title, command: SHOW_REASON, arguments: [action.disabled.reason] };
    return [entry];
  });
  return [...actions, ...reasons];
};

/** The server knows nothing of these entries. While it was asked, VS Code could discard the entry and its reason. */
export const resolvingFixesOnly: NonNullable<Middleware["resolveCodeAction"]> = (action, token, next) =>
  action.command?.command === SHOW_REASON ? action : next(action, token);
