import * as ts from "typescript/ast";
import type { RuntimeMember } from "../analysis/runtime-names.ts";
import { isFunctionValue } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import { monadAt } from "../targets/bundled/monad-reading.ts";
import { describe } from "./descriptions.ts";
import { code, list, paragraphs, typeCode } from "./markdown.ts";

/** A type's summary comes from its description. Every other sentence is the runtime's own doc comment, kept there alone. */
export function sentenceFor({ owner, name, symbol }: RuntimeMember, source: Source): string | undefined {
  // A Semigroup is nothing but its `combine`.
  const type = owner === undefined ? name : name === "combine" && owner === "Semigroup" ? owner : "";
  const description = describe.get(type)?.([], source);
  if (description) return `**${name}**: ${description.summary}`;
  const kind = owner === undefined ? /^(\w+)Kind$/.exec(name)?.[1] : undefined;
  if (kind) return `**${name}**: ${kind} with its value left open, for code that works on any Monad or Applicative.`;
  const comment = symbol.getDocumentationComment(source.checker).replace(/\s+/g, " ");
  const sentence = /^(?:`[^`]*`|[^`])*?\.(?= |$)/.exec(comment)?.[0];
  return sentence && `**${name}**: ${sentence}`;
}

const COLLECTS =
  /^(Validation\.(all|traverse|accumulate|run|runAsync|from(Errors|Fields))|Task\.validate\w+|Param\.all|Fail\.if\w+)$/;
const COMBINES = /^(map[23]|ap|traverse|sequence|replicate)$/;
const CHAINS = /^(flatMap|gen|ensure|filter|iterateUntil)$/;

/** What a combinator does once something has failed, if it can meet a failure at all. */
export function failureRule(owner: string | undefined, name: string, monad: string | undefined): string | undefined {
  if (COLLECTS.test(`${owner}.${name}`) || (monad === "Validation" && COMBINES.test(name)))
    return "It **accumulates**: every check runs, and all the errors are kept.";
  if (name === "liftN") return "It **stops at the first None**.";
  const failure = monad?.endsWith("Option")
    ? "None"
    : /^(Either|Validation|Task|TaskState)$/.test(monad ?? "")
      ? "error"
      : undefined;
  if (!failure) return undefined;
  if (COMBINES.test(name) || CHAINS.test(name)) return `It **stops at the first ${failure}**: what follows is skipped.`;
  return /^map(Async)?$/.test(name)
    ? `${failure === "None" ? "A None" : "An error"} passes through as it is.`
    : undefined;
}

/** What goes in and comes out at this very call. */
export function callMarkdown(member: RuntimeMember, call: ts.CallExpression, source: Source): string {
  const { checker } = source;
  const typeAt = (node: ts.Node): string => typeCode(checker.getTypeAtLocation(node), source);
  const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
  const isMethod = member.symbol.declarations[0]?.kind === ts.SyntaxKind.MethodSignature;
  const given = call.arguments.filter((argument) => !(isFunctionValue(argument) && argument.asteriskToken));
  return paragraphs(
    sentenceFor(member, source) ?? code(member.name),
    list([
      ...(receiver && isMethod ? [`On: ${typeAt(receiver)}`] : []),
      ...(given.length > 0 ? [`In: ${given.map(typeAt).join(", ")}`] : []),
      `Out: ${typeAt(call)}`,
    ]),
    failureRule(member.owner, member.name, monadAt(call, source)),
  );
}
