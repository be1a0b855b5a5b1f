// The fixes for a result that a statement drops.
import * as ts from "typescript/ast";
import { linkTaking } from "../../analysis/chain-links.ts";
import { isAsync } from "../../analysis/lambdas.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { isUnchecked } from "../../analysis/type-facts.ts";
import { wrappedIn } from "../../analysis/unread-failures.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { inPlaceOf, isTight } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import { isBundled } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import { formsOf } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { installedForm, Printer, type StepText } from "../../targets/printer.ts";
import { isDroppedAsItIs, type Followed } from "./lost-values.ts";
import type { Remedy } from "./remedy.ts";

const UP_TO_YOU = "Handle the failure, or write `void` before the call if a failure does not matter.";

export function failureRemedy(dropped: Followed, source: Source): Remedy | string {
  const { whole, node, wrapper, isInPromise, route } = dropped;
  const statement = ts.isExpressionStatement(whole.parent) ? whole.parent : undefined;
  if (route?.end.kind === "step")
    return `Give that \`${route.end.link.name}\` a parameter, and check it for a failure before going on.`;
  if (route?.end.kind === "callback" && !route.container) return "Handle the failure in the function itself.";
  if (!statement || !isDroppedAsItIs(dropped) || ts.isOptionalChain(node)) return UP_TO_YOU;
  if (isInFinally(statement))
    return "Leaving a `finally` block early would hide an exception. Report the failure there, or write `void` before the call.";
  const fn = ts.findAncestor(whole, ts.isFunctionLikeDeclaration);
  if (fn?.asteriskToken) return asStep(dropped, fn, source);
  const given = fn && wrapperGivenBy(fn, source);
  const isPassedOn = given?.library === wrapper.library && given.layers.includes("either");
  if (isPassedOn && constructedAt(node, source)?.operation === "fail")
    return { title: "Return the failure", edits: [(draft) => draft.wrap(whole, "return ", "")] };
  if (whole === node && (isInPromise || wrapper.layers[0] === "promise"))
    return `If it is meant to run in the background, log its failure with \`${errorStepOf(wrapper, isInPromise)}\`. If not, \`await\` it and check the result.`;
  if (isOnFailingPath(statement, source))
    return "Returning this failure would hide the one that is being handled. Report it, or write `void` before the call.";
  if (fn && given && isPassedOn) return returning(dropped, statement, fn, given, source);
  return isInsideWrapper(whole, source) ? UP_TO_YOU : throwing(dropped, source);
}

function errorStepOf({ operations }: LibraryType, isInPromise: boolean): string | undefined {
  return isInPromise ? "then" : formsOf(operations.mapError)[0]?.name;
}

function isInFinally(statement: ts.Node): boolean {
  return !!ts.findAncestor(statement, (node) =>
    ts.isFunctionLikeDeclaration(node)
      ? "quit"
      : !!node.parent && ts.isTryStatement(node.parent) && node.parent.finallyBlock === node,
  );
}

/** It is in a `catch`, or its block goes on to throw or to return a failure. */
function isOnFailingPath(statement: ts.Statement, source: Source): boolean {
  const last = siblingsOf(statement)?.at(-1);
  const result = last && ts.isReturnStatement(last) ? last.expression : undefined;
  return (
    !!ts.findAncestor(statement, (node) => (ts.isFunctionLikeDeclaration(node) ? "quit" : ts.isCatchClause(node))) ||
    (!!last && ts.isThrowStatement(last)) ||
    (!!result && constructedAt(result, source)?.operation === "fail")
  );
}

export function wrapperGivenBy(fn: ts.FunctionLikeDeclaration, source: Source): LibraryType | undefined {
  return wrappedIn(source.checker.getSignatureFromDeclaration(fn).getReturnType(), source)?.wrapper;
}

/** Code that gives a wrapper, or is a step of one, promises to throw nothing. */
function isInsideWrapper(node: ts.Node, source: Source): boolean {
  return !!ts.findAncestor(
    node,
    (above) =>
      ts.isFunctionLikeDeclaration(above) &&
      (!!wrapperGivenBy(above, source) || linkTaking(above, source)?.owner === "library"),
  );
}

function asStep({ whole, node, wrapper, isInPromise }: Followed, fn: ts.Node, source: Source): Remedy | string {
  const block = linkTaking(fn, source);
  if (block?.owner !== "library") return UP_TO_YOU;
  const lift = block.homeType?.liftsInBlock?.[wrapper.name];
  const method = installedForm(wrapper, wrapper.operations.generator, source.file)?.stepMethod;
  const waiting = isInPromise && whole === node ? "await " : "";
  const [before, after] = method && (waiting || !isTight(whole)) ? ["(", ")"] : ["", ""];
  const write = (draft: Draft, printer: Printer): void => {
    const lifting = lift && block.homeType && new Printer(block.homeType, printer.modules).member(lift);
    const [open, close] = lifting ? [`${lifting}(`, ")"] : [before, method ? `${after}.${method}()` : ""];
    draft.wrap(whole, `yield* ${open}${waiting}`, close);
  };
  return { title: "Run it as a step, with yield*", edits: [write] };
}

function returning(
  { whole, wrapper }: Followed,
  statement: ts.Statement,
  fn: ts.Node,
  given: LibraryType,
  source: Source,
): Remedy | string {
  const { checker, file } = source;
  const result = wrappedIn(checker.getTypeAtLocation(whole), source)?.wrapper ?? wrapper;
  const isSame = given === result || isAsync(fn);
  if (!isSame && isBundled(given)) return UP_TO_YOU;
  const { semicolon, eol } = styleOf(file);
  const isListed = siblingsOf(statement) !== undefined;
  const passOn = (isRebuilt: boolean) => (draft: Draft, own: Printer) => {
    const printerOf = (type: LibraryType): Printer => (type === own.type ? own : new Printer(type, own.modules));
    const name = freshName(namesIn(fn), "result");
    const failed = printerOf(result).call(name, { operation: "isBad" });
    const failure = isRebuilt
      ? printerOf(isSame ? result : given).make("fail", `${name}.${result.fields?.error}`)
      : name;
    const [line, end] = isListed ? [eol + indentAt(file.text, statement.getStart()), semicolon] : [" ", ";"];
    draft.wrap(whole, `const ${name} = `, statement.end > whole.end ? "" : end);
    draft.wrap(statement, isListed ? "" : "{ ", `${line}if (${failed}) return ${failure}${end}${isListed ? "" : " }"}`);
  };
  return { title: "Return the failure", edits: isSame ? [passOn(false), passOn(true)] : [passOn(true)] };
}

/** For a validation, whose caller may be written for the function that threw. */
function throwing({ whole, wrapper, error }: Followed, { checker, file }: Source): Remedy | string {
  const steps: readonly StepText[] = [
    { operation: "getOrThrow" },
    { operation: "getOrThrowWith", argument: "([first]) => first" },
    { operation: "getOrElse", argument: `([first]) => { throw first${styleOf(file).semicolon} }`, widens: true },
  ];
  const step = steps.find(({ operation }) => wrapper.operations[operation].length > 0);
  if (!error || isUnchecked(error) || !checker.isArrayLikeType(error) || !step) return UP_TO_YOU;
  return {
    title: "Throw its first error",
    edits: [(draft, printer) => draft.replace(whole, inPlaceOf(whole, printer.call(whole, step), true))],
  };
}
