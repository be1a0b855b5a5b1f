import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { pathOf, readsIn, samePath, startsWith, stepOfName, type AccessPath } from "../../analysis/access-path.ts";
import { expand } from "../../analysis/aliases.ts";
import { spanOf, within, withoutParentheses } from "../../analysis/syntax.ts";
import { absentsIn, isUnchecked } from "../../analysis/type-facts.ts";
import { removeUnusedAliases } from "../../edits/declarations.ts";
import type { PlainPlan } from "../../plans/plan.ts";
import type { Source } from "../../project/workspace.ts";
import type { Proposal, Site, Warning } from "../rule.ts";
import { allCopiesIn, copiesIn, nameOf, patchOf, readingsOf, withoutFallback, type Copy } from "./nested-copy/shape.ts";

/** Fields that exist to be copied to or from. */
const ROLE =
  /\b(defaults?|initial|init|base|baseline|template|preset|empty|blank|original|pristine|saved|committed|applied|draft|pending|staged|temp|tmp|prev|previous|last|next|old|new|current|active|selected|editing|backup|snapshot|cached?|copy)\b/;
/** Code that says by its name that it moves one field to another. */
const PURPOSE =
  /\b(reset|restore|revert|undo|redo|swap|exchange|copy|clone|duplicate|mirror|sync|promote|commit|rollback|discard|same)\b/;

export const mismatchedCopy: Warning = {
  kind: "warning",
  id: "mismatched-copy",
  finds: "A nested spread that copies from the wrong field",
  title: "Copy from … instead",
  level: "warning",
  importsNothing: true,
  docs: {
    why: "The compiler does not check what a spread brings along, so one field gets the other's data.",
    leaveItIf: "the field is meant to be reset from its sibling",
    manual: `
Shown on an inner spread that copies a different field of the same object, which is usually a slip of copy and paste.
The two have the same type, or else the literal supplies the field's own parts and the spread adds only foreign ones.
The fix changes what the code does, so it is never part of a fix-all.

It is silent where the copy looks deliberate:

- the two have different types, and the spread supplies a part that is needed; or a key is computed
- the inner literal changes nothing, or spreads the matching field too
- the other field is given a new value in the same literal, as in a swap
- either field is named for such a role, as \`defaults\`, \`saved\`, \`draft\` or \`previous\` are
- the two have the same type, and the function or the \`case\` is named for it, as \`reset\`, \`restore\`, \`swap\` or \`copy\` are`,
    example: `
interface Mail {
  inbox: { unread: number; sort: string };
  archive: { unread: number; sort: string };
}

export function markRead(mail: Mail): Mail {
  return { ...mail, inbox: { ...mail.archive, unread: 0 } };
}`,
  },
  find: (file) =>
    allCopiesIn(file)
      .flat()
      .flatMap((outer) =>
        outer.entries.flatMap(({ kind, node }) =>
          kind === "leaf" && ts.isPropertyAssignment(node) ? sitesAt(node, outer) : [],
        ),
      )
      .toSorted((a, b) => a.anchor.start - b.anchor.start),
};

function sitesAt(field: ts.PropertyAssignment, outer: Copy): Site[] {
  const inner = readingsOf(withoutParentheses(field.initializer)).find(({ leads }) => leads);
  const own = stepOfName(field.name);
  if (!inner || !own.startsWith(".")) return [];
  const parent = expand(outer.path, field).path;
  const copied = expand(inner.path, field).path;
  const other = copied.at(-1) ?? "";
  if (!samePath(copied.slice(0, -1), parent) || !other.startsWith(".") || other === own) return [];

  const spreadsOwn = inner.entries.some(({ node }) => {
    const path = patchOf(node) && pathOf(withoutFallback(patchOf(node) as ts.Expression));
    return path && startsWith(expand(path, field).path, [...parent, own]);
  });
  const replacesOther = outer.entries.some(({ kind, node }) => {
    const name = nameOf(node);
    return kind === "leaf" && name && stepOfName(name) === other;
  });
  if (spreadsOwn || replacesOther || ROLE.test(wordsOf(own + other))) return [];
  const isMistake = (source: Source): boolean => {
    const whole = source.checker
      .getTypeAtLocation(withoutFallback(outer.source))
      .getNonNullableType()
      .getApparentType();
    const [a, b] = [own, other].map((step) => source.checker.getTypeOfPropertyOfType(whole, step.slice(1)));
    if (!a || !b || isUnchecked(a) || isUnchecked(b)) return false;
    return areAlike(a, b, source) ? !PURPOSE.test(wordsOf(labelsAround(field))) : onlyLeaks(a, b, inner);
  };

  const wrong = withoutFallback(inner.source);
  const key = ts.isIdentifier(field.name) ? `.${field.name.text}` : `[${field.name.getText().replace(/^\[|\]$/g, "")}]`;
  const right = withoutFallback(outer.source).getText() + (ts.isOptionalChain(wrong) ? key.replace(/^\.?/, "?.") : key);
  return [
    {
      anchor: spanOf(inner.spread),
      extent: spanOf(field),
      message: `${own.slice(1)} is copied from ${wrong.getText()}, so it loses its own fields. Did you mean ${right}?`,
      title: `Copy from ${right} instead`,
      plan: (source) => (isMistake(source) ? () => propose(inner, right) : undefined),
    },
  ];
}

function wordsOf(names: string): string {
  return names.replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z]+/g, " ").toLowerCase();
}

/** The names of the functions and the `case` that the node is in. */
function labelsAround(node: ts.Node): string {
  const labels: string[] = [];
  for (let above = node.parent; !ts.isSourceFile(above); above = above.parent) {
    if (ts.isCaseClause(above)) labels.push(above.expression.getText());
    if (ts.isFunctionLikeDeclaration(above)) labels.push(ts.getNameOfDeclaration(above)?.getText() ?? "");
  }
  return labels.join(" ");
}

function areAlike(a: Type, b: Type, { checker }: Source): boolean {
  return (
    absentsIn(a).length === absentsIn(b).length && checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a)
  );
}

/** Whether all that the spread adds to the literal is fields that its own type does not have. */
function onlyLeaks(ownType: Type, otherType: Type, { entries }: Copy): boolean {
  const [own, other] = [ownType, otherType].map((type) => type.getNonNullableType());
  if (!own || !other || own.isUnionType() || own.getStringIndexType()) return false;
  const written = new Set(entries.flatMap(({ node }) => nameOf(node) ?? []).map(stepOfName));
  const copied = other.getProperties().filter(({ name }) => !written.has(`.${name}`));
  return copied.length > 0 && copied.every(({ name }) => !own.getProperty(name));
}

/** The spreads further in that follow the wrong field are corrected with it. */
function propose(inner: Copy, right: string): Proposal {
  const isWrong = (path: AccessPath): boolean => samePath(path, inner.path);
  const reads = copiesIn(inner).flatMap(({ source }) => readsIn(source).find(({ path }) => isWrong(path))?.node ?? []);
  const { aliases } = expand(inner.path, inner.literal);
  const isGone = (use: ts.Node): boolean => reads.some((read) => within(use, read));
  const plan: PlainPlan = {
    kind: "plain",
    write(draft) {
      for (const read of reads) draft.replace(read, right);
      removeUnusedAliases(draft, aliases, isGone);
    },
  };
  return { plans: [plan], reach: "touched" };
}
