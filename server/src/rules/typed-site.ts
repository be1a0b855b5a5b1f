import * as ts from "typescript/ast";
import { spanOf, type Span } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import type { Proposal, Site } from "./rule.ts";

export interface Diagnosis {
  readonly message: string;
  readonly title?: string | undefined;
  readonly mayBeIntended?: boolean;
  readonly propose: () => Proposal;
}

/** A site whose message depends on types. Until it is planned, as while the user types, it has the `general` message. */
export function typedSite(
  general: string,
  anchor: Span,
  extent: Span,
  diagnose: (source: Source) => Diagnosis | undefined,
  shown?: "at the cursor",
): Site {
  return new TypedSite(general, anchor, extent, diagnose, shown !== undefined);
}

/** The same for one step of a chain. Its name is underlined. */
export function stepSite(
  general: string,
  step: ts.Expression,
  diagnose: (source: Source) => Diagnosis | undefined,
  shown?: "at the cursor",
): Site {
  const callee = ts.isCallExpression(step) ? step.expression : step;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return typedSite(general, spanOf(name), { start: name.getStart(), end: step.end }, diagnose, shown);
}

/** A class, since a file may have thousands. */
class TypedSite implements Site {
  readonly anchor: Span;
  readonly extent: Span;
  readonly isCursorOnly: boolean;
  message: string;
  title: string | undefined;
  mayBeIntended: boolean | undefined;
  private readonly general: string;
  private readonly diagnose: (source: Source) => Diagnosis | undefined;

  constructor(general: string, anchor: Span, extent: Span, diagnose: TypedSite["diagnose"], isCursorOnly: boolean) {
    this.isCursorOnly = isCursorOnly;
    this.message = this.general = general;
    this.anchor = anchor;
    this.extent = extent;
    this.diagnose = diagnose;
  }

  plan(source: Source): (() => Proposal) | undefined {
    const diagnosis = this.diagnose(source);
    this.message = diagnosis?.message ?? this.general;
    this.title = diagnosis?.title;
    this.mayBeIntended = diagnosis?.mayBeIntended;
    return diagnosis?.propose;
  }
}
