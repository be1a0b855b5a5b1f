import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { isCallee, stepOf } from "../../../analysis/access-path.ts";
import { codeOf, isConstant, isReassigned, spanOf, usesOf } from "../../../analysis/syntax.ts";
import { isUnchecked, membersOf } from "../../../analysis/type-facts.ts";
import { attachComments, commentsIn, type Attached } from "../../../edits/comments.ts";
import { movedText } from "../../../edits/layout.ts";
import { objectText, type Layout, type ObjectMember } from "../../../edits/object-literal.ts";
import { arrowHead, styleOf } from "../../../edits/style.ts";
import type { WrittenMove, WrittenStep, WrittenUpdate } from "../../../plans/lens.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";

/** A part of the whole: the code that reads it, and its type if that is known. */
interface Place {
  readonly read: string;
  readonly type: Type | undefined;
}

interface Context {
  readonly source: Source;
  readonly comments: ReadonlyMap<ts.Node, Attached>;
}

/** The nested copy that a lens update stands for. */
export function spreadsFor({ node, root, steps }: WrittenUpdate, source: Source): Layout {
  const values = steps.map(({ argument }) => argument);
  const comments = attachComments(node, values, values);
  const place = { read: root.getText(), type: source.checker.getTypeAtLocation(root) };
  return newValue(place, steps, { source, comments });
}

/** `steps` start from `place`. */
function newValue(place: Place, steps: readonly WrittenStep[], context: Context): Layout {
  const [step] = steps;
  const [move] = step?.path ?? [];
  if (step && steps.length === 1) {
    if (!move && step.kind === "set") return (indent) => movedText(step.argument, indent);
    if (!move && step.kind === "modify") return applied(step.argument, place.read);
    if (move && move.kind !== "key") return through(move, place, { ...step, path: step.path.slice(1) }, context);
  }
  const members = membersFor(place, steps, context);
  const style = styleOf(context.source.file);
  if (!isArray(place, steps, context.source))
    return objectText([{ value: () => `...${place.read}` }, ...members], style);
  const opening = `Object.assign([...${place.read}], `;
  return (indent, column) => `${opening}${objectText(members, style)(indent, column + opening.length)})`;
}

function membersFor(place: Place, steps: readonly WrittenStep[], context: Context): ObjectMember[] {
  const groups = new Map<string | WrittenStep, WrittenStep[]>();
  for (const step of steps) {
    const [move] = step.path;
    if (move ? move.kind !== "key" : step.kind !== "merge")
      decline(
        `The steps that update \`${place.read}\` build on one another, so one object literal cannot replace them.`,
      );
    const key = move ? stepOf(move.argument) : step;
    groups.set(key, [...(groups.get(key) ?? []), step]);
  }
  // A spread reads the original, and a step what the steps before it have made.
  const written: string[] = [];
  return [...groups].flatMap(([key, group]): ObjectMember[] => {
    const [first] = group;
    const move = first?.path[0];
    if (!first) return [];
    if (!move || typeof key !== "string") {
      written.push(...keysIn(first.argument));
      return fieldsOf(first.argument, context);
    }
    const isLeaf = group.length === 1 && first.path.length === 1;
    const mayCollide = (other: string): boolean => other === key || !other.startsWith(".") || !key.startsWith(".");
    const isSplit = steps.indexOf(group.at(-1) ?? first) - steps.indexOf(first) >= group.length;
    const followers = steps.slice(steps.indexOf(first)).filter((step) => !group.includes(step));
    const between = followers.flatMap(({ path: [next], argument }) =>
      next ? stepOf(next.argument) : keysIn(argument),
    );
    const isOverwritten = isSplit && between.some(mayCollide);
    if (isOverwritten || (written.some(mayCollide) && !(isLeaf && first.kind === "set")) || written.includes(key))
      decline(
        `The steps that update \`${place.read}\` build on one another, so one object literal cannot replace them.`,
      );
    written.push(key);
    const below = group.map((step) => ({ ...step, path: step.path.slice(1) }));
    const endsHere =
      group.length === 1 && first.kind !== "merge" && first.path.slice(1).every(({ kind }) => kind !== "key");
    const comments = endsHere ? context.comments.get(first.argument) : undefined;
    const rest = new Map([...context.comments].filter(([anchor]) => !endsHere || anchor !== first.argument));
    const value = newValue(down(place, move, context.source), below, { ...context, comments: rest });
    return [{ key: keyText(move.argument), value, comments }];
  });
}

