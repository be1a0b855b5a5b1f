import { withParentheses } from "../../analysis/syntax.ts";
import { startBelowHeader } from "../../edits/comments.ts";
import { removeUnusedAliases } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt, lineStart, movedText } from "../../edits/layout.ts";
import { styleOf } from "../../edits/style.ts";
import type { LensUse, NamedLensPlan } from "../../plans/lens.ts";
import { actionText, KEYS_PER_CALL } from "./lens.ts";
import type { Importer } from "./runtime-import.ts";

export function printNamedLens({ name, declaration, uses }: NamedLensPlan, draft: Draft, use: Importer): void {
  for (const one of uses) printUse(one, name, draft);
  removeUnusedAliases(
    draft,
    uses.flatMap((one) => (one.from === "copy" ? one.update.aliases : [])),
    (read) => uses.some((one) => one.from === "copy" && one.update.takes(read)),
  );
  if (!declaration) return;
  const { before, rootType, keys } = declaration;
  const file = before.getSourceFile();
  const { eol, unit, semicolon, width } = styleOf(file);
  const [Lens] = use([{ name: "Lens" }]);
  const parameters = keys.flatMap(({ text, type }) => (type === undefined ? [] : [`${text}: ${type}`]));
  const head = `const ${name} =${parameters.length > 0 ? ` (${parameters.join(", ")}) =>` : ""}`;
  let lens = `${Lens}.of<${rootType}>()`;
  for (let from = 0; from < keys.length; from += KEYS_PER_CALL)
    lens += `.at(${keys
      .slice(from, from + KEYS_PER_CALL)
      .map(({ text }) => text)
      .join(", ")})`;
  const gap = head.length + lens.length + 2 <= width ? " " : eol + unit;
  draft.open(file, startBelowHeader(before), head + gap + lens + semicolon + eol + eol);
}

function printUse(use: LensUse, name: string, draft: Draft): void {
  const node = use.from === "copy" ? withParentheses(use.update.literal) : use.node;
  const file = node.getSourceFile();
  const style = styleOf(file);
  const indent = indentAt(file.text, node.getStart());
  const lens =
    use.computedKeys.length > 0 ? `${name}(${use.computedKeys.map((key) => key.getText()).join(", ")})` : name;
  const lead = `${use.root.getText()}, `;
  const room = style.width - (node.getStart() - lineStart(file.text, node.getStart())) - lens.length;
  const action =
    use.from === "copy"
      ? actionText(use.step, indent, room, { style, comments: new Map() }, lead)
      : `.${use.step.kind}(${lead}${movedText(use.step.argument, indent)})`;
  draft.replace(node, lens + action);
}
