import * as ts from "typescript/ast";
import { readsIn } from "../../analysis/access-path.ts";
import { collect, isConstant, isFunctionValue, spanOf, suspends, within } from "../../analysis/syntax.ts";
import { freshName } from "../../edits/names.ts";
import type { Source } from "../../project/workspace.ts";
import { heldBy, wrapperOf } from "../../targets/recognition.ts";
import { decline, type Proposal, type Warning } from "../rule.ts";

type Call = ts.CallExpression | ts.NewExpression;

export const liftCall: Warning = {
  kind: "warning",
  id: "lift-call",
  finds: "An Option passed to a function that expects the plain value",
  title: "Lift the call over its Option arguments",
  level: "action",
  importsNothing: true,
  docs: {
    why: "The function wants a value that may not be there. `map` calls it only if it is.",
    leaveItIf: "absence should be handled here, and not passed on",
    manual: `
A quick fix for the type error that comes of passing an \`Option<A>\` where an \`A\` is wanted. The call then runs only if
every such argument is present, and gives an Option. It is declined if the code around it needs a plain value.`,
    example: `
import { Option } from "@fp-lantern/runtime";

const area = (width: number, height: number): number => width * height;

export function floor(width: Option<number>, depth: Option<number>) {
  return area(width, depth);
}`,
  },
  find: (file) =>
    collect(file, ts.isCallOrNewExpression)
      .filter((call) => call.arguments?.some(mayBeOption))
      .map((call) => ({
        anchor: spanOf(call.expression),
        extent: spanOf(call),
        message: "This call is given an Option where it wants the value.",
        plan: (source) => plan(call, source),
      })),
};

function mayBeOption(node: ts.Expression): boolean {
  const kinds = [
    isConstant,
    isFunctionValue,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
    ts.isSpreadElement,
  ];
  return !kinds.some((is) => is(node));
}

function plan(call: Call, source: Source): (() => Proposal) | undefined {
  const { checker } = source;
  const isMisplaced = (argument: ts.Expression): boolean => {
    const given = checker.getTypeAtLocation(argument);
    const held = heldBy(given, source);
    const wanted = held && checker.getContextualType(argument);
    return !!wanted && !!held && !checker.isTypeAssignableTo(given, wanted) && checker.isTypeAssignableTo(held, wanted);
  };
  const misplaced = (call.arguments ?? []).filter((argument) => mayBeOption(argument) && isMisplaced(argument));
  if (misplaced.length === 0) return undefined;
  const staying = [call.expression, ...(call.arguments ?? [])].filter((part) => part !== misplaced[0]);
  if (staying.some(suspends)) decline("Another part of the call awaits, which it cannot do inside `map`.");

  const signature = checker.getResolvedSignature(call);
  const declared = signature.declaration?.resolve(source.project);
  const taken = new Set<string>();
  const options = misplaced.map((argument, index) => {
    const isSettled = (node: ts.Node): boolean => misplaced.slice(0, index + 1).some((done) => within(node, done));
    const inUse = readsIn(call).flatMap(({ node, path }) => (isSettled(node) ? [] : (path[0] ?? [])));
    const own = ts.isIdentifier(argument) ? plainName(argument.text) : undefined;
    const place = call.arguments?.indexOf(argument) ?? 0;
    const parameter = declared && ts.isSignatureDeclaration(declared) ? declared.parameters[place] : undefined;
    const name = freshName(new Set([...taken, ...inUse]), own, parameter?.name.getText(), "value");
    taken.add(name);
    return { argument, name };
  });
  const givesOption = wrapperOf(checker.getReturnTypeOfSignature(signature), source)?.kind === "option";
  return () => ({ plans: [{ kind: "lifted call", call, options, givesOption }], reach: "project" });
}

/** `user` for `maybeUser` and `userOption`. */
function plainName(name: string): string {
  return name
    .replace(/^(?:maybe|optional|opt)([A-Z])/, (_, initial: string) => initial.toLowerCase())
    .replace(/(?<=.)(Option|Opt)$/, "");
}
