import * as ts from "typescript/ast";
import { functionBehind } from "../../analysis/implementations.ts";
import { branchesOf, isAsync, lambdaAt, resultsOf, type Lambda } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import {
  calleeName,
  collectOwn,
  receiverOf,
  suspends,
  usesOf,
  withoutParentheses,
  withParentheses,
} from "../../analysis/syntax.ts";
import { declaresTests } from "../../analysis/tests.ts";
import { functionReturning } from "../../analysis/value-route.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt } from "../../edits/layout.ts";
import { asReceiver, inPlaceOf } from "../../edits/operands.ts";
import { Rewrites } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import { isBundled } from "../../libraries/index.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import {
  blockAround,
  linkAt,
  monadAt,
  monadOfBlock,
  takesStep,
  withArticle,
} from "../../targets/bundled/monad-reading.ts";
import { wrapperGivenBy } from "../misuse/failure-remedy.ts";
import { withFlatMap } from "../misuse/flat-map-remedy.ts";
import { followedSites, isDroppedAsItIs, nameOfEnd, nameOfStart, type Followed } from "../misuse/lost-values.ts";
import { isRequired } from "../programs/group.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Warning } from "../rule.ts";
import { type Diagnosis } from "../typed-site.ts";

const GENERAL = "This program is built and then dropped, so it never runs.";

export const droppedProgram: Warning = {
  kind: "warning",
  id: "dropped-program",
  finds: "A task or other lazy program that is created but never run",
  title: "Use the program",
  level: "warning",
  importsNothing: true,
  appliesTo: usesLibraries,
  docs: {
    why: "A program is only a description. Unless it becomes a step of another or is run, nothing that it describes happens.",
    leaveItIf: "the step is not wanted: delete it instead",
    manual: `
Shown on a Reader, State, Writer, IO or task, of the runtime or of fp-ts, that is built and then
[goes nowhere](warnings.md#where-a-value-goes), and on a task that is awaited without being run. Write \`void\` before one
that is dropped on purpose. It is silent if the function has done its work already and only returns \`of(…)\`,
and a statement in a file of tests may build one and drop it. Effect's own language service reports a dropped Effect.

| Where it stands | The fix |
| --- | --- |
| In a generator block | Adds \`yield*\`, and turns a \`forEach\` around it into a loop |
| Before a \`return\` of the same type, or the \`return\` of a \`map\` on it | Joins the two with \`flatMap\` |
| In a \`map\` whose value nothing reads | Turns the \`map\` into a \`flatMap\` |
| An IO, a task in an async function, or a task of fp-ts | Runs it, unless the function around it only builds a program |
| Last in a function that returns nothing | Returns it |`,
    example: `
import { Writer } from "@fp-lantern/runtime";

export const total = (prices: number[]) =>
  Writer.gen(function* () {
    yield* Writer.tell("adding up");
    Writer.tell(\`\${prices.length} prices\`);
    return prices.reduce((sum, price) => sum + price, 0);
  });`,
  },
  find: (file) => followedSites(file, GENERAL, diagnose),
};

function builtBy(value: ts.Expression): ts.Expression {
  return ts.isAwaitExpression(value) ? withoutParentheses(value.expression) : value;
}

function diagnose(followed: Followed, source: Source): Diagnosis | undefined {
  const { node, whole, wrapper: program, route, isInPromise } = followed;
  if (!isLazy(program) || hasNothingLeftToRun(followed, source)) return undefined;
  const subject = `The ${program.name} ${ts.isCallExpression(node) || followed.isCallback ? "from " : ""}${nameOfStart(node)}`;
  const isAwaited = whole !== node && !isInPromise;
  const awaited = `${subject} never runs: \`await\` does not start it.`;
  if (!route || (route.end.kind === "void" && !route.container)) {
    const isLost = isAwaited && program.layers.includes("task") && !isRunLater(whole);
    return isLost ? diagnosisOf(awaited, whole, runningOf(whole, program, source)) : undefined;
  }
  const { container, end } = route;
  const reader = nameOfEnd(end);
  if (container) {
    const holder = container.link ? `\`${container.link.name}\`` : "the array";
    const message = `${subject} never runs: ${holder} only holds it, and ${reader ? `${reader} ignores it` : "nothing takes it out"}.`;
    return container.link?.owner === "library" && container.part === "value"
      ? withFlatMap(message, container.link, program, source)
      : diagnosisOf(
          message,
          whole,
          container.part === "error" ? IN_ERROR_STEP : "Combine the tasks into one, and run that.",
        );
  }
  // A test may build a program only to see which calls that makes.
  if (whole === node && end.kind === "statement" && declaresTests(source.file)) return undefined;
  const message = isAwaited
    ? awaited
    : `${subject} never runs: ${reader ? `${reader} ignores it` : "it is only built"}.`;
  if (!isDroppedAsItIs(followed) || isInPromise || ts.isOptionalChain(node))
    return diagnosisOf(message, whole, `Run the ${program.name} where it is made, or return it to code that does.`);
  const remedy = isBundled(program) ? remedyFor(whole, program, source) : runningOf(whole, program, source);
  return diagnosisOf(message, whole, remedy);
}

