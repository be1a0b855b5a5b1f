import fs from "node:fs";
import path from "node:path";
import { Draft } from "../edits/draft.ts";
import type { Plan } from "../plans/plan.ts";
import { decode, UNKNOWN_ENCODING } from "../project/disk-text.ts";
import type { FileChange } from "../project/file-change.ts";
import { isGenerated } from "../project/generated.ts";
import type { Source, Workspace } from "../project/workspace.ts";
import { attempt, decline, type CompanionOffer, type Proposal, type Verdict } from "../rules/rule.ts";
import { bundled } from "../targets/bundled/index.ts";
import { libraryFor } from "../targets/choice.ts";
import { Unspellable, type Library, type Target, type TargetOptions } from "../targets/target.ts";
import type { Finding } from "./findings.ts";
import { firstNewError } from "./verify.ts";

export interface Fix {
  /** Relative to the text that the user has. */
  readonly changes: readonly FileChange[];
  readonly companion: CompanionOffer | undefined;
  readonly spelling: Spelling | undefined;
}

/** Set if the project has a library of its own. With a `fallback`, the bundled runtime is used for that reason. */
export interface Spelling {
  readonly library: Library;
  readonly fallback?: string;
}

/** The action's title, with the library that it writes for. */
export function titled(title: string, spelling: Spelling | undefined): string {
  return spelling
    ? `${title} (${spelling.fallback === undefined ? spelling.library.title : "bundled runtime"})`
    : title;
}

/** Plan, spell, edit and verify. What it gives adds no type error. */
export function fix({ verdict, source }: Finding, options: TargetOptions): Verdict<Fix> {
  if (verdict.kind === "declined") return verdict;
  const carryOut = (proposal: Proposal): Fix => {
    const own = attempt(() => inBestTarget(proposal, source, options));
    if (own.kind === "ready") return { ...own.value, companion: proposal.companion };
    if (proposal.fallback) return carryOut(proposal.fallback(own.reason));
    const first = proposal.companion?.reason;
    return decline(
      first === undefined || first === own.reason
        ? own.reason
        : `${first} A companion will not do either. ${own.reason}`,
    );
  };
  return attempt(() => carryOut(verdict.value()));
}

/** The spelling that `fix` will use, unless the type check objects. */
export function likelySpelling({ plans }: Proposal, source: Source, options: TargetOptions): Spelling | undefined {
  const library = libraryOf(plans, source, options);
  const first = library && attempt(() => drafts(plans, library.spell, source, options).next());
  return library && { library, ...(first?.kind === "declined" && { fallback: first.reason }) };
}

function libraryOf([first]: Iterable<Plan>, source: Source, options: TargetOptions): Library | undefined {
  return first?.kind === "plain" || first?.kind === "runtime code" ? undefined : libraryFor(source, options);
}

function inBestTarget(proposal: Proposal, source: Source, options: TargetOptions): Omit<Fix, "companion"> {
  const library = libraryOf(proposal.plans, source, options);
  const own = library && attempt(() => verified(proposal, library.spell, source, options));
  if (library && own?.kind === "ready") return { changes: own.value, spelling: { library } };
  const changes = verified(proposal, bundled, source, options);
  return { changes, spelling: library && own?.kind === "declined" ? { library, fallback: own.reason } : undefined };
}

/** The edit for each plan that the target can spell. It declines if there is none. */
function* drafts(
  plans: Iterable<Plan>,
  target: Target,
  source: Source,
  options: TargetOptions,
): Generator<FileChange[]> {
  const obstacles: Unspellable[] = [];
  const seen = new Set<string>();
  for (const plan of plans) {
    const draft = new Draft();
    try {
      if (plan.kind === "plain") plan.write(draft);
      else target(plan, source, draft, options);
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      obstacles.push(error);
      continue;
    }
    const changes = draft.changes();
    const text = changes.map(({ after }) => after).join();
    if (seen.size < seen.add(text).size) yield changes;
  }
  if (seen.size === 0)
    decline((obstacles.find(({ isIncidental }) => !isIncidental) ?? obstacles[0])?.message ?? "It has no plan.");
}

function verified(
  { plans, reach, probe }: Proposal,
  target: Target,
  source: Source,
  options: TargetOptions,
): FileChange[] {
  const { workspace } = source;
  let fault: string | undefined;
  for (const changes of drafts(plans, target, source, options)) {
    for (const change of changes) assertEditable(change, workspace);
    const error = firstNewError(workspace, changes, reach);
    if (error) {
      fault ??= `${path.basename(error.fileName ?? "the project")}: ${error.text.replace(/(?<=^.{200}).+/s, "…")}`;
      continue;
    }
    const objection = probe && firstNewError(workspace, probe.changes, "project");
    if (objection) decline(`${probe.otherwise} (${path.basename(objection.fileName ?? "")})`);
    return changes;
  }
  return decline(`The result would not type-check. (${fault})`);
}

function assertEditable({ path: file, before }: FileChange, workspace: Workspace): void {
  if (before === undefined) return;
  const name = path.basename(file);
  if (file.includes("/node_modules/")) decline(`It would have to edit a dependency. (${name})`);
  if (isGenerated(file, before)) decline(`It would have to edit a generated file. (${name})`);
  if (/^\s*\/\/\s*@ts-nocheck/m.test(before)) decline(`The edit cannot be checked under @ts-nocheck. (${name})`);
  workspace.assertCurrent(file, before);
  if (workspace.unsavedText(file) === undefined && decode(fs.readFileSync(file)) === undefined) {
    decline(`A file ${UNKNOWN_ENCODING} (${name})`);
  }
}
