import * as ts from "typescript/ast";
import { hasEffect } from "../../analysis/effects.ts";
import { functionBehind } from "../../analysis/implementations.ts";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { calleeName, collectOwn, usesOf, withParentheses } from "../../analysis/syntax.ts";
import { declaresTests } from "../../analysis/tests.ts";
import { isBundled } from "../../libraries/index.ts";
import { isLazy } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { withFlatMap } from "../misuse/flat-map-remedy.ts";
import { followedSites, isDroppedAsItIs, nameOfEnd, nameOfStart, type Followed } from "../misuse/lost-values.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Warning } from "../rule.ts";
import { type Diagnosis } from "../typed-site.ts";
import { remedyFor, runningOf, type Remedy } from "./program-remedy.ts";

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
and a statement in a file of tests may build one and drop it.
Effect's own language service reports a dropped Effect.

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

function diagnose(followed: Followed, source: Source): Diagnosis | undefined {
  const { node, whole, wrapper: program, route, isInPromise } = followed;
  if (!isLazy(program) || (!route && whole === node) || hasNothingLeftToRun(followed, source)) return undefined;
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
  if (!fn?.body) return false;
  const made = resultsOf(fn)
    .flatMap(branchesOf)
    .map((result) => constructedAt(result, source));
  if (!made.every((one) => one?.operation === "succeed")) return false;
  const work = [...collectOwn(fn.body, ts.isExpressionStatement), ...made.flatMap((one) => one?.argument ?? [])];
  return work.some((one) => hasEffect(one, source));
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
