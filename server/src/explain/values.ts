import type { Type } from "typescript/sync";
import { runtimeTypeAmong, type RuntimeType } from "../analysis/runtime-names.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { withArticle } from "../targets/bundled/monad-reading.ts";
import { describe, type Description } from "./descriptions.ts";
import { libraryDescription } from "./libraries.ts";
import { list, paragraphs } from "./markdown.ts";

/** Which of the runtime's types this is. A type of the same name from anywhere else is not. */
export function runtimeTypeOf(type: Type, source: Source): RuntimeType | undefined {
  return runtimeTypeAmong(describe, type, source);
}

/** An alias says more than what it stands for: a Param is a Reader, and a NonEmptyList a tuple. */
export function descriptionOf(type: Type, source: Source): Description | undefined {
  const alias = type.getAliasSymbol();
  const isOurs =
    alias &&
    describe.has(alias.name) &&
    isRuntimeText(alias.declarations[0]?.resolve(source.project)?.getSourceFile().text);
  const found = isOurs
    ? { name: alias.name, typeArguments: type.getAliasTypeArguments() }
    : runtimeTypeOf(type, source);
  return found ? describe.get(found.name)?.(found.typeArguments, source) : libraryDescription(type, source);
}

const MAX_LAYERS = 4;

export interface Wording {
  /** What the heading says before the type, as in "Gives", and after it. */
  readonly lead?: string;
  readonly tail?: string;
  /** One paragraph, since more follows and TypeScript's own hover should stay in sight. */
  readonly isBrief?: boolean;
}

export function valueMarkdown(description: Description, source: Source, wording: Wording = {}): string {
  const parts = [layerMarkdown(description, wording)];
  for (let { inner } = description; inner && parts.length < MAX_LAYERS;) {
    const next = descriptionOf(inner, source);
    if (next) parts.push(layerMarkdown(next, { lead: "Inside that,", isBrief: true }));
    inner = next?.inner;
  }
  return paragraphs(...parts);
}

function layerMarkdown({ title, summary, facts, isStack }: Description, { lead, tail = "", isBrief }: Wording): string {
  const name = lead ? `${lead} ${withArticle(title).replace(title, `**${title}**`)}` : `**${title}**`;
  const heading = `${name}${tail}: ${summary}`;
  return isBrief ? `${heading} ${facts.join(". ")}.` : paragraphs(heading, list(facts, isStack));
}
