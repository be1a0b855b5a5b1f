import * as vscode from "vscode";
import type { Program } from "../../../server/src/explain/programs.ts";
import { notificationText } from "../../../server/src/lsp/notification.ts";
import { Secrets } from "../../../server/src/tracing/secrets.ts";
import { settingsFrom } from "../../../server/src/tracing/settings.ts";

/** Asks what a program needs, and remembers it. An answer that holds a secret is kept only until the window closes. */
export class Answers {
  private readonly stored: vscode.Memento;
  private readonly unstored = new Map<string, string>();

  constructor(stored: vscode.Memento) {
    this.stored = stored;
  }

  /** `undefined` if the user cancels. */
  async ask(uri: string, { name, needs }: Program): Promise<string[] | undefined> {
    const answers: string[] = [];
    for (const [index, { label, type, example }] of needs.entries()) {
      const answer = await vscode.window.showInputBox({
        title: `Trace ${name}: ${label}${needs.length > 1 ? ` (${index + 1}/${needs.length})` : ""}`,
        prompt: notificationText(`An expression of type ${type}. It can use this file's top-level names.`),
        value: this.recall(uri, name, label) ?? example,
        ignoreFocusOut: true,
        validateInput: (text) => (text.trim() === "" ? "Type an expression." : undefined),
      });
      if (answer === undefined) return undefined;
      answers.push(answer);
      await this.remember(uri, name, label, answer);
    }
    return answers;
  }

  recall(uri: string, name: string, label: string): string | undefined {
    const key = keyOf(uri, name, label);
    return this.unstored.get(key) ?? this.stored.get<string>(key);
  }

  private async remember(uri: string, name: string, label: string, answer: string): Promise<void> {
    const { secretKeys } = settingsFrom({
      ...vscode.workspace.getConfiguration("fpLantern.trace", vscode.Uri.parse(uri)),
    });
    const secrets = new Secrets(secretKeys);
    const isSecret =
      `${label} ${answer}`.match(/[\w$-]+/g)?.some((word) => secrets.isSecretKey(word)) ||
      secrets.masked(answer) !== answer;
    this.unstored.set(keyOf(uri, name, label), answer);
    await this.stored.update(keyOf(uri, name, label), isSecret ? undefined : answer);
  }
}

const keyOf = (uri: string, name: string, label: string): string => JSON.stringify(["answer", uri, name, label]);