/** The keys that a merge writes. One that is not known starts with no dot. */
function keysIn(fields: ts.Expression): string[] {
  if (!ts.isObjectLiteralExpression(fields)) return ["?"];
  return fields.properties.map((member) =>
    ts.isSpreadAssignment(member) || ts.isComputedPropertyName(member.name) ? "?" : `.${member.name.text}`,
  );
}

function fieldsOf(fields: ts.Expression, { comments }: Context): ObjectMember[] {
  const own = comments.get(fields);
  if (
    !ts.isObjectLiteralExpression(fields) ||
    fields.properties.length === 0 ||
    fields.properties.some(ts.isAccessorDeclaration)
  )
    return [{ value: (indent) => `...${movedText(fields, indent)}`, comments: own }];
  const inner = attachComments(fields, fields.properties, fields.properties);
  return fields.properties.map((member, index) => {
    const { before = [], after = [] } = inner.get(member) ?? {};
    const leading = index === 0 && own ? [...own.before, ...own.after] : [];
    return { value: (indent) => movedText(member, indent), comments: { before: [...leading, ...before], after } };
  });
}

function keyText(key: ts.Expression): string {
  if (ts.isStringLiteral(key) && key.text !== "__proto__")
    return ts.isIdentifierText(key.text) ? key.text : key.getText();
  return ts.isNumericLiteral(key) ? key.getText() : `[${key.getText()}]`;
}

function down({ read, type }: Place, { argument: key, creates }: WrittenMove, { checker }: Source): Place {
  const name = ts.isStringLiteralLikeNode(key) ? key.text : undefined;
  const access =
    name && ts.isIdentifierText(name) ? `${creates ? "?" : ""}.${name}` : `${creates ? "?." : ""}[${key.getText()}]`;
  const owner = type?.getNonNullableType().getApparentType();
  const field = owner && name !== undefined ? checker.getTypeOfPropertyOfType(owner, name) : undefined;
  return { read: read + access, type: field ?? owner?.getNumberIndexType() ?? owner?.getStringIndexType() };
}

/** A lens keeps an array an array, and a spread would not. Only a key that may be a number can lead into one. */
function isArray({ read, type }: Place, steps: readonly WrittenStep[], { checker }: Source): boolean {
  const isText = ({ path: [move] }: WrittenStep): boolean =>
    !move || membersOf(checker.getTypeAtLocation(move.argument)).every(({ flags }) => flags & TypeFlags.StringLike);
  if (steps.every(isText)) return false;
  if (!type || isUnchecked(type))
    decline(`The types do not show whether \`${read}\` is an array or an object, and the two are spread differently.`);
  return checker.isArrayLikeType(type.getNonNullableType());
}

