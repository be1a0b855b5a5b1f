import type { Type } from "typescript/sync";
import { isRuntimeText } from "../compiler/runtime-mark.ts";
import { runtimeTypeAmong, type RuntimeType } from "../compiler/runtime-names.ts";
import type { Source } from "../compiler/workspace.ts";
import { withArticle } from "../targets/bundled/monad-reading.ts";
import { describe, type Description } from "./descriptions.ts";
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
  return found && describe.get(found.name)?.(found.typeArguments, source);
}

const MAX_LAYERS = 4;

/** `lead` and `tail` are what the heading says around the type, as in "Gives". */
export function valueMarkdown(description: Description, source: Source, lead?: string, tail = ""): string {
  const layers = [description];
  for (let { inner } = description; inner && layers.length < MAX_LAYERS; inner = layers.at(-1)?.inner) {
    const next = descriptionOf(inner, source);
    if (!next) break;
    layers.push(next);
  }
  return paragraphs(
    ...layers.flatMap(({ title, summary, facts, isStack }, depth) => {
      const opening = depth > 0 ? "Inside that," : lead;
      const name = opening ? `${opening} ${withArticle(title).replace(title, `**${title}**`)}` : `**${title}**`;
      return [`${name}${depth > 0 ? "" : tail}: ${summary}`, list(facts, isStack)];
    }),
  );
}
