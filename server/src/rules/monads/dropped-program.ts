import * as ts from "typescript/ast";
import type { Checker, Type } from "typescript/sync";
import { branchesOf, isAsync, lambdaAt, resultsOf, type Lambda } from "../../analysis/lambdas.ts";
import { holdsRuntime, runtimeCallee } from "../../analysis/runtime-names.ts";
import {
  collectOwn,
  nodesIn,
  operatorOf,
  receiverOf,
  spanOf,
  suspends,
  withoutParentheses,
} from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt } from "../../edits/layout.ts";
import { asReceiver, inPlaceOf } from "../../edits/operands.ts";
import { Rewrites } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import type { Source } from "../../project/workspace.ts";
import {
  blockAround,
  isProgram,
  linkAt,
  monadAt,
  monadOf,
  monadOfBlock,
  takesStep,
  withArticle,
} from "../../targets/bundled/monad-reading.ts";
import { isRequired } from "../programs/group.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Rule } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";

const GENERAL = "This program is built and then dropped, so it never runs.";

export const droppedProgram: Rule = {
  id: "dropped-program",
  title: "Use the program",
  level: "warning",
  repairs: true,
  importsNothing: true,
  why: "A program is only a description. Unless it becomes a step of another or is given to `run`, nothing that it describes happens.",
  unless: "the step is not wanted: delete it instead",
  manual: `
Shown on a Reader, State, Writer, IO or task that a statement, or a callback of \`forEach\`, builds and then drops. Such a
value does nothing until it is run. Write \`void\` before one that is dropped on purpose.

| Where it stands | The fix |
| --- | --- |
| In a generator block | Adds \`yield*\`, and turns a \`forEach\` around it into a loop |
| Before a \`return\` of the same type, or the \`return\` of a \`map\` on it | Joins the two with \`flatMap\` |
| An IO anywhere else, or a task in an async function | Runs it |
| Last in a function that returns nothing | Returns it |`,
  example: `
import { Writer } from "@fp-lantern/runtime";

export const total = (prices: number[]) =>
  Writer.gen(function* () {
    yield* Writer.tell("adding up");
    Writer.tell(\`\${prices.length} prices\`);
    return prices.reduce((sum, price) => sum + price, 0);
  });`,
  find(file) {
    const values = discardedIn(file);
    // One question for the whole file, since every call that stands as a statement is a candidate.
    const known = new WeakMap<Checker, readonly Type[]>();
    return values.map((value, index) =>
      typedSite(GENERAL, spanOf(value), spanOf(value), (source) => {
        if (!holdsRuntime("program", source)) return undefined;
        const types = known.get(source.checker) ?? source.checker.getTypeAtLocation(values);
        known.set(source.checker, types);
        const type = types[index];
        const monad = type && monadOf(type, source);
        return monad && isProgram(monad) ? diagnose(value, monad, source) : undefined;
      }),
    );
  },
};

/** The expressions whose value goes nowhere. */
function discardedIn(file: ts.SourceFile): ts.Expression[] {
  const ends = (expression: ts.Expression): ts.Expression[] =>
    branchesOf(expression).flatMap((node) => {
      if (ts.isBinaryExpression(node)) return /^(&&|\|\||\?\?)$/.test(operatorOf(node) ?? "") ? ends(node.right) : [];
      if (receiverOf(node, "forEach")) return [];
      const isValue = ts.isCallExpression(node) || ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
      return isValue || ts.isAwaitExpression(node) ? [node] : [];
    });
  const found: ts.Expression[] = [];
  for (const node of nodesIn(file)) {
    if (ts.isExpressionStatement(node)) found.push(...ends(node.expression));
    else if (ts.isArrowFunction(node) && !ts.isBlock(node.body) && receiverOf(node.parent, "forEach"))
      found.push(...ends(node.body));
  }
  return found.toSorted((a, b) => a.pos - b.pos);
}

function diagnose(value: ts.Expression, monad: string, source: Source): Diagnosis | undefined {
  const built = ts.isAwaitExpression(value) ? withoutParentheses(value.expression) : value;
  if (ts.isCallExpression(built) && mayKeepIt(built, source)) return undefined;
  const remedy = remedyFor(value, built, monad, source);
  return {
    message: `This ${monad} is built and then dropped, so it never runs.`,
    title: typeof remedy === "string" ? undefined : remedy.title,
    propose: (): Proposal => {
      if (typeof remedy === "string") return decline(remedy);
      return {
        plans: [{ kind: "plain", write: remedy.write }],
        reach: remedy.keepsTypes ? reachOfExpression(value) : "project",
      };
    },
  };
}

/** `register(program)` and `queue.pop()` give a program that they did not build. */
function mayKeepIt(call: ts.CallExpression, source: Source): boolean {
  if (runtimeCallee(call, source)) return /^run|^getOrElse$/.test(runtimeCallee(call, source)?.name ?? "");
  if (ts.isSuperExpression(call.expression) || callsBuiltIn(call, source)) return true;
  const declared = source.checker.getResolvedSignature(call).declaration?.resolve(source.project);
  const result = declared && source.checker.getSignatureFromDeclaration(declared).getReturnType();
  return !!result?.isTypeParameter() || call.arguments.some((argument) => isProgram(monadAt(argument, source)));
}

