import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { isCallee, pathOf, readsIn, startsWith, type AccessPath } from "../../analysis/access-path.ts";
import { expand } from "../../analysis/aliases.ts";
import { hasEffect } from "../../analysis/effects.ts";
import { callbackAt, soleResult, type Lambda } from "../../analysis/lambdas.ts";
import { libraryTypeAt, usesLibraries } from "../../analysis/library-types.ts";
import { functionBehind } from "../../analysis/receivers.ts";
import { holdsRuntime } from "../../analysis/runtime-names.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { lastStepOf, stepAfter, stepAt, stepCandidates, wholeOf, type Step } from "../../analysis/steps.ts";
import { spanOf, usesOf, withoutParentheses } from "../../analysis/syntax.ts";
import { writableType } from "../../analysis/type-facts.ts";
import { attachComments } from "../../edits/comments.ts";
import { indentAt, movedText } from "../../edits/layout.ts";
import { listText, offsetOf } from "../../edits/lists.ts";
import { asArrowBody } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import { isBundled, libraryOf, namesOf } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Around } from "../../libraries/syntax.ts";
import type { Plan } from "../../plans/plan.ts";
import type { Source } from "../../project/workspace.ts";
import { contentsAt, type Link } from "../../targets/bundled/monad-reading.ts";
import { Modules } from "../../targets/library/modules.ts";
import { HOLE } from "../../targets/option/syntax.ts";
import { planIn, Printer } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import type { Site, Warning } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";

const GENERAL = "These checks do not need one another, but only the first error is ever seen.";

const FLAT_MAPS = namesOf("flatMap");

export const chainedValidations: Warning = {
  kind: "warning",
  id: "chained-validations",
  finds: "Independent validations chained so that only the first error is kept",
  title: "Collect every error with Validation.all",
  level: "warning",
  appliesTo: usesLibraries,
  docs: {
    why: "`flatMap` needs a value to go on, so it skips the later checks. `Validation.all` runs them all and keeps every error.",
    leaveItIf: "the later checks are costly, and should run only on input that has passed",
    manual: `
Shown where \`flatMap\` joins checks of a ValidationNel that do not need one another, so that only the first error is
ever seen. It is silent if a later check uses an earlier one's value, reads the same field, or may have an effect. An
Either is meant to stop at its first error, and is left alone.

At the cursor only, it does the same with \`Result.combineWithAllErrors\` in neverthrow, and with \`sequenceT\` for an
Either of fp-ts that fails with a non-empty array.`,
    example: `
import { Validation, type ValidationNel } from "@fp-lantern/runtime";

const checkName = (name: string): ValidationNel<string, string> =>
  name ? Validation.success(name) : Validation.failureNel("no name");
const checkAge = (age: number): ValidationNel<string, number> =>
  age >= 0 ? Validation.success(age) : Validation.failureNel("negative age");

export const checkPerson = (form: { name: string; age: number }) =>
  checkName(form.name).flatMap((name) => checkAge(form.age).map((age) => ({ name, age })));`,
  },
  find: (file) =>
    stepCandidates(file, FLAT_MAPS)
      .filter(ts.isCallExpression)
      .filter((call) => callbackAt(call.arguments.at(-1)))
      .flatMap((call) => {
        const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
        const site = (isOwn: boolean): Site =>
          typedSite(
            GENERAL,
            spanOf(name),
            spanOf(call),
            (source) => diagnose(call, isOwn, source),
            isOwn ? undefined : "at the cursor",
          );
        return [site(true), site(false)];
      }),
};

/** A `map` or a `flatMap` that is one expression: a call, or a pipe with no other stage. */
function linkOf(step: Step | undefined): Link | undefined {
  const [call, argument] = [step && wholeOf(step), step?.args[0]];
  if (!step?.subject || !call || !argument || (step.operation !== "map" && step.operation !== "flatMap"))
    return undefined;
  return {
    call: call as ts.CallExpression,
    receiver: step.subject,
    name: step.name as ts.MemberName,
    isFlat: step.operation === "flatMap",
    argument,
  };
}

/** Checks that can run side by side, and what goes on from them. */
interface Run {
  readonly whole: ts.CallExpression;
  readonly links: readonly Link[];
  readonly checks: readonly { readonly node: ts.Expression; readonly binding?: ts.BindingName | undefined }[];
  /** The link whose callback gets the values. Without one, the result is the last check's. */
  readonly last: Link | undefined;
}