function through(move: WrittenMove, { read, type }: Place, step: WrittenStep, context: Context): Layout {
  const { argument } = move;
  if (move.kind === "fallback") {
    const fallback = ts.isUnaryExpression(argument) ? argument.getText() : `(${argument.getText()})`;
    return newValue({ read: `(${read} ?? ${fallback})`, type }, [step], context);
  }
  const element = type?.getNonNullableType().getNumberIndexType();
  const { eol, unit } = styleOf(context.source.file);
  if (move.kind === "slot") {
    const index = ts.isUnaryExpression(argument) ? argument.getText() : `(${argument.getText()})`;
    const value = newValue({ read: `${read}[${argument.getText()}]`, type: element }, [step], context);
    return (indent) => {
      const inner = indent + unit;
      const items = [`...${read}.slice(0, ${index})`, value(inner, inner.length), `...${read}.slice(${index} + 1)`];
      return `[${items.map((item) => `${eol}${inner}${item},`).join("")}${eol}${indent}]`;
    };
  }
  const test = ts.isArrowFunction(argument) && !ts.isBlock(argument.body) ? argument.body : undefined;
  const names = ts.isArrowFunction(argument) ? argument.parameters.map(({ name }) => name) : [];
  const item = names[0] && ts.isIdentifier(names[0]) ? names[0].text : undefined;
  if (!test || !item)
    return decline(
      `The \`where\` test ${codeOf(argument)} is not a one-line arrow, so it cannot be inlined in \`map\`.`,
    );
  const own = ts.isArrowFunction(step.argument) ? step.argument.parameters[0]?.name.getText() : undefined;
  const inside = [step.argument, ...step.path.map((next) => next.argument)];
  const isCaptured = (name: string): boolean =>
    inside.some((node) => usesOf(name, node).length > 0 && !(node === step.argument && name === own));
  if (names.some((name) => isCaptured(name.getText())) || (step.kind !== "modify" && !isInert(step)))
    decline(`\`map\` would compute ${codeOf(step.argument)} again for each element. Assign it to a constant first.`);
  const value = newValue({ read: item, type: element }, [step], context);
  return (indent) => {
    const inner = indent + unit;
    const condition = ts.isConditionalExpression(test) ? `(${movedText(test, inner)})` : movedText(test, inner);
    const body = `${condition} ? ${value(inner, inner.length + condition.length + item.length + 7)} : ${item}`;
    return `${read}.map(${arrowHead(names.map((name) => name.getText()).join(", "), test)}${eol}${inner}${body},${eol}${indent})`;
  };
}

function isInert({ kind, argument }: WrittenStep): boolean {
  const isPlain = (node: ts.Node): boolean =>
    isConstant(node) ||
    ts.isIdentifier(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    (ts.isPropertyAssignment(node) && isPlain(node.initializer));
  return kind === "merge" && ts.isObjectLiteralExpression(argument)
    ? argument.properties.every(isPlain)
    : isPlain(argument);
}

/** What a `modify` gives: its function's body, reading the old value where the parameter stood. */
function applied(f: ts.Expression, read: string): Layout {
  if (ts.isIdentifier(f)) return () => `${f.text}(${read})`;
  const body = ts.isArrowFunction(f) && !ts.isBlock(f.body) && !f.modifiers?.length ? f.body : undefined;
  const [parameter, ...more] = ts.isArrowFunction(f) ? f.parameters : [];
  if (!body || more.length > 0 || (parameter && (!ts.isIdentifier(parameter.name) || parameter.initializer)))
    return decline(`${codeOf(f)} is more than one expression of one parameter, so it cannot be inlined in the spread.`);
  const value =
    ts.isParenthesizedExpression(body) && ts.isObjectLiteralExpression(body.expression) ? body.expression : body;
  const name = parameter?.name.getText() ?? "";
  const uses = usesOf(name, value);
  const isMovable = (use: ts.Node): boolean =>
    !isCallee(use) && ts.findAncestor(use, ts.isFunctionLikeDeclaration) === f;
  if (!uses.every(isMovable) || isReassigned(name, value) || commentsIn(f, [value]).length > 0)
    decline(
      `${codeOf(f)} cannot be inlined in the spread: it has a comment, or it calls, reassigns or captures its parameter.`,
    );
  const substitutions = uses.map((use) => ({
    ...spanOf(use),
    text: ts.isShorthandPropertyAssignment(use.parent) ? `${name}: ${read}` : read,
  }));
  return (indent) => movedText(value, indent, substitutions);
}
