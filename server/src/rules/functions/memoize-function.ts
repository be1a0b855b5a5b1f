import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { leadsTo } from "../../analysis/import-cycles.ts";
import { resultsOf } from "../../analysis/lambdas.ts";
import { earlierUse } from "../../analysis/load-order.ts";
import {
  hasSecondDeclaration,
  headerOf,
  namedFunctions,
  resultType,
  type NamedFunction,
} from "../../analysis/named-functions.ts";
import { firstDisturbance, isImmutable, isPrimitive } from "../../analysis/repeatability.ts";
import {
  brief,
  collect,
  hasModifier,
  isConst,
  isReassigned,
  lineOf,
  placeOf,
  spanOf,
  usesOf,
} from "../../analysis/syntax.ts";
import { writableType } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { inPlaceOfName } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import type { MemoPlan } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { isFrameworkExport, isVisibleToImports } from "../signature/contracts.ts";
import { headOf } from "./currying/head.ts";

export const memoizeFunction: Refactoring = {
  kind: "refactoring",
  id: "memoize-function",
  finds: "A pure function whose results could be cached",
  title: "Memoize this function",
  level: "action",
  docs: {
    why: "A pure function gives the same result for the same arguments, so it need compute each only once.",
    leaveItIf: "the function is cheap, or its arguments have no bound, since the cache only grows",
    manual: `
Offered on the signature of a synchronous function that calls or loops. Its name then holds the memoized function, so
its recursive calls hit the cache too. Results are kept for as long as the function lives, \`0\`
and \`-0\` are one key, and each level of recursion takes one more stack frame.

It declines a function that has an effect, or reads the clock or anything else that can change, itself or through what
it calls. Arguments and results must be primitives, since \`readonly\` does not keep an object's owner from changing it. A
declaration that is used above its line is declined, since a constant is not hoisted.`,
    example: `
export function fibonacci(n: number): bigint {
  return n < 2 ? BigInt(n) : fibonacci(n - 1) + fibonacci(n - 2);
}`,
  },
  find: (file) =>
    namedFunctions(file)
      .filter(({ declaration }) => ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration))
      .filter(
        ({ fn, body, isAsync }) => fn.parameters.length > 0 && !isAsync && resultsOf(fn).length > 0 && works(body),
      )
      .map((target) => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} can remember its results.`,
        plan: (source) =>
          resultType(target, source).flags & (TypeFlags.Void | TypeFlags.Never)
            ? undefined
            : () => propose(target, source),
      })),
};

function works(body: ts.Node): boolean {
  const isWork = (node: ts.Node): node is ts.Node => ts.isCallExpression(node) || ts.isIterationStatement(node, false);
  return collect(body, isWork).length > 0;
}

const DISTURBANCES = {
  "side effect": "It has an effect, which a remembered result would skip",
  changing: "It depends on something that can change, so a remembered result could be out of date",
  unseen: "It calls code that cannot be seen, and that may have an effect",
} as const;

function propose(target: NamedFunction, source: Source): Proposal {
  const { fn, declaration } = target;
  const { checker } = source;
  const disturbance = firstDisturbance(fn, source);
  if (disturbance)
    decline(`${DISTURBANCES[disturbance.kind]}: ${brief(disturbance.node)}. (${placeOf(disturbance.node)})`);
  for (const parameter of fn.parameters) {
    const type = checker.getTypeAtLocation(parameter);
    if (!isPrimitive((parameter.dotDotDotToken && type.getNumberIndexType()) || type))
      decline(
        `${brief(parameter.name)} is an object, which its owner could change between two calls, even if it is readonly here.`,
      );
  }
  if (!isImmutable(resultType(target, source), source))
    decline(
      "Callers would share one result, and could change it. Only a primitive, or an Option of one, is safe to share.",
    );
  if (fn.type && ts.isTypePredicateNode(fn.type))
    decline("Its callers rely on the narrowing that its signature asserts.");
  if (ts.isFunctionDeclaration(fn)) assertCanBeConstant(target, fn, source);
  else if (!isConst(declaration)) decline("Its variable can be given another function.");

  const [only, ...others] = fn.parameters;
  const takesOne = others.length === 0 && !(only?.questionToken ?? only?.initializer ?? only?.dotDotDotToken);
  const renamed = secondNameUses(target);
  // As an argument, the function would take the type of such a parameter from its context, and not from the default.
  const annotations = fn.parameters
    .filter(({ type, initializer }) => initializer && !type)
    .map((parameter) => {
      const type = writableType(checker.getTypeAtLocation(parameter), fn, source);
      return { name: parameter.name, type: type ?? decline(`The type of ${brief(parameter.name)} has no name here.`) };
    });
  const plan: MemoPlan = {
    kind: "memo",
    key: takesOne ? "one primitive" : "all arguments",
    write(draft, memo) {
      for (const { name, type } of annotations) draft.wrap(name, "", `: ${type}`);
      write(draft, target, memo, renamed);
    },
  };
  return { plans: [plan], reach: isVisibleToImports(target) ? "project" : "touched" };
}

function assertCanBeConstant(target: NamedFunction, fn: ts.FunctionDeclaration, source: Source): void {
  const { name, body } = target;
  if (hasSecondDeclaration(target, source)) decline("It has overloads or a second declaration.");
  if (hasModifier(fn, ts.SyntaxKind.DefaultKeyword) || (isVisibleToImports(target) && isFrameworkExport(target)))
    decline("It is exported in a way that needs a function declaration.");
  if (isReassigned(name.text, fn.parent) || ts.isCaseOrDefaultClause(fn.parent))
    decline("It cannot become a constant.");
  const head = headOf(fn);
  if (commentsIn(fn, [body]).some(({ start }) => start < head.start || start >= head.end))
    decline("A comment inside its signature would be lost.");
  const early = earlierUse(fn);
  if (early)
    decline(`It may be called before it is defined, which a constant cannot be. Move it above line ${lineOf(early)}.`);
  if (isVisibleToImports(target) && leadsTo([source.file.fileName], source.file.fileName, source))
    decline("Its file is in an import cycle, where it may be called before a constant would be defined.");
}

/** `go` in `const fib = function go(n) { … }` would bypass the cache. */
function secondNameUses({ fn, body, name }: NamedFunction): ts.Identifier[] {
  if (!ts.isFunctionExpression(fn) || !fn.name || fn.name.text === name.text) return [];
  const uses = usesOf(fn.name.text, body);
  if (uses.length > 0 && usesOf(name.text, fn).length > 0) decline("It calls itself under a second name.");
  return uses;
}

function write(draft: Draft, { fn, body, name }: NamedFunction, memo: string, renamed: readonly ts.Identifier[]): void {
  const file = fn.getSourceFile();
  const head = headOf(fn);
  for (const use of renamed) draft.replace(use, inPlaceOfName(use, name.text));
  if (ts.isFunctionExpression(fn) && fn.name) draft.replaceSpan(file, { start: fn.name.pos, end: fn.name.end }, " ");
  if (!ts.isFunctionDeclaration(fn)) return draft.wrap(fn, `${memo}(`, ")");
  const lead = hasModifier(fn, ts.SyntaxKind.ExportKeyword) ? "export " : "";
  draft.replaceSpan(file, { start: fn.getStart(), end: head.start }, `${lead}const ${name.text} = ${memo}(`);
  draft.replaceSpan(file, { start: head.end, end: body.getStart() }, " => ");
  const runsOn = /^\s*[([`]/.test(file.text.slice(fn.end, fn.end + 200));
  draft.close(file, fn.end, `)${runsOn ? ";" : styleOf(file).semicolon}`);
}
