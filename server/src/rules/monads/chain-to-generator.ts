import * as ts from "typescript/ast";
import { isSettled } from "../../analysis/evaluation-order.ts";
import { callbackAt, resultsOf, type Lambda } from "../../analysis/lambdas.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { boundNames, declaredNames, declaresVar } from "../../analysis/scopes.ts";
import {
  collectOwn,
  isReassigned,
  spanOf,
  suspends,
  usesOf,
  within,
  withoutParentheses,
  withParentheses,
} from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { attachComments, commentsIn } from "../../edits/comments.ts";
import { blockText, type Item } from "../../edits/lists.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { asReceiver, inPlaceOfName } from "../../edits/operands.ts";
import { hostOf, replaceAfter } from "../../edits/prelude.ts";
import { Rewrites, type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import type { RuntimeCodePlan } from "../../plans/worded.ts";
import type { Source } from "../../project/workspace.ts";
import {
  hasBlocks,
  isProgram,
  linkAfter,
  linkAt,
  monadAt,
  monadSyntaxIn,
  onlyBuilds,
  withArticle,
  wrappedValue,
  type Link,
} from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Rule } from "../rule.ts";

export const chainToGenerator: Rule = {
  id: "chain-to-generator",
  title: "Convert flatMap chain to a generator block",
  level: "action",
  why: "A generator block has one step to a line, where callbacks would nest.",
  unless: "the chain has only one or two steps",
  manual: `
Offered on a chain of \`flatMap\` and \`map\`, flat or nested. A name that two callbacks share is renamed. A program's
block runs later than its chain is built, so a first step that could differ by then is computed above the block, and
\`this\` gets a name there. A Validation and a LazyList have no generator block.`,
  example: `
import { Option } from "@fp-lantern/runtime";

export function area(width: Option<number>, height: Option<number>): Option<number> {
  return width.flatMap((w) => height.map((h) => w * h));
}`,
  find: (file) =>
    monadSyntaxIn(file)
      .links.filter(endsChain)
      .map((link) => ({
        anchor: spanOf(link.name),
        extent: spanOf(link.call),
        message: "This chain can be a generator block, with one step to a line.",
        plan(source) {
          const monad = monadAt(link.receiver, source);
          if (monad && !hasBlocks(monad)) decline(`There is no generator block for ${withArticle(monad)}.`);
          return monad ? () => propose(link.call, monad, source) : undefined;
        },
      })),
};

/** The last link of a chain with a `flatMap` in it, unless a longer chain or a block takes it as a step. */
function endsChain({ call }: Link): boolean {
  let hasFlat = false;
  for (let link = linkAt(call); link; link = linkAt(link.receiver)) hasFlat ||= link.isFlat;
  const callback = ts.findAncestor(call, ts.isFunctionLikeDeclaration);
  const isResult = callback && resultsOf(callback).some((result) => withoutParentheses(result) === call);
  const isInner = isResult && linkAt(callback.parent)?.isFlat;
  return (
    hasFlat && !isInner && !linkAfter(withParentheses(call)) && !ts.isYieldExpression(withParentheses(call).parent)
  );
}

/** What stands before a value in its statement. A variable is declared once its line is reached, to number them in order. */
type Lead = (() => Text) | "return" | "nothing";

function propose(chain: ts.CallExpression, monad: string, source: Source): Proposal {
  const bound = functionBoundIn(chain);
  if (!bound.every(ts.isThisExpression)) decline("It uses `super` or `arguments`, which a generator would not share.");
  const block = new Flattening(chain, monad, source);
  block.addProgram(chain, "return");
  const { head, rewrites } = block;
  if (!head || head === chain) return decline("Its last callback is not one that can be written as steps.");

  const style = styleOf(source.file);
  const scope = namesIn(ts.findAncestor(chain, ts.isFunctionLikeDeclaration) ?? source.file);
  const prelude: Text[] = [];
  const isHoisted = suspends(head) || (isProgram(monad) && !onlyBuilds(head, "fixed", source));
  if (isHoisted) {
    const name = block.fresh(scope, "first");
    prelude.push((indent) => `const ${name} = ${rewrites.inside(head, indent)}${style.semicolon}`);
    rewrites.set(head, () => name);
  }
  const receivers = bound.filter((node) => !isHoisted || !within(node, head));
  if (receivers.length > 0) {
    const name = block.fresh(scope, "self");
    prelude.push(() => `const ${name} = this${style.semicolon}`);
    for (const node of receivers) rewrites.set(node, () => name);
  }
  if (prelude.length > 0 && !hostOf(chain))
    decline(
      `${isHoisted ? "Its first step" : "`this`"} must be given a name above the block, and there is no place for that.`,
    );
  const plan: RuntimeCodePlan = {
    kind: "runtime code",
    write(draft, names) {
      const [name] = names(monad);
      const body = blockText(block.items(), style);
      replaceAfter(rewrites, prelude, chain, (indent) => `${name}.gen(function* () ${body(indent)})`);
      rewrites.applyTo(draft);
    },
  };
  return { plans: [plan], reach: reachOfExpression(chain) };
}

/** Lays the callbacks of a chain end to end, in one scope. */
class Flattening {
  readonly rewrites = new Rewrites();
  /** The step that the chain evaluates as it is built. */
  head: ts.Expression | undefined;
  private readonly lines: { readonly node: ts.Node; readonly text: Text }[] = [];
  private readonly bindings: ts.Node[] = [];
  private readonly declared = new Set<string>();
  private readonly chain: ts.Node;
  private readonly monad: string;
  private readonly source: Source;

  constructor(chain: ts.Node, monad: string, source: Source) {
    this.chain = chain;
    this.monad = monad;
    this.source = source;
  }

