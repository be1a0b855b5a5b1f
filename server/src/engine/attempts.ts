// The edits that a site could have, the best first. Whoever asks for the next one says what was wrong with the last.
import fs from "node:fs";
import path from "node:path";
import * as ts from "typescript/ast";
import { neighboursOf } from "../analysis/repository.ts";
import { nodeAt } from "../analysis/syntax.ts";
import type { Edit } from "../edits/combination.ts";
import { Draft, type FileDraft } from "../edits/draft.ts";
import type { Plan } from "../plans/plan.ts";
import { decode, UNKNOWN_ENCODING } from "../project/disk-text.ts";
import { isGenerated } from "../project/generated.ts";
import type { Source } from "../project/workspace.ts";
import type { Reach } from "../rules/reach.ts";
import { attempt, Declined, type CompanionOffer, type Proposal } from "../rules/rule.ts";
import { bundled } from "../targets/bundled/index.ts";
import { libraryFor } from "../targets/choice.ts";
import { Unspellable, type Library, type TargetOptions } from "../targets/target.ts";
import type { Finding } from "./findings.ts";
import { partedSuppression } from "./line-suppressions.ts";
import { beyondToolchain } from "./older-compilers.ts";

export interface Attempt extends Edit {
  readonly finding: Finding;
  readonly reach: Reach;
  readonly companion: CompanionOffer | undefined;
  readonly spelling: Spelling | undefined;
}

/** It ends with the reason why the site is declined. */
export type Attempts = Generator<Attempt, string, string>;

export interface FixOptions extends TargetOptions {
  /** Set for a fix on save, which would leave its edits of other files unsaved. */
  readonly staysInFile?: boolean | undefined;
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

export function* attemptsAt(finding: Finding, options: FixOptions): Attempts {
  const proposal = finding.verdict.kind === "ready" ? attempt(finding.verdict.value) : finding.verdict;
  return proposal.kind === "ready" ? yield* carryOut(proposal.value, finding, options) : proposal.reason;
}

function* carryOut(proposal: Proposal, finding: Finding, options: FixOptions): Attempts {
  const library = libraryOf(proposal.plans, finding.source, options);
  const fallback = library && (yield* inTarget(proposal, { library }, finding, options));
  const reason = yield* inTarget(proposal, library && { library, fallback }, finding, options);
  const { fallback: instead, companion } = proposal;
  if (instead) {
    const next = attempt(() => instead(reason));
    return next.kind === "ready" ? yield* carryOut(next.value, finding, options) : next.reason;
  }
  return companion && companion.reason !== reason
    ? `${companion.reason} A companion will not do either. ${reason}`
    : reason;
}

/** The spelling that a fix will use, unless the type check objects. */
export function likelySpelling(proposal: Proposal, finding: Finding, options: FixOptions): Spelling | undefined {
  const library = libraryOf(proposal.plans, finding.source, options);
  const first = library && inTarget(proposal, { library }, finding, options).next();
  return library && { library, ...(first?.done && { fallback: first.value }) };
}

function libraryOf([first]: Iterable<Plan>, source: Source, options: TargetOptions): Library | undefined {
  return first?.kind === "plain" || first?.kind === "runtime code" ? undefined : libraryFor(source, options);
}

function* inTarget(
  { plans, reach, companion }: Proposal,
  spelling: Spelling | undefined,
  finding: Finding,
  options: FixOptions,
): Attempts {
  const { source } = finding;
  const target = spelling && spelling.fallback === undefined ? spelling.library.spell : bundled;
  const obstacles: Unspellable[] = [];
  const seen = new Set<string>();
  let fault: string | undefined;
  for (const plan of plans) {
    const draft = new Draft();
    draft.claim(territoryOf(finding));
    try {
      if (plan.kind === "plain") plan.write(draft);
      else target(plan, source, draft, options);
    } catch (error) {
      if (error instanceof Declined) return error.message;
      if (!(error instanceof Unspellable)) throw error;
      obstacles.push(error);
      continue;
    }
    const edit = { files: draft.files(), created: draft.created, neighbours: () => neighboursOf(source) };
    if (seen.size === seen.add(JSON.stringify(edit.files.map(({ edits }) => edits))).size) continue;
    const barred = edit.files.map((one) => whyNotEditable(one, source, options)).find((reason) => reason);
    if (barred) return barred;
    const own =
      edit.files.map(partedSuppression).find((reason) => reason) ??
      beyondToolchain(edit, source) ??
      (yield { ...edit, finding, reach, companion, spelling });
    fault ??= own;
  }
  return fault ?? (obstacles.find(({ isIncidental }) => !isIncidental) ?? obstacles[0])?.message ?? "It has no plan.";
}

/** The code that a site's plan is made from: for a site on a signature, the whole function. */
export function territoryOf({ site: { extent }, source: { file } }: Pick<Finding, "site" | "source">): ts.Node {
  return ts.findAncestor(nodeAt(file, extent.start), ({ end }) => end >= extent.end && end > extent.start) ?? file;
}

function whyNotEditable({ file, edits }: FileDraft, home: Source, { staysInFile }: FixOptions): string | undefined {
  const { fileName, text } = file;
  const { workspace } = home;
  const name = path.basename(fileName);
  if (edits.length === 0) return undefined;
  if (staysInFile && fileName !== home.file.fileName)
    return `It edits another file, which a save would not write. (${name})`;
  return workspace.once(`editable ${fileName}`, () => {
    if (fileName.includes("/node_modules/")) return `It would have to edit a dependency. (${name})`;
    if (isGenerated(fileName, text)) return `It would have to edit a generated file. (${name})`;
    if (text.includes("@ts-nocheck") && /^\s*\/\/\s*@ts-nocheck/m.test(text))
      return `The edit cannot be checked under @ts-nocheck. (${name})`;
    if (workspace.faultOf(fileName)) return `It would have to edit a project that cannot be loaded. (${name})`;
    workspace.assertCurrent(fileName, text);
    const isDecodable =
      workspace.unsavedText(fileName) !== undefined || decode(fs.readFileSync(fileName)) !== undefined;
    return isDecodable ? undefined : `A file ${UNKNOWN_ENCODING} (${name})`;
  });
}
