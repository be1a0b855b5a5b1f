import * as ts from "typescript/ast";
import { discardableIn } from "../../analysis/discarded.ts";
import { packageOf, usesLibraries } from "../../analysis/library-types.ts";
import { runtimeCallee } from "../../analysis/runtime-names.ts";
import { stagesOf } from "../../analysis/stages.ts";
import { brief, calleeName, codeOf, isConst, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { routeOf } from "../../analysis/value-route.ts";
import { LIBRARY_TYPES } from "../../libraries/index.ts";
import type { Source } from "../../project/workspace.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Warning } from "../rule.ts";
import { typedSite } from "../typed-site.ts";

const MESSAGE = "A lens update gives a copy, and this one is dropped, so nothing changes.";
const UPDATES = /^(set|modify|merge|replace|done)$/;
const RUNTIME_OPTICS = /^(Focus|Chain|Reshape|Updates)$/;

export const droppedUpdate: Warning = {
  kind: "warning",
  id: "dropped-update",
  finds: "A lens update whose result is ignored, so nothing changes",
  title: "Keep the copy",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "A lens never changes the original, though `set` reads as if it did.",
    leaveItIf: "the update is not wanted: delete it instead",
    manual: `
Shown on a statement that drops an update by the runtime's optics, Effect's or monocle-ts's. If the original is a
variable or a field that can be assigned, the fix assigns the copy to it.`,
    example: `
import { Lens } from "@fp-lantern/runtime";

let view = { page: { size: 10 } };

export function resize(size: number): void {
  Lens.focus(view).at("page", "size").set(size);
}`,
  },
  find: (file) =>
    discardableIn(file)
      .flatMap(({ node, isCallback }) => (!isCallback && ts.isCallExpression(node) ? [node] : []))
      .flatMap((value) => {
        // monocle-ts takes the original in a call of its own.
        const update = ts.isCallExpression(value.expression) ? value.expression : value;
        if (!UPDATES.test(calleeName(update) ?? "")) return [];
        return typedSite(MESSAGE, spanOf(value), spanOf(value), (source) => {
          const route = isOfOptic(update, source) ? routeOf(value, source) : undefined;
          if (!route || route.container || route.end.kind === "void") return undefined;
          const original = originalOf(value, update);
          const message = original
            ? `\`${calleeName(update)}\` gives a copy of ${codeOf(original)}, and the copy is not kept, so nothing changes.`
            : MESSAGE;
          const title =
            original && isAssignable(original, source) ? `Assign the copy to ${brief(original)}` : undefined;
          return { message, title, propose: () => propose(value, title ? original : undefined) };
        });
      }),
};

function isOfOptic(update: ts.CallExpression, source: Source): boolean {
  if (RUNTIME_OPTICS.test(runtimeCallee(update, source)?.owner ?? "")) return true;
  const home = packageOf(source.checker.getResolvedSignature(update).declaration?.path);
  return LIBRARY_TYPES.some(
    ({ library, layers, module }) =>
      layers[0] === "optic" && library === home?.library && (!module || module.path?.toLowerCase() === home.module),
  );
}

function originalOf(value: ts.CallExpression, update: ts.CallExpression): ts.Expression | undefined {
  const start = stagesOf(update).find(
    (stage) => ts.isCallExpression(stage) && /^(focus|chain|reshape)$/.test(calleeName(stage) ?? ""),
  ) as ts.CallExpression | undefined;
  if (start && calleeName(start) === "chain" && calleeName(update) !== "done") return undefined;
  // Effect's `replace(part, whole)` has it last.
  const original = (start ?? value).arguments.at(calleeName(value) === "replace" ? -1 : 0);
  const isWhole = start ?? (value !== update || value.arguments.length === 2);
  return isWhole && original ? withoutParentheses(original) : undefined;
}

/** A parameter is not: its caller would see no change. */
function isAssignable(original: ts.Expression, source: Source): boolean {
  if (ts.isPropertyAccessExpression(original)) return original.expression.kind === ts.SyntaxKind.ThisKeyword;
  const declaration = ts.isIdentifier(original) ? declarationOf(original, source) : undefined;
  const isOwn = declaration?.getSourceFile().fileName === original.getSourceFile().fileName;
  return !!declaration && isOwn && ts.isVariableDeclaration(declaration) && !isConst(declaration);
}

function propose(value: ts.Expression, original: ts.Expression | undefined): Proposal {
  if (!original || !ts.isExpressionStatement(value.parent))
    return decline("Return the copy, or keep it in a variable.");
  return {
    plans: [{ kind: "plain", write: (draft) => draft.wrap(value, `${original.getText()} = `, "") }],
    reach: reachOfExpression(value),
  };
}
