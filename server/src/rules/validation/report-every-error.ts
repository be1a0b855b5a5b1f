import { SymbolFlags, TypeFlags, type Type } from "typescript/sync";
import * as ts from "typescript/ast";
import { namedFunctions } from "../../analysis/named-functions.ts";
import { collect, spanOf } from "../../analysis/syntax.ts";
import { membersOf, unaliased } from "../../analysis/type-facts.ts";
import { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { arrowHead, quoted, styleOf } from "../../edits/style.ts";
import type { Source } from "../../project/workspace.ts";
import { firstErrorTakenBy, wrapperOf, type FirstError } from "../../targets/recognition.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Site, type Warning } from "../rule.ts";
import { validatorSite } from "./collecting/one-error.ts";

export const reportEveryError: Warning = {
  kind: "warning",
  id: "report-every-error",
  finds: "A validator whose error names only the first failed check",
  title: "Report every error",
  level: "action",
  importsNothing: true,
  docs: {
    why: "Only the first error is reported, so whoever gave the input learns of one fault at a time.",
    leaveItIf: "other code matches the error's message",
    manual: `
Offered on a validator whose guards throw, return a message, or return an \`err\` or a \`left\`. Its signature and its
callers stay. Its one error gets a line for each message, and is the same as before if only one guard fails.

| The guards' errors | With several faults |
| --- | --- |
| Differ only in their message | The same error, with the messages joined |
| Are of one class, and differ in more | The first, with the messages joined |
| Are of several built-in classes | A plain \`Error\` |
| Are of several classes, one of them yours | It declines, since callers tell them apart |

A guard that relies on an earlier one runs only if that passed. Only guards on the function's arguments or on the
environment count, and in a function named like a validator those on \`this\`. A function is no validator if only one of
those can fail, or if the second fails whenever the first does.

It is also offered where a caller takes only the first error of a validation, as "Wrap into ValidationNel" leaves its
callers. It changes what the code does, so it is never part of a fix-all.`,
    example: `
export function checkSettings(env: { HOST?: string; PORT?: string }): void {
  if (!env.HOST) throw new Error("HOST is required");
  if (!env.PORT) throw new Error("PORT is required");
}`,
  },
  find: (file) =>
    [...namedFunctions(file).flatMap((target) => validatorSite(target) ?? []), ...callerSites(file)].toSorted(
      (a, b) => a.anchor.start - b.anchor.start,
    ),
};

function callerSites(file: ts.SourceFile): Site[] {
  return (/getOrThrow|\(\[\w+\]\) =>/.test(file.text) ? collect(file, ts.isCallExpression) : []).flatMap((call) => {
    const taken = firstErrorTakenBy(call);
    if (!taken) return [];
    const message = "Only the first error is reported here.";
    return [{ anchor: spanOf(call), extent: spanOf(call), message, plan: (source) => plan(call, taken, source) }];
  });
}

function plan(
  call: ts.CallExpression,
  { validation, handler }: FirstError,
  source: Source,
): (() => Proposal) | undefined {
  const { checker, file } = source;
  const type = checker.getTypeAtLocation(validation);
  if (wrapperOf(type, source)?.kind !== "either") return undefined;
  const list = handler
    ? checker.getTypeAtLocation(handler.parameters[0] as ts.Node)
    : type.isTypeReference()
      ? checker.getTypeArguments(type)[0]
      : undefined;
  const error = list?.getNumberIndexType();
  if (!error) return undefined;

  const taken = namesIn(call);
  const [errors, one] = [freshName(taken, "errors", "failures"), freshName(taken, "error", "failure")];
  const { eol, unit, semicolon } = styleOf(file);
  const joint = quoted("\n", styleOf(file));
  const isText = membersOf(error).every(({ flags }) => flags & TypeFlags.StringLike);
  if (!isText && !error.getProperty("stack") && !(error.flags & TypeFlags.Unknown))
    decline("Its errors are neither strings nor Errors, so there is no one way to join them.");
  const message =
    error.flags & TypeFlags.Unknown ? `(${one} instanceof Error ? ${one}.message : String(${one}))` : `${one}.message`;
  const lines = isText
    ? `${errors}.join(${joint})`
    : `${errors}.map(${arrowHead(one, call)} ${message}).join(${joint})`;
  const values = isText
    ? [lines]
    : [classOf(error, call, source) ?? [], "Error"].flat().map((name) => `new ${name}(${lines})`);

  const write = (value: string, draft: Draft): void => {
    const line = eol + indentAt(file.text, call.getStart());
    const throwing = `{${line}${unit}throw ${value}${semicolon}${line}}`;
    if (handler) draft.replace(handler, `${arrowHead(errors, call)} ${ts.isBlock(handler.body) ? throwing : value}`);
    else
      draft.replaceSpan(
        file,
        { start: (call.expression as ts.PropertyAccessExpression).name.getStart(), end: call.end },
        `getOrElse(${arrowHead(errors, call)} ${throwing})`,
      );
  };
  return () => ({
    plans: values.map((value) => ({ kind: "plain", write: (draft) => write(value, draft) })),
    reach: reachOfExpression(call),
  });
}

/** The name of the errors' class, if its constructor takes a message. */
function classOf(error: Type, at: ts.Node, { checker }: Source): string | undefined {
  const name = error.getSymbol()?.name ?? "";
  const symbol = name ? checker.resolveName(name, SymbolFlags.Value, at) : undefined;
  const [signature] = symbol ? checker.getTypeOfSymbol(unaliased(symbol, checker)).getConstructSignatures() : [];
  return /^(message|msg)$/.test(signature?.getParameters()[0]?.name ?? "") ? name : undefined;
}