/** The bundled Validation is there to collect errors, so only a chain of that `isOwn` type is a mistake. */
function diagnose(call: ts.CallExpression, isOwn: boolean, source: Source): Diagnosis | undefined {
  const step = !isOwn || holdsRuntime("validation", source) ? stepAt(call, source) : undefined;
  const link = step && isBundled(step.type) === isOwn ? linkOf(step) : undefined;
  const run = link && runFrom(link, source);
  if (!step || !run || isCovered(link, source)) return undefined;
  const { type } = step;
  const error = contentsAt(link.receiver, source)[0];
  const listed = error && source.checker.isArrayLikeType(error) ? error.getNumberIndexType() : undefined;
  const element = listed && writableType(listed, call, source);
  const allIn = (printer: Printer): Around | undefined =>
    isOwn ? [`${printer.member("all")}([`, "])"] : printer.library.target?.validation(printer.modules).all?.(element);
  if (!isOwn && !allIn(new Printer(type, new Modules(source.file, libraryOf(type))))) return undefined;
  return {
    message: `These ${run.checks.length} checks do not need one another, but \`${step.name.getText()}\` stops at the first that fails, so only its error is ever seen.`,
    title: isOwn ? undefined : "Collect every error",
    propose: () => ({ plans: [planFor(run, type, allIn, source)], reach: reachOfExpression(run.whole) }),
  };
}

/** Whether a run that starts earlier holds this link, and so is reported in its place. */
function isCovered(link: Link, source: Source): boolean {
  const callback = ts.findAncestor(link.call, ts.isFunctionLikeDeclaration);
  const earlier = [lastStepOf(link.receiver, source), callback && stepAt(callback.parent, source)]
    .map(linkOf)
    .filter((other) => other !== undefined);
  return earlier.some((other) => other.isFlat && runFrom(other, source)?.links.some(({ call }) => call === link.call));
}

function runFrom(start: Link, source: Source): Run | undefined {
  if (!isCheck(start.receiver, source)) return undefined;
  const checks: { node: ts.Expression; binding?: ts.BindingName | undefined }[] = [];
  const links: Link[] = [];
  let whole = start.call;
  let isNested = false;
  let next: { node: ts.Expression; link: Link | undefined } = { node: start.receiver, link: start };
  for (;;) {
    const { node, link } = next;
    const callback: Lambda | undefined = callbackAt(link?.argument);
    checks.push({ node, binding: callback?.parameters[0]?.name });
    if (link) links.push(link);
    if (link && !isNested) whole = link.call;
    const body = link?.isFlat && callback && soleResult(callback);
    const inner = body ? linkOf(lastStepOf(body, source)) : undefined;
    const isFree = (check: ts.Expression): boolean => isIndependent(check, checks, source);
    if (inner && callbackAt(inner.argument) && isFree(inner.receiver)) {
      [next, isNested] = [{ node: inner.receiver, link: inner }, true];
    } else if (link && body && isFree(body)) {
      const after = isNested ? undefined : linkOf(stepAfter(link.call, source));
      // In a flat chain, a value is out of scope after its own callback.
      if (!isNested) checks[checks.length - 1] = { node };
      next = { node: body, link: callbackAt(after?.argument) ? after : undefined };
    } else return checks.length > 1 ? { whole, links, checks, last: link } : undefined;
  }
}

/** A result that may pass and may fail. */
function isCheck(node: ts.Expression, source: Source): boolean {
  const type = libraryTypeAt(node, source);
  if (type?.layers[0] !== "either" || (isBundled(type) && type.name !== "Validation")) return false;
  const branch = withoutParentheses(node);
  const cases = ts.isConditionalExpression(branch) ? [branch.whenTrue, branch.whenFalse] : [node];
  const contents = cases.map((one) => contentsAt(one, source));
  const mayFail = contents.some(([errors]) =>
    isBundled(type) ? errors?.isTupleType() && !isNever(errors.getNumberIndexType()?.flags) : !isNever(errors?.flags),
  );
  return mayFail && contents.some(([, value]) => !isNever(value?.flags));
}

function isNever(flags: TypeFlags | undefined): boolean {
  return flags === undefined || (flags & TypeFlags.Never) !== 0;
}