/** `save() { rows.push(row); return TE.of(rows); }` has done its work when it is called, and only wraps the outcome. */
function hasNothingLeftToRun({ node, isCallback }: Followed, source: Source): boolean {
  const callee = isCallback ? node : ts.isCallExpression(node) ? node.expression : undefined;
  const fn = callee && functionBehind(callee, source);
  const results = fn ? resultsOf(fn).flatMap(branchesOf) : [];
  const isOutcome = (result: ts.Expression): boolean =>
    ["succeed", "fail"].includes(constructedAt(result, source)?.operation ?? "");
  return results.length > 0 && results.every(isOutcome);
}

const IN_ERROR_STEP =
  "This step only converts the error. Use one that runs the task that its callback gives, such as `orElse`.";

/** `const task = await save(); await task();` has an `await` too many, and no harm comes of it. */
function isRunLater(value: ts.Node): boolean {
  const whole = withParentheses(value);
  const { parent } = whole;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && parent.initializer === whole) {
    const scope = ts.findAncestor(parent, ts.isFunctionLikeDeclaration) ?? parent.getSourceFile();
    return usesOf(parent.name.text, scope).some((use) => use.pos >= parent.end && isRunLater(use));
  }
  if (ts.isCallExpression(parent)) return parent.expression === whole || calleeName(parent) === "pipe";
  return ts.isPropertyAccessExpression(parent);
}

function diagnosisOf(message: string, value: ts.Expression, remedy: Remedy | string): Diagnosis {
  return {
    message,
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

/** For a program that needs no input. */
function runningOf(value: ts.Expression, program: LibraryType, source: Source): Remedy | string {
  const {
    run = "",
    name,
    layers: [outer],
  } = program;
  if (outer !== "io" && outer !== "task")
    return `Join the ${name} to another with \`flatMap\`, or run it with its input.`;
  const built = builtBy(value);
  const fn = ts.findAncestor(value, ts.isFunctionLikeDeclaration);
  const given = fn && built === value && !isAsync(fn) ? wrapperGivenBy(fn, source) : undefined;
  // The function only builds its own program, and must start nothing. Its result does not count if that is the value.
  if (given && isLazy(given) && !functionReturning(value))
    return `Running it here would start it while the ${given.name} around it is only built. Join the two with \`flatMap\`.`;
  const waits = outer === "task" && (built !== value || (fn !== undefined && isAsync(fn)));
  const write = (draft: Draft): void => {
    const whole = ts.isAwaitExpression(value) ? value.expression : built;
    draft.wrap(whole, waits && built === value ? "await " : "", run);
  };
  return { title: waits ? "Run it and wait" : "Run it", keepsTypes: true, write };
}

interface Remedy {
  readonly title: string;
  readonly write: (draft: Draft) => void;
  readonly keepsTypes?: boolean;
}

/** Gives a reason if there is none. */
function remedyFor(value: ts.Expression, program: LibraryType, source: Source): Remedy | string {
  const [built, monad] = [builtBy(value), program.name];
  const fn = ts.findAncestor(value, ts.isFunctionLikeDeclaration);
  const loop = fn && forEachOf(fn, source);
  const block = blockAround(loop?.statement ?? value);
  const outer = block && monadOfBlock(block, source);
  if (outer && !takesStep(outer, monad))
    return `The ${outer} block around it cannot take ${withArticle(monad)} as a step.`;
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
  if (monad === "IO" || (program.layers[0] === "task" && fn && isAsync(fn))) return runningOf(value, program, source);
  const isLast = statement && statement.parent === fn?.body && !next && !loop;
  if (
    isLast &&
    fn &&
    !fn.type &&
    ts.getNameOfDeclaration(fn) &&
    collectOwn(statement.parent, ts.isReturnStatement).length === 0
  )
    return { title: "Return it", write: (draft) => draft.wrap(value, "return ", "") };
  return `Make the ${monad} a step of a generator block or a \`flatMap\`, or call its \`run\`.`;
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
