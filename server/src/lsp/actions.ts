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
import { findings, type Finding } from "../engine/findings.ts";
import { fix, likelySpelling, titled } from "../engine/fix.ts";
import { suppressionOf } from "../engine/suppression.ts";
import { UserError } from "../project/user-error.ts";
import { rules } from "../rules/index.ts";
import { attempt, isMarked } from "../rules/rule.ts";
import { libraryFor } from "../targets/choice.ts";
import type { TargetOptions } from "../targets/target.ts";
import { askRules, diagnosticOf } from "./diagnostics.ts";
import { fixAll } from "./fix-all.ts";
import type { Session } from "./session.ts";
import { workspaceEditOf } from "./workspace-edit.ts";

export const FIX_ALL_KIND = `${CodeActionKind.SourceFixAll}.fpLantern`;

/** Enough to find a site again, as long as its document has not changed. With no site, it means all in the file. */
interface Ticket {
  readonly uri: string;
  readonly version: number;
  readonly site?: { readonly rule: string; readonly index: number };
}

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
      : await Promise.all(listed.map((action) => this.withEdit(action, token)));
    return actions.filter((action) => !action.disabled || support?.disabledSupport);
  }

  async resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    const resolved = await this.withEdit(action, token, true);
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
    const isQuickFix = (isMarked(level) || rule.repairs) && wants(context, CodeActionKind.QuickFix);
    if (!isQuickFix && (rule.repairs || !wants(context, CodeActionKind.RefactorRewrite))) return [];
    const data: Ticket = { uri: document.uri, version: document.version, site: { rule: rule.id, index } };
    const kind = isQuickFix ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
    const diagnostics = isQuickFix && isMarked(level) ? [diagnosticOf(finding, document)] : undefined;
    const title = site.title ?? rule.title;
    const declined = (reason: string): CodeAction => ({ title, kind, data, disabled: { reason } });

    // Editors also ask at every move of the cursor, and then a search for callers would be felt.
    const isAsked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    const proposal = verdict.kind === "declined" ? verdict : isAsked ? attempt(verdict.value) : undefined;
    const refusal =
      this.refusals.get(JSON.stringify(data)) ?? (proposal?.kind === "declined" ? proposal.reason : undefined);
    const companion = proposal?.kind === "ready" ? proposal.value.companion : undefined;
    const library = rule.importsNothing ? undefined : libraryFor(source, options);
    const spelling =
      library && (proposal?.kind === "ready" ? likelySpelling(proposal.value, source, options) : { library });
    const offered =
      refusal !== undefined
        ? [declined(refusal)]
        : [
            { title: titled(companion?.title ?? title, spelling) + caveatOn(finding), kind, data, diagnostics },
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
    const isWanted =
      context.triggerKind === CodeActionTriggerKind.Automatic
        ? context.only?.includes(FIX_ALL_KIND)
        : context.only && wants(context, FIX_ALL_KIND);
    if (!document || !isWanted || !this.session.serves(uri)) return [];
    const data: Ticket = { uri, version: document.version };
    return [{ title: "Fix all FP Lantern hints in this file", kind: FIX_ALL_KIND, data }];
  }

  private async withEdit(action: CodeAction, token: CancellationToken, isChosen = false): Promise<CodeAction> {
    if (action.disabled || action.edit || !action.data) return action;
    const ticket = action.data as Ticket;
    const { uri, version, site } = ticket;
    const settings = await this.session.settings(uri);
    const disabled = (reason: string): CodeAction => ({ ...action, disabled: { reason } });
    if (this.session.documents.get(uri)?.version !== version) return disabled(CHANGED);
    if (!site) {
      try {
        const outcome = await fixAll(this.session, uri, token);
        return { ...action, edit: outcome.edit ?? {} };
      } catch (error) {
        if (error instanceof UserError) return disabled(error.message);
        throw error;
      }
    }
    const resolved = this.session.ask(
      uri,
      (source) => {
        const rule = rules.find(({ id }) => id === site.rule);
        const [finding] = rule ? findings(rule, "action", source, ({ index }) => index === site.index) : [];
        if (!finding) return disabled(CHANGED);
        try {
          const verdict = fix(finding, settings);
          if (verdict.kind === "declined") {
            this.refusals.set(JSON.stringify(ticket), verdict.reason);
            return disabled(verdict.reason);
          }
          const { changes, companion, spelling } = verdict.value;
          const edit = workspaceEditOf(changes, this.session, isChosen);
          const title =
            titled(
              companion?.title ?? finding.site.title ?? finding.rule.title,
              finding.rule.importsNothing ? undefined : spelling,
            ) + caveatOn(finding);
          const reasons = [companion?.reason, spelling?.fallback].filter((reason) => reason !== undefined);
          if (isChosen && title !== action.title && reasons.length > 0)
            this.session.inform(`"${title}" takes the place of "${action.title}". ${reasons.join(" ")}`);
          return { ...action, title, edit };
        } catch (error) {
          if (error instanceof UserError) return disabled(error.message);
          throw error;
        }
      },
      "waiting",
    );
    return resolved ?? disabled("It could not be built. FP Lantern's log has the cause.");
  }
}

/** Where an import does not resolve, its names are `any`, and the type check proves less than it seems to. */
function caveatOn({ site, source }: Finding): string {
  const specifier = unresolvedImportAt(site.anchor, source);
  return specifier === undefined ? "" : `, not fully checked: ${specifier} does not resolve`;
}

function wants({ only }: CodeActionContext, kind: string): boolean {
  return only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
}
