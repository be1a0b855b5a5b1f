// The links of a chain: any method call, stage of a pipe or call of a function on a value, and who declares it.
import * as ts from "typescript/ast";
import { LIBRARY_TYPES } from "../libraries/index.ts";
import { isLazy, type LibraryType } from "../libraries/library.ts";
import { roleNamed, type Part, type StepRole } from "../libraries/step-roles.ts";
import type { Source } from "../project/workspace.ts";
import { branchesOf } from "./lambdas.ts";
import { packageOf } from "./library-types.ts";
import { memoized } from "./memoized.ts";
import { holdsRuntime, runtimeMemberAt } from "./runtime-names.ts";
import { casesOf, isLibraryName, pipeParts, stepAt } from "./steps.ts";
import { calleeName, isFunctionValue, usesOf, withoutParentheses, withParentheses } from "./syntax.ts";
import { declarationOf, symbolOf } from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

export interface ChainLink {
  /** The call, or the stage of a pipe. */
  readonly node: ts.Expression;
  /** As it is declared. */
  readonly name: string;
  readonly owner: "library" | "language" | "other";
  /** The type whose module declares it. A method has none. */
  readonly homeType: LibraryType | undefined;
  /** Set for a step of a library, and for an array's `map`. */
  readonly role: StepRole | undefined;
  /** Without the value that it works on. */
  readonly args: readonly ts.Expression[];
  /** That value, or the stage that gives it. */
  readonly input: ts.Expression | undefined;
}

/** The parts of a library's `pipe` or `flow`, first to last. */
export function partsOfPipe(call: ts.Node, source: Source): readonly ts.Expression[] | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const pipe = pipeParts(call);
  const parts = pipe ? [pipe.head, ...pipe.stages] : calleeName(call) === "flow" ? call.arguments : undefined;
  return parts && isLibraryName(call.expression, source) ? parts : undefined;
}

/** The `pipe` or `flow` of which the node is a part, and the parts beside it. */
export function placeInPipe(
  node: ts.Node,
  source: Source,
): { pipe: ts.CallExpression; before: ts.Expression | undefined; after: ts.Expression | undefined } | undefined {
  const { parent } = node;
  const pipe = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  const parts = partsOfPipe(pipe, source) ?? [];
  const index = parts.indexOf(node as ts.Expression);
  return index < 0 ? undefined : { pipe: pipe as ts.CallExpression, before: parts[index - 1], after: parts[index + 1] };
}

export const chainLinkAt = memoized((node: ts.Expression, source: Source): ChainLink => {
  const stage = placeInPipe(node, source)?.before;
  const named = stage && !ts.isCallExpression(node) ? fixedValueOf(declarationOf(node, source), source) : undefined;
  // `const logError = E.mapLeft(…)` is read as if it stood in the pipe.
  const written = withoutParentheses(named ?? node);
  const lists: (readonly ts.Expression[])[] = [];
  let callee = written;
  for (; ts.isCallExpression(callee); callee = withoutParentheses(callee.expression)) lists.unshift(callee.arguments);
  const { name, owner, isMethod, homeType } = declaredAs(callee, source);
  const role = owner === "library" || (owner === "language" && name === "map") ? roleNamed(name) : undefined;
  const [first = [], applied] = lists;
  // The `match` of a task takes plain functions, and gives another task.
  const isMapping = homeType && isLazy(homeType) && /^matchW?$/.test(name);
  const link = { node, name, owner, homeType, role: role && isMapping ? { ...role, result: "held" as const } : role };
  if (stage) return { ...link, args: lists.flat(), input: stage };
  if (isMethod && ts.isPropertyAccessExpression(callee) && !applied)
    return { ...link, args: first, input: callee.expression };
  if (role && applied) return { ...link, args: first, input: applied[0] };
  const isDataFirst = role && first.length > 1 && first[0] && !isFunctionValue(first[0]) && role.takes.length === 1;
  return isDataFirst ? { ...link, args: first.slice(1), input: first[0] } : { ...link, args: first, input: undefined };
});

function declaredAs(
  callee: ts.Expression,
  source: Source,
): Pick<ChainLink, "name" | "owner" | "homeType"> & { isMethod: boolean } {
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  const symbol = ts.isIdentifier(name) ? symbolOf(name, source) : undefined;
  const handle = symbol?.declarations[0];
  const home = packageOf(handle?.path);
  const mayBeBundled = ["option", "program", "either", "validation"].some((module) => holdsRuntime(module, source));
  const isLanguage = /\/lib\.[\w.]+\.d\.ts$/.test(handle?.path ?? "");
  const isLibrary = !!home || (!!handle && !isLanguage && mayBeBundled && !!runtimeMemberAt(name, source));
  return {
    name: symbol?.name ?? "",
    owner: isLibrary ? "library" : isLanguage ? "language" : "other",
    isMethod: handle?.kind === ts.SyntaxKind.MethodSignature || handle?.kind === ts.SyntaxKind.MethodDeclaration,
    homeType: LIBRARY_TYPES.find((type) => type.library === home?.library && type.name.toLowerCase() === home.module),
  };
}

/** The link that is given the value of an expression or a stage. */
export function linkAfter(node: ts.Node, source: Source): ChainLink | undefined {
  const place = placeInPipe(node, source);
  if (place) return place.after && chainLinkAt(place.after, source);
  const user = ts.isPropertyAccessExpression(node.parent) ? node.parent.parent : node.parent;
  const link = ts.isCallExpression(user) ? chainLinkAt(user, source) : undefined;
  return link?.input === node ? link : undefined;
}

/** The link of which the node is an argument. */
export function linkTaking(argument: ts.Node, source: Source): ChainLink | undefined {
  const { parent } = withParentheses(argument);
  if (!ts.isCallExpression(parent) || parent.expression === withParentheses(argument)) return undefined;
  const isApplied = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  const link = chainLinkAt(parent, source);
  return isApplied && link.owner === "library" && !link.input
    ? chainLinkAt(parent.parent as ts.CallExpression, source)
    : link;
}

/** The argument that is given a part of the wrapper. */
export function callbackFor({ node, role, args }: ChainLink, part: Part, source: Source): ts.Expression | undefined {
  if (!role?.takes.includes(part)) return undefined;
  const step = role.takes.length > 1 ? stepAt(node, source) : undefined;
  const cases = step && casesOf(step);
  return cases ? cases[part === "value" ? "good" : "bad"] : args[role.takes.indexOf(part)];
}

/** Whether the callback takes no notice of its argument. */
export function ignoresArgument(callback: ts.Expression, source: Source): boolean {
  return branchesOf(callback).every((fn) => {
    if (!isFunctionValue(fn)) {
      const signatures = source.checker.getTypeAtLocation(fn).getCallSignatures();
      return signatures.length > 0 && signatures.every((signature) => signature.getParameters().length === 0);
    }
    const name = fn.parameters[0]?.name;
    return !name || (ts.isIdentifier(name) && usesOf(name.text, fn.body).length === 0);
  });
}