  items(): Item[] {
    const nodes = this.lines.map(({ node }) => node);
    const comments = attachComments(this.chain, nodes, [...nodes, ...this.bindings]);
    return this.lines.map(({ node, text }, index) => {
      const { before = [], after = [] } = comments.get(node) ?? {};
      const isSetApart = index > 0 && /\n\s*\n/.test(this.source.file.text.slice(node.pos, node.getStart()));
      return { text, comments: { before: isSetApart ? ["", ...before] : before, after } };
    });
  }

  fresh(others: ReadonlySet<string>, wish: string): string {
    const name = freshName(new Set([...others, ...this.declared]), wish);
    this.declared.add(name);
    return name;
  }

  addProgram(expression: ts.Expression, lead: Lead): void {
    const node =
      commentsIn(expression, [withoutParentheses(expression)]).length > 0 ? expression : withoutParentheses(expression);
    const link = linkAt(node);
    const isOurs = link && monadAt(link.receiver, this.source) === this.monad && (link.isFlat || lead !== "nothing");
    const callback = isOurs ? callbackAt(link.argument) : undefined;
    if (isOurs && callback && canInline(callback, lead)) {
      this.addProgram(link.receiver, this.leadFor(callback));
      return this.addBody(callback, link.isFlat, lead);
    }
    if (isOurs && !ts.isFunctionLikeDeclaration(link.argument) && isSettled(link.argument, this.source)) {
      let name = "";
      this.addProgram(link.receiver, () => {
        name = this.fresh(namesIn(this.chain), "value");
        return () => `const ${name} = `;
      });
      const callee: Text = (indent) => asReceiver(link.argument, this.rewrites.text(link.argument, indent));
      return this.addLine(link.argument, lead, (indent) => `${link.isFlat ? "yield* " : ""}${callee(indent)}(${name})`);
    }
    const value = this.head && lead !== "nothing" ? wrappedValue(node, this.source) : undefined;
    this.head ??= node;
    this.addLine(value ?? node, lead, (indent) => (value ? "" : "yield* ") + this.rewrites.text(value ?? node, indent));
  }

  private addBody({ body }: Lambda, isFlat: boolean, lead: Lead): void {
    const statements = ts.isBlock(body) ? [...body.statements] : [];
    const last = statements.at(-1);
    const result = ts.isBlock(body) ? (last && ts.isReturnStatement(last) ? last.expression : undefined) : body;
    for (const name of statements.flatMap(declaredNames)) this.declare(name, body);
    for (const statement of result ? statements.slice(0, -1) : statements) {
      for (const { expression } of isFlat ? collectOwn(statement, ts.isReturnStatement) : [])
        if (expression) this.unwrap(expression);
      this.lines.push({ node: statement, text: (indent) => this.rewrites.text(statement, indent) });
    }
    if (result && isFlat) return this.addProgram(result, lead);
    const value =
      result && ts.isObjectLiteralExpression(withoutParentheses(result)) ? withoutParentheses(result) : result;
    if (value) this.addLine(value, lead, (indent) => this.rewrites.text(value, indent));
  }

  private unwrap(result: ts.Expression): void {
    const value = wrappedValue(result, this.source);
    const isPlain = value && commentsIn(result, [value]).length === 0;
    const own = this.rewrites.text.bind(this.rewrites);
    if (isPlain) this.rewrites.set(result, (indent) => own(value, indent));
    else
      this.rewrites.set(result.parent, (indent) =>
        this.rewrites.inside(result.parent, indent, [{ ...spanOf(result), text: `yield* ${own(result, indent)}` }]),
      );
  }

  private addLine(node: ts.Node, lead: Lead, value: Text): void {
    const { semicolon } = styleOf(this.source.file);
    const opening: Text = typeof lead === "function" ? lead() : () => (lead === "return" ? "return " : "");
    this.lines.push({ node, text: (indent) => opening(indent) + value(indent) + semicolon });
  }

  private leadFor(callback: Lambda): Lead {
    const [parameter] = callback.parameters;
    const names = boundNames(parameter?.name);
    if (!parameter || !names.some(({ text }) => usesOf(text, callback.body).length > 0)) return "nothing";

    this.bindings.push(parameter);
    const keyword = names.some(({ text }) => isReassigned(text, callback.body)) ? "let" : "const";
    return () => {
      for (const name of names) this.declare(name, callback);
      return (indent) => `${keyword} ${this.rewrites.text(parameter, indent)} = `;
    };
  }

  /** Renames a variable that would clash with another of the block, or hide one from outside it. */
  private declare({ text }: ts.Identifier, scope: ts.Node): void {
    const isOutside = (use: ts.Node): boolean => {
      const declaration = declarationOf(use, this.source);
      return !declaration || !within(declaration, this.chain);
    };
    const clashes =
      this.declared.has(text) || usesOf(text, this.chain).some((use) => !within(use, scope) && isOutside(use));
    if (!clashes) return void this.declared.add(text);
    const name = this.fresh(namesIn(this.chain), text);
    for (const use of usesOf(text, scope)) this.rewrites.set(use, () => inPlaceOfName(use, name));
  }
}

/** A `return` in the middle of a callback ends only that callback, so it can stay only in the last one. */
function canInline({ body }: Lambda, lead: Lead): boolean {
  if (!ts.isBlock(body)) return true;
  const [only, ...others] = collectOwn(body, ts.isReturnStatement);
  const isStraight = only?.expression !== undefined && only === body.statements.at(-1) && others.length === 0;
  // A step that is yielded inside `try` would bring its exceptions to the `catch`.
  const returnsInTry = collectOwn(body, ts.isTryStatement).some(
    (one) => collectOwn(one, ts.isReturnStatement).length > 0,
  );
  return !declaresVar(body) && !returnsInTry && (isStraight || lead === "return");
}