function isIndependent(check: ts.Expression, earlier: Run["checks"], source: Source): boolean {
  const values = earlier.flatMap(({ binding }) => boundNames(binding));
  if (values.some(({ text }) => usesOf(text, check).length > 0) || !isCheck(check, source)) return false;
  const own = inputsOf(check, source);
  const overlaps = (path: AccessPath): boolean =>
    own.some((other) => startsWith(path, other) || startsWith(other, path));
  const acts = (node: ts.Expression): boolean => hasEffect(node, source);
  return !earlier.some(({ node }) => inputsOf(node, source).some(overlaps) || acts(node)) && !acts(check);
}

/** The data that a check looks at. An object that it hands on whole counts only for the fields that are then read. */
function inputsOf(check: ts.Node, source: Source): AccessPath[] {
  return outermostReads(check).flatMap(({ node, path }) => {
    if (/^[A-Z]/.test(path[0] ?? "") || functionBehind(node, source)) return [];
    const full = expand(path, node).path;
    const call = node.parent;
    const fn = ts.isCallExpression(call) ? functionBehind(call.expression, source) : undefined;
    const parameter = ts.isCallExpression(call) ? fn?.parameters[call.arguments.indexOf(node)]?.name : undefined;
    if (!fn?.body || !parameter) return [full];
    if (ts.isIdentifier(parameter)) {
      const reads = outermostReads(fn.body).filter((read) => read.path[0] === parameter.text);
      return reads.map((read) => [...full, ...read.path.slice(1)]);
    }
    const isPlain = ts.isObjectBindingPattern(parameter) && !parameter.elements.some((one) => one.dotDotDotToken);
    return isPlain
      ? parameter.elements.map((one) => [...full, `.${(one.propertyName ?? one.name)?.getText()}`])
      : [full];
  });
}

/** `a.b` of `a.b.trim()`, without the `a` inside it. A function that is called by name is no data. */
function outermostReads(root: ts.Node): { node: ts.Expression; path: AccessPath }[] {
  return readsIn(root).filter(({ node }) => {
    const { parent } = node;
    const goesOn = ts.isAccessExpression(parent) && parent.expression === node && !isCallee(parent) && pathOf(parent);
    return !goesOn && !isCallee(node);
  });
}

function planFor(
  { whole, checks, last }: Run,
  type: LibraryType,
  allIn: (printer: Printer) => Around | undefined,
  source: Source,
): Plan {
  const { file } = source;
  const style = styleOf(file);
  const body = callbackAt(last?.argument)?.body;
  const patterns = checks.map(({ binding }, index) => {
    if (!body) return index === checks.length - 1 ? "value" : "";
    const later = checks.slice(index + 1).flatMap((other) => boundNames(other.binding).map(({ text }) => text));
    const isUsed = boundNames(binding).some(({ text }) => usesOf(text, body).length > 0 && !later.includes(text));
    return isUsed ? (binding?.getText() ?? "") : "";
  });
  const taken = patterns.slice(0, patterns.findLastIndex((pattern) => pattern !== "") + 1);
  const parameter = `(${taken.length > 0 ? `[${taken.join(", ")}]` : ""}) =>`;
  const nodes = checks.map(({ node }) => node);
  const comments = attachComments(whole, nodes, [...nodes, ...(body ? [body] : [])]);
  const items = nodes.map((node) => {
    const isBare = attachComments(node, [node], [withoutParentheses(node)]).size === 0;
    return {
      text: (at: string) => movedText(isBare ? withoutParentheses(node) : node, at),
      comments: comments.get(node),
    };
  });
  return planIn(type, file, (draft, printer) => {
    const indent = indentAt(file.text, whole.getStart());
    const [open, close] = allIn(printer) ?? ["", ""];
    const [before, after] = printer.around([
      { operation: last?.isFlat ? "flatMap" : "map", argument: parameter + HOLE },
    ]);
    const [head = "", end = ""] = after.split(HOLE);
    const all = before + listText(open, items, close, style, offsetOf(whole) + head.length)(indent);
    const result = (at: string): string =>
      !body ? "value" : ts.isBlock(body) ? movedText(body, at) : asArrowBody(movedText(body, at));
    const inline = `${all}${head} ${result(indent)}${end}`;
    const column = all.includes("\n") ? 0 : indent.length + offsetOf(whole);
    const fits = (body && ts.isBlock(body)) || column + (inline.split("\n").at(-1)?.length ?? 0) < style.width;
    const inner = indent + style.unit;
    draft.replace(
      whole,
      fits ? inline : `${all}${head}${style.eol}${inner}${result(inner)},${style.eol}${indent}${end}`,
    );
  });
}