interface Remedy {
  readonly title: string;
  readonly write: (draft: Draft) => void;
  readonly keepsTypes?: boolean;
}

/** Gives a reason if there is none. */
function remedyFor(value: ts.Expression, built: ts.Expression, monad: string, source: Source): Remedy | string {
  const fn = ts.findAncestor(value, ts.isFunctionLikeDeclaration);
  const loop = fn && forEachOf(fn, source);
  const block = blockAround(loop?.statement ?? value);
  const outer = block && monadOfBlock(block, source);
  if (outer && !takesStep(outer, monad)) return `It cannot be a step of the ${outer} block around it.`;
  if (outer) return { title: "Run it as a step, with yield*", write: (draft) => writeStep(draft, value, loop) };

  const statement = ts.isExpressionStatement(value.parent) ? value.parent : undefined;
  const siblings = statement && ts.isBlock(statement.parent) ? statement.parent.statements : undefined;
  const next = statement && siblings?.[siblings.indexOf(statement) + 1];
  const result = next && ts.isReturnStatement(next) ? next.expression : undefined;
  // In the callback of a `map`, the result is a plain value, and the `map` must become a `flatMap`.
  const link =
    fn && siblings && statement?.parent === fn.body && resultsOf(fn).length === 1 ? linkAt(fn.parent) : undefined;
  const mapping = link && !link.isFlat && monadAt(link.receiver, source) === monad ? link : undefined;
  if (statement && result && built === value && (mapping || monadAt(result, source) === monad) && !suspends(result)) {
    const write = (draft: Draft): void => {
      const rewrites = new Rewrites();
      rewrites.remove(statement);
      rewrites.applyTo(draft);
      const [open, close] = arrowBodyBrackets(result);
      if (mapping) draft.replace(mapping.name, "flatMap");
      draft.wrap(
        result,
        `${asReceiver(value, value.getText())}.${mapping ? "map" : "flatMap"}(() => ${open}`,
        `${close})`,
      );
    };
    if (commentsIn(statement, [value]).length === 0) return { title: "Run it before the result, with flatMap", write };
  }
  if (monad === "IO") return { title: "Run it", keepsTypes: true, write: (draft) => runAt(draft, built, false) };
  if (/^Task(Option)?$/.test(monad) && fn && isAsync(fn))
    return { title: "Run it and wait", keepsTypes: true, write: (draft) => runAt(draft, built, built === value) };
  const isLast = statement && statement.parent === fn?.body && !next && !loop;
  if (
    isLast &&
    fn &&
    !fn.type &&
    ts.getNameOfDeclaration(fn) &&
    collectOwn(statement.parent, ts.isReturnStatement).length === 0
  )
    return { title: "Return it", write: (draft) => draft.wrap(value, "return ", "") };
  return `Only you know where ${withArticle(monad)} belongs: in a generator block, in a \`flatMap\`, or given to \`run\`.`;
}

function runAt(draft: Draft, built: ts.Expression, awaits: boolean): void {
  draft.wrap(built, awaits ? "await " : "", ".run()");
}

interface Loop {
  readonly statement: ts.ExpressionStatement;
  readonly list: ts.Expression;
  readonly callback: Lambda;
}

/** `list.forEach(callback);`, if a `for` loop can take its place. */
function forEachOf(fn: ts.FunctionLikeDeclaration, source: Source): Loop | undefined {
  const { parent: call } = fn;
  const list = receiverOf(call, "forEach");
  if (!list || !ts.isCallExpression(call) || ts.isOptionalChain(call) || !ts.isExpressionStatement(call.parent))
    return undefined;
  const callback = call.arguments.length === 1 ? lambdaAt(call.arguments[0]) : undefined;
  const names = callback?.parameters.map(({ name }) => name) ?? [];
  if (!callback || isAsync(callback) || names.length < 1 || names.length > 2 || !callback.parameters.every(isRequired))
    return undefined;
  if (collectOwn(callback.body, ts.isReturnStatement).length > 0) return undefined;
  const isArray = source.checker.isArrayLikeType(source.checker.getTypeAtLocation(list));
  const isPlain = isArray && commentsIn(call.parent, [list, ...names, callback.body]).length === 0;
  return isPlain ? { statement: call.parent, list, callback } : undefined;
}

function writeStep(draft: Draft, value: ts.Expression, loop: Loop | undefined): void {
  const rewrites = new Rewrites();
  rewrites.set(value, (indent) => inPlaceOf(value, `yield* ${rewrites.inside(value, indent)}`, false));
  if (!loop) return rewrites.applyTo(draft);
  const { statement, list, callback } = loop;
  const file = value.getSourceFile();
  const body = rewrites.text(callback.body, indentAt(file.text, statement.getStart()));
  const end = ts.isBlock(callback.body) ? "" : styleOf(file).semicolon;
  const [item, index] = callback.parameters.map(({ name }) => name.getText());
  const head = index
    ? `[${index}, ${item}] of ${asReceiver(list, list.getText())}.entries()`
    : `${item} of ${list.getText()}`;
  draft.replace(statement, `for (const ${head}) ${body}${end}`);
}
