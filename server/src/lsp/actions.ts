import { CodeActionKind, CodeActionTriggerKind, type CodeAction, type CodeActionParams } from "vscode-languageserver";
import { UserError } from "../compiler/user-error.ts";
import { attempt, findings, type Finding } from "../rules/findings.ts";
import { fix } from "../rules/fix.ts";
import { rules } from "../rules/index.ts";
import { diagnosticOf } from "./diagnostics.ts";
import type { Session } from "./session.ts";
import { workspaceEditOf } from "./workspace-edit.ts";

/** Enough to find a site again, as long as its document has not changed. */
interface Ticket {
  readonly uri: string;
  readonly version: number;
  readonly rule: string;
  readonly index: number;
}

export class Actions {
  private readonly session: Session;
  /** Reasons that only came out when an edit was built. They hold until any file changes. */
  private readonly refusals = new Map<string, string>();

  constructor(session: Session) {
    this.session = session;
  }

  forgetRefusals(): void {
    this.refusals.clear();
  }

  async list(params: CodeActionParams): Promise<CodeAction[]> {
    const support = this.session.capabilities.textDocument?.codeAction;
    const listed = this.at(params);
    const actions = support?.resolveSupport?.properties.includes("edit")
      ? listed
      : await Promise.all(listed.map((action) => (action.disabled ? action : this.withEdit(action))));
    return actions.filter((action) => !action.disabled || support?.disabledSupport);
  }

  async resolve(action: CodeAction): Promise<CodeAction> {
    if (action.disabled || action.edit) return action;
    const resolved = await this.withEdit(action);
    if (resolved.disabled) this.session.warn(`"${action.title}" was not applied. ${resolved.disabled.reason}`);
    return resolved;
  }

  private at({ textDocument: { uri }, range, context }: CodeActionParams): CodeAction[] {
    // Editors also ask at every move of the cursor, and then a search for callers would be felt.
    const isAsked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    const wantsKind = (kind: string): boolean =>
      context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
    return rules.flatMap(
      (rule) =>
        this.session.ask(uri, (source, document): CodeAction[] => {
          const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
          const near = [...findings(rule, source, ({ extent }) => extent.start <= end && start <= extent.end)];
          const finding = near.findLast(({ site }) => site.extent.start <= start) ?? near[0];
          if (!finding) return [];
          const isQuickFix = finding.site.shown === "hint" && wantsKind(CodeActionKind.QuickFix);
          if (!isQuickFix && !wantsKind(CodeActionKind.RefactorRewrite)) return [];
          const data: Ticket = { uri, version: document.version, rule: rule.id, index: finding.index };
          const reason = this.refusals.get(JSON.stringify(data)) ?? reasonAgainst(finding, isAsked);
          const kind = isQuickFix ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
          const diagnostics = isQuickFix ? [diagnosticOf(finding, document)] : undefined;
          return [
            { title: rule.title, kind, data, ...(reason === undefined ? { diagnostics } : { disabled: { reason } }) },
          ];
        }) ?? [],
    );
  }

  private async withEdit(action: CodeAction): Promise<CodeAction> {
    const ticket = action.data as Ticket;
    const settings = await this.session.settings(ticket.uri);
    const disabled = (reason: string): CodeAction => ({ ...action, disabled: { reason } });
    const resolved = this.session.ask(ticket.uri, (source, document) => {
      const rule = rules.find(({ id }) => id === ticket.rule);
      const [finding] =
        rule && document.version === ticket.version
          ? findings(rule, source, (_site, index) => index === ticket.index)
          : [];
      if (!finding) return disabled("The code has changed since it was offered.");
      try {
        const verdict = fix(finding, settings);
        if (verdict.kind === "ready") return { ...action, edit: workspaceEditOf(verdict.value, this.session) };
        this.refusals.set(JSON.stringify(ticket), verdict.reason);
        return disabled(verdict.reason);
      } catch (error) {
        if (error instanceof UserError) return disabled(error.message);
        throw error;
      }
    });
    return resolved ?? disabled("It could not be built. FP Lantern's log has the cause.");
  }
}

function reasonAgainst({ verdict }: Finding, searchesCallers: boolean): string | undefined {
  const furthest = verdict.kind === "ready" && searchesCallers ? attempt(verdict.value) : verdict;
  return furthest.kind === "declined" ? furthest.reason : undefined;
}
