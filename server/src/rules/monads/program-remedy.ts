// The fixes for a program that is built and never run.
import * as ts from "typescript/ast";
import { isAsync, lambdaAt, resultsOf, type Lambda } from "../../analysis/lambdas.ts";
import { collectOwn, receiverOf, suspends, withoutParentheses } from "../../analysis/syntax.ts";
import { functionReturning } from "../../analysis/value-route.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt } from "../../edits/layout.ts";
import { asReceiver, inPlaceOf } from "../../edits/operands.ts";
import { Rewrites } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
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
import { isRequired } from "../programs/group.ts";

function builtBy(value: ts.Expression): ts.Expression {
  return ts.isAwaitExpression(value) ? withoutParentheses(value.expression) : value;
}

/** For a program that needs no input. */
export function runningOf(value: ts.Expression, program: LibraryType, source: Source): Remedy | string {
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
  // A function that returns a task must start nothing. In `onClick={() => save()}`, nobody takes what it returns.
  if (given && isLazy(given) && !functionReturning(value))
    return `Running it here would start it while the ${given.name} around it is only built. Join the two with \`flatMap\`.`;
  const waits = outer === "task" && (built !== value || (fn !== undefined && isAsync(fn)));
  const write = (draft: Draft): void => {
    const whole = ts.isAwaitExpression(value) ? value.expression : built;
    draft.wrap(whole, waits && built === value ? "await " : "", run);
  };
  return { title: waits ? "Run it and wait" : "Run it", keepsTypes: true, write };
}

export interface Remedy {
  readonly title: string;
  readonly write: (draft: Draft) => void;
  readonly keepsTypes?: boolean;
}

/** Gives a reason if there is none. */
export function remedyFor(value: ts.Expression, program: LibraryType, source: Source): Remedy | string {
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
