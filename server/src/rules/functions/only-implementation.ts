import * as ts from "typescript/ast";
import { headerOf, namedFunctions, type NamedFunction } from "../../analysis/named-functions.ts";
import { onlyImplementation } from "../../analysis/parametricity.ts";
import { spanOf } from "../../analysis/syntax.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { blockText } from "../../edits/lists.ts";
import { asArrowBody } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import type { Warning } from "../rule.ts";

export const writeOnlyImplementation: Warning = {
  kind: "warning",
  id: "only-implementation",
  finds: "An empty generic function whose signature allows only one body",
  title: "Write the only implementation",
  level: "action",
  importsNothing: true,
  docs: {
    why: "A function that knows nothing about its values can only pass them along.",
    leaveItIf: "the signature is still changing",
    manual: `
Offered on an empty function whose types are all type parameters, or functions, tuples and records of them. Such a
function knows nothing about its values, so often only one total, pure body fits. It is not offered if there are two, or
if the search cannot tell.`,
    example: `
export function flip<A, B, C>(f: (a: A, b: B) => C): (b: B, a: A) => C {}`,
  },
  find: (file) =>
    namedFunctions(file).flatMap((target) => {
      const { body, name } = target;
      const result = ts.isBlock(body) && body.statements.length === 0 ? resultFor(target) : undefined;
      if (result === undefined) return [];
      const plans = [{ kind: "plain", write: (draft: Draft) => write(draft, target, result) }] as const;
      return [
        {
          anchor: spanOf(name),
          extent: { start: headerOf(target).start, end: body.end },
          message: `The types of ${name.text} allow exactly one total, pure implementation.`,
          plan: () => () => ({ plans, reach: "touched" }),
        },
      ];
    }),
};

function resultFor({ fn, declaration, isAsync }: NamedFunction): string | undefined {
  const written = ts.isVariableOrPropertyDeclaration(declaration) ? declaration.type : undefined;
  if (!written) return onlyImplementation(fn);
  const names = fn.parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
  return ts.isFunctionTypeNode(written) && !isAsync ? onlyImplementation(written, names) : undefined;
}

function write(draft: Draft, { fn, body }: NamedFunction, result: string): void {
  const file = fn.getSourceFile();
  const style = styleOf(file);
  const comments = commentsIn(body).map(({ text }) => text);
  if (ts.isArrowFunction(fn) && comments.length === 0) return draft.replace(body, asArrowBody(result));
  const statement = { text: () => `return ${result}${style.semicolon}`, comments: { before: comments, after: [] } };
  draft.replace(body, blockText([statement], style)(indentAt(file.text, body.getStart())));
}
