import * as ts from "typescript/ast";
import { hasModifier } from "./syntax.ts";

/** The types about which a function can know nothing, and the ways to put them together that offer no choice. */
type Shape =
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "function"; readonly parameters: readonly Named[]; readonly result: Shape }
  | { readonly kind: "tuple" | "record"; readonly parts: readonly Named[] };

interface Named {
  readonly name: string;
  readonly shape: Shape;
}

/** Up to two expressions of a type. If the search was cut short, there may be more. */
interface Found {
  readonly terms: readonly string[];
  readonly isCut: boolean;
}

const MAX_DEPTH = 8;
const MAX_STEPS = 2000;

/**
 * The one expression that a total, pure function of this signature can return, if there is exactly one. `names` are the
 * parameters' own, where the signature is written apart from the function.
 */
export function onlyImplementation(signature: ts.SignatureDeclaration, names?: readonly string[]): string | undefined {
  const variables = signature.typeParameters ?? [];
  if (variables.length === 0 || variables.some(({ constraint }) => constraint)) return undefined;
  if (
    hasModifier(signature, ts.SyntaxKind.AsyncKeyword) ||
    (ts.isFunctionLikeDeclaration(signature) && signature.asteriskToken)
  )
    return undefined;
  const whole = functionShape(signature, new Set(variables.map(({ name }) => name.text)));
  if (!whole || (names && names.length !== whole.parameters.length)) return undefined;
  const scope = whole.parameters.map(({ name, shape }, index) => ({ name: names?.[index] ?? name, shape }));
  const { terms, isCut } = new Search().build(whole.result, scope, 0);
  return terms.length === 1 && !isCut ? terms[0] : undefined;
}

function functionShape(
  { parameters, type }: ts.SignatureDeclaration,
  variables: ReadonlySet<string>,
): (Shape & { kind: "function" }) | undefined {
  const given = allNamed(
    parameters.map((one) => {
      const isPlain = ts.isIdentifier(one.name) && one.name.text !== "this";
      const isOpen = one.dotDotDotToken ?? one.questionToken ?? one.initializer;
      return [one.name.getText(), isPlain && !isOpen ? one.type : undefined];
    }),
    variables,
  );
  const result = shapeOf(type, variables);
  return given && result && { kind: "function", parameters: given, result };
}

function allNamed(
  entries: readonly (readonly [string, ts.Node | undefined])[],
  variables: ReadonlySet<string>,
): Named[] | undefined {
  const named = entries.flatMap(([name, node]) => {
    const shape = shapeOf(node, variables);
    return shape ? [{ name, shape }] : [];
  });
  return named.length === entries.length ? named : undefined;
}

function shapeOf(node: ts.Node | undefined, variables: ReadonlySet<string>): Shape | undefined {
  if (!node) return undefined;
  const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
  if (ts.isParenthesizedTypeNode(node) || isReadonly) return shapeOf(node.type, variables);
  if (ts.isNamedTupleMember(node))
    return node.questionToken || node.dotDotDotToken ? undefined : shapeOf(node.type, variables);
  if (ts.isTypeReferenceNode(node))
    return variables.has(node.getText()) ? { kind: "variable", name: node.getText() } : undefined;
  if (ts.isFunctionTypeNode(node)) return node.typeParameters ? undefined : functionShape(node, variables);
  const entries = ts.isTupleTypeNode(node)
    ? node.elements.map((element, index) => [String(index), element] as const)
    : ts.isTypeLiteralNode(node)
      ? node.members.map(fieldOf)
      : [];
  const parts = entries.length > 0 ? allNamed(entries, variables) : undefined;
  return parts && { kind: ts.isTupleTypeNode(node) ? "tuple" : "record", parts };
}

function fieldOf(member: ts.Node): readonly [string, ts.Node | undefined] {
  const isPlain = ts.isPropertySignatureDeclaration(member) && ts.isIdentifier(member.name) && !member.postfixToken;
  return isPlain ? [member.name.getText(), member.type] : ["", undefined];
}

/** Lists programs in one normal form, so that two different texts are two different functions. */
class Search {
  private steps = 0;

  build(goal: Shape, scope: readonly Named[], depth: number): Found {
    if (depth > MAX_DEPTH || ++this.steps > MAX_STEPS) return { terms: [], isCut: true };
    if (goal.kind === "variable")
      return either(scope.map(({ name, shape }) => this.use(name, shape, goal.name, scope, depth)));
    if (goal.kind === "function") {
      const inner = [...scope];
      for (const { name, shape } of goal.parameters) inner.push({ name: unusedName(name, inner), shape });
      const list = inner.slice(scope.length).map(({ name }) => name);
      const body = this.build(goal.result, inner, depth + 1);
      return together([body], ([text = ""]) => `(${list.join(", ")}) => ${text.startsWith("{") ? `(${text})` : text}`);
    }
    const parts = goal.parts.map(({ shape }) => this.build(shape, scope, depth + 1));
    if (goal.kind === "tuple") return together(parts, (texts) => `[${texts.join(", ")}]`);
    const field = (text: string, index: number): string =>
      goal.parts[index]?.name === text ? text : `${goal.parts[index]?.name}: ${text}`;
    return together(parts, (texts) => `{ ${texts.map(field).join(", ")} }`);
  }

  /** The ways to get the variable out of a value that is at hand. */
  private use(text: string, shape: Shape, goal: string, scope: readonly Named[], depth: number): Found {
    if (!gives(shape, goal)) return { terms: [], isCut: false };
    if (shape.kind === "variable") return { terms: [text], isCut: false };
    if (shape.kind !== "function") {
      const read = (name: string): string => (shape.kind === "tuple" ? `${text}[${name}]` : `${text}.${name}`);
      return either(shape.parts.map((part) => this.use(read(part.name), part.shape, goal, scope, depth)));
    }
    const given = shape.parameters.map((parameter) => this.build(parameter.shape, scope, depth + 1));
    const calls = together(given, (texts) => `${text}(${texts.join(", ")})`);
    const results = calls.terms.map((call) => this.use(call, shape.result, goal, scope, depth));
    return either([...results, { terms: [], isCut: calls.isCut }]);
  }
}

function gives(shape: Shape, goal: string): boolean {
  if (shape.kind === "variable") return shape.name === goal;
  return shape.kind === "function" ? gives(shape.result, goal) : shape.parts.some((part) => gives(part.shape, goal));
}

function either(choices: readonly Found[]): Found {
  return { terms: choices.flatMap(({ terms }) => terms).slice(0, 2), isCut: choices.some(({ isCut }) => isCut) };
}

function together(parts: readonly Found[], write: (texts: readonly string[]) => string): Found {
  if (parts.some(({ terms, isCut }) => terms.length === 0 && !isCut)) return { terms: [], isCut: false };
  const rows = parts.reduce<string[][]>(
    (sofar, { terms }) => sofar.flatMap((row) => terms.map((term) => [...row, term])).slice(0, 2),
    [[]],
  );
  return { terms: rows.map(write), isCut: parts.some(({ isCut }) => isCut) };
}

function unusedName(wish: string, scope: readonly Named[], count = 1): string {
  const name = count === 1 ? wish : `${wish}${count}`;
  return scope.some((other) => other.name === name) ? unusedName(wish, scope, count + 1) : name;
}
