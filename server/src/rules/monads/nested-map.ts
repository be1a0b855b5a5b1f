import * as ts from "typescript/ast";
import { callbackAt, soleResult } from "../../analysis/lambdas.ts";
import { calleeName, receiverOf, spanOf } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import type { Source } from "../../project/workspace.ts";
import {
  contentsAt,
  linkAfter,
  monadAt,
  monadOf,
  monadSyntaxIn,
  withArticle,
  type Link,
} from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Rule } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";

const GENERAL = "This `map` leaves a value that is wrapped twice.";

export const nestedMap: Rule = {
  id: "nested-map",
  title: "Use flatMap",
  level: "action",
  repairs: true,
  importsNothing: true,
  why: "`map` wraps whatever its function gives, even if that is wrapped already. `flatMap` does not.",
  unless: "you mean to keep the two layers apart",
  manual: `
Offered on a \`map\` whose function gives the same type again, and so leaves an \`Option<Option<A>>\` or the like. If the
next call only flattens it, that call goes; an array's \`.map(f).flat()\` counts too. Otherwise the result loses a layer,
so the fix is never part of a fix-all, and is declined if the code around it needs both layers.`,
  example: `
import { Option } from "@fp-lantern/runtime";

const portOf = (name: string): Option<number> => Option.fromNullable(name === "web" ? 80 : null);

export const port = (name: Option<string>) => name.map(portOf);`,
  find: (file) =>
    monadSyntaxIn(file)
      .links.filter(({ isFlat }) => !isFlat)
      .toSorted((a, b) => a.name.pos - b.name.pos)
      .map((link) =>
        typedSite(GENERAL, spanOf(link.name), { start: link.name.getStart(), end: link.call.end }, (source) =>
          diagnose(link, source),
        ),
      ),
};

function diagnose(link: Link, source: Source): Diagnosis | undefined {
  const { call, name } = link;
  const flat = receiverOf(call.parent.parent, "flat") === call ? (call.parent.parent as ts.CallExpression) : undefined;
  const flattensArray = flat?.arguments.length === 0 && callsBuiltIn(call, source) && callsBuiltIn(flat, source);
  const monad = flattensArray ? "array" : monadAt(link.receiver, source);
  const held = monad && !flattensArray ? contentsAt(call, source).at(-1) : undefined;
  if (!monad || (!flattensArray && (!held || monadOf(held, source) !== monad))) return undefined;
  const flattening = flattensArray ? flat : flatteningAfter(call, monad);
  const write = (draft: Draft): void => {
    draft.replace(name, "flatMap");
    if (flattening) draft.replaceSpan(source.file, { start: call.end, end: flattening.end }, "");
  };
  const one = flattensArray ? "an array" : withArticle(monad);
  return {
    message: `This \`map\` leaves ${one} inside ${one}. \`flatMap\` would leave one.`,
    propose() {
      if (flattening && commentsIn(flattening, [call]).length > 0)
        decline("A comment in the call after it would be lost.");
      if (call.typeArguments) decline("Its type argument is that of the nested value.");
      return { plans: [{ kind: "plain", write }], reach: reachOfExpression(call) };
    },
  };
}

/** `.flatMap((inner) => inner)`, or for an Option `.getOrElse(() => Option.none())`. */
function flatteningAfter(call: ts.CallExpression, monad: string): ts.CallExpression | undefined {
  const next = call.parent.parent;
  if (!ts.isCallExpression(next)) return undefined;
  const [argument] = next.arguments;
  const callback = callbackAt(argument);
  const result = callback && soleResult(callback);
  if (linkAfter(call)?.isFlat)
    return result && result.getText() === callback.parameters[0]?.name.getText() ? next : undefined;
  const givesNone = result
    ? ts.isCallExpression(result) && calleeName(result) === "none"
    : argument?.getText().endsWith(".none");
  return monad === "Option" && receiverOf(next, "getOrElse") === call && givesNone ? next : undefined;
}
