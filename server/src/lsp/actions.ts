import {
  CodeActionKind,
  CodeActionTriggerKind,
  TextEdit,
  type CancellationToken,
  type CodeAction,
  type CodeActionContext,
  type CodeActionParams,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { unresolvedImportAt } from "../analysis/unresolved.ts";
import { likelyTargetChoice, likelyRecommendation, titled, type FixOptions } from "../engine/attempts.ts";
import { findings, type Finding } from "../engine/findings.ts";
import { fix, type Fix } from "../engine/fix.ts";
import { suppressionOf } from "../engine/suppression.ts";
import type { FileChange } from "../project/file-change.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { UserError } from "../project/user-error.ts";
import type { Source } from "../project/workspace.ts";
import { rules } from "../rules/index.ts";
import { attempt, isMarked, type Verdict } from "../rules/rule.ts";
import { libraryFor } from "../targets/choice.ts";
import type { TargetOptions } from "../targets/target.ts";
import { askRules, diagnosticOf } from "./diagnostics.ts";
import { fixAllIn } from "./fix-all.ts";
import { FIX_ALL_ACTION, FIX_ALL_KIND, type NotRecommendedData, type Ticket } from "./protocol.ts";
import type { Session } from "./session.ts";
import { workspaceEditOf } from "./workspace-edit.ts";

const CHANGED = "The code has changed since it was offered.";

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

  async list(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const { textDocument, range, context } = params;
    const support = this.session.capabilities.textDocument?.codeAction;
    const settings = await this.session.settings(textDocument.uri);
    if (token.isCancellationRequested) return [];
    const wantsSites = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite].some((kind) => wants(context, kind));
    const atCursor = askRules(this.session, textDocument.uri, settings, {
      occasion: context.triggerKind === CodeActionTriggerKind.Automatic ? "opening" : "waiting",
      takesLevel: () => wantsSites,
      wanted: ({ site: { extent } }, document) =>
        extent.start <= document.offsetAt(range.end) && document.offsetAt(range.start) <= extent.end,
      answer: (near, document) => {
        const finding = near.findLast(({ site }) => site.extent.start <= document.offsetAt(range.start)) ?? near[0];
        return finding ? this.actionsOn(finding, document, context, settings) : [];
      },
    });
    const listed = [...atCursor, ...this.onWholeFile(params)];
    const actions = support?.resolveSupport?.properties.includes("edit")
      ? listed
      : await Promise.all(
          listed.map((action) =>
            this.withEdit(
              action,
              token,
              context.triggerKind === CodeActionTriggerKind.Automatic ? "passing" : "listed",
            ),
          ),
        );
    return actions.filter((action) => !action.disabled || support?.disabledSupport);
  }

  async resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    const resolved = await this.withEdit(action, token, "chosen");
    if (resolved.disabled && !action.disabled)
      this.session.warn(`"${action.title}" was not applied. ${resolved.disabled.reason}`);
    return resolved;
  }

  private actionsOn(
    finding: Finding,
    document: TextDocument,
    context: CodeActionContext,
    options: TargetOptions,
  ): CodeAction[] {
    const { rule, site, index, level, verdict, source } = finding;
    // Editors also ask at every move of the cursor, and then a search for callers would be felt.
    const isAsked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    const isWarning = rule.kind === "warning";
    const isCheap = isMarked(level) && !site.needsCallers && !isWarning;
    const proposal = verdict.kind === "declined" ? verdict : isAsked || isCheap ? attempt(verdict.value) : undefined;
    const ready = proposal?.kind === "ready" ? proposal.value : undefined;
    const recommendation = ready && likelyRecommendation(ready, finding, options);
    const wasMarked = context.diagnostics.some(({ code }) => code === rule.id);
    const hasMark =
      isMarked(level) && (isWarning || (recommendation?.isRecommended ?? (wasMarked || proposal !== undefined)));
    const isQuickFix = (hasMark || isWarning) && wants(context, CodeActionKind.QuickFix);
    if (!isQuickFix && (isWarning || !wants(context, CodeActionKind.RefactorRewrite))) return [];
    const ticket: Ticket = { uri: document.uri, version: document.version, site: { rule: rule.id, index } };
    const doubt = isAsked && ready?.recommend && !ready.companion && recommendation?.isRecommended === false;
    const data: Ticket & NotRecommendedData = { ...ticket, ...(doubt && { drawback: recommendation.why }) };
    const kind = isQuickFix ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
    const diagnostics = isQuickFix && hasMark ? [diagnosticOf(finding, document)] : undefined;
    const title = site.title ?? rule.title;
    const declined = (reason: string): CodeAction => ({ title, kind, data, disabled: { reason } });

    const refusal = this.refusals.get(keyOf(ticket)) ?? (proposal?.kind === "declined" ? proposal.reason : undefined);
    const companion = ready?.companion;
    const library = rule.importsNothing ? undefined : libraryFor(source, options);
    const targetChoice =
      ready && isAsked && !rule.importsNothing ? likelyTargetChoice(ready, finding, options) : library && { library };
    const named = (own: string): string => titled(own, targetChoice) + caveatOn(finding);
    const alone: Ticket = { ...ticket, site: { rule: rule.id, index, isAlone: true } };
    const offered: CodeAction[] =
      refusal !== undefined
        ? [declined(refusal)]
        : [
            { title: named(companion?.title ?? ready?.title ?? title), kind, data, diagnostics },
            ...(ready?.alone ? [{ title: named(`${title}, this one only`), kind, data: alone }] : []),
            ...(companion ? [declined(companion.reason)] : []),
          ];
    const silence = diagnostics && level !== "hint" && suppressionOf(rule, site, source.file);
    if (!silence) return offered;
    const changes = { [document.uri]: [TextEdit.insert(document.positionAt(silence.position), silence.text)] };
    return [...offered, { title: `Disable ${rule.id} for this line`, kind, diagnostics, edit: { changes } }];
  }

  /** Many people run every `source.fixAll` on save, for their linter's sake. Ours runs then only if it is named. */
  private onWholeFile({ textDocument: { uri }, context }: CodeActionParams): CodeAction[] {
    const document = this.session.documents.get(uri);
    const isOnSave = context.triggerKind === CodeActionTriggerKind.Automatic;
    const isWanted = isOnSave ? context.only?.includes(FIX_ALL_KIND) : context.only && wants(context, FIX_ALL_KIND);
    if (!document || !isWanted || !this.session.serves(uri) || isRuntimeText(document.getText())) return [];
    const data: Ticket = { uri, version: document.version, isOnSave };
    return [{ ...FIX_ALL_ACTION, data }];
  }

  /** A client that cannot resolve an action needs its edit when it is `listed`, or even as the cursor is `passing`. */
  private async withEdit(
    action: CodeAction,
    token: CancellationToken,
    when: "chosen" | "listed" | "passing",
  ): Promise<CodeAction> {
    if (action.disabled || action.edit || !action.data) return action;
    const ticket = action.data as Ticket;
    const { uri, version, site, isOnSave } = ticket;
    const { session } = this;
    const settings = await session.settings(uri);
    const isCurrent = (): boolean => session.documents.get(uri)?.version === version;
    const disabled = (reason: string): CodeAction => ({ ...action, disabled: { reason } });
    if (!isCurrent()) return disabled(CHANGED);
    try {
      if (!site) return { ...action, edit: (await fixAllIn(session, uri, token, { isOnSave })).edit ?? {} };
      const made = session.ask(uri, (source) => this.made(ticket, source, settings), "waiting");
      if (!made) return disabled("It could not be built. FP Lantern's log has the cause.");
      if (made.kind === "declined") return disabled(made.reason);
      const { title, companion, targetChoice } = made.value;
      const changes = when === "passing" ? made.value.changes : await session.formatted(made.value.changes, settings);
      const isStale = ({ path, before }: FileChange): boolean => session.workspace.text(path) !== before;
      if (!isCurrent() || (changes !== made.value.changes && changes.some(isStale))) return disabled(CHANGED);
      const edit = workspaceEditOf(changes, session, when === "chosen");
      const reasons = [companion?.reason, targetChoice?.fallback].filter((reason) => reason !== undefined);
      if (when === "chosen" && title !== action.title && reasons.length > 0)
        session.inform(`"${title}" takes the place of "${action.title}". ${reasons.join(" ")}`);
      return { ...action, title, edit };
    } catch (error) {
      if (error instanceof UserError) return disabled(error.message);
      throw error;
    }
  }

  private made(ticket: Ticket, source: Source, options: FixOptions): Verdict<Fix & { readonly title: string }> {
    const rule = rules.find(({ id }) => id === ticket.site?.rule);
    const [finding] = rule ? findings(rule, "action", source, ({ index }) => index === ticket.site?.index) : [];
    if (!finding) return { kind: "declined", reason: CHANGED };
    try {
      const verdict = fix(finding, { ...options, isAlone: ticket.site?.isAlone });
      if (verdict.kind === "declined") {
        this.refusals.set(keyOf(ticket), verdict.reason);
        return verdict;
      }
      const { companion, targetChoice } = verdict.value;
      const own = companion?.title ?? verdict.value.title ?? finding.site.title ?? finding.rule.title;
      const title = titled(own, finding.rule.importsNothing ? undefined : targetChoice) + caveatOn(finding);
      return { kind: "ready", value: { ...verdict.value, title } };
    } catch (error) {
      if (error instanceof UserError) return { kind: "declined", reason: error.message };
      throw error;
    }
  }
}

function keyOf({ uri, version, site }: Ticket): string {
  return JSON.stringify([uri, version, site]);
}

/** Where an import does not resolve, its names are `any`, and the type check proves less than it seems to. */
function caveatOn({ site, source }: Finding): string {
  const specifier = unresolvedImportAt(site.anchor, source);
  return specifier === undefined ? "" : `, not fully checked: ${specifier} does not resolve`;
}

function wants({ only }: CodeActionContext, kind: string): boolean {
  return only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
}
