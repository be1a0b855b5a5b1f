import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { isSettled } from "../../analysis/evaluation-order.ts";
import { callbackAt, type Lambda } from "../../analysis/lambdas.ts";
import { boundNames, declaredNames, declaresVar } from "../../analysis/scopes.ts";
import { lastStepOf, stepBefore, type Step } from "../../analysis/steps.ts";
import { collectOwn, isReassigned, lineOf, spanOf, usesOf, within, withoutParentheses } from "../../analysis/syntax.ts";
import { declarationOf, mayBePromise } from "../../analysis/type-facts.ts";
import { attachComments, commentsIn } from "../../edits/comments.ts";
import { type Item } from "../../edits/lists.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { asReceiver, inPlaceOfName, isTight } from "../../edits/operands.ts";
import { Rewrites, type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import { type LibraryType } from "../../libraries/library.ts";
import type { Form } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { wrappedValue } from "../../targets/bundled/monad-reading.ts";
import { decline } from "../rule.ts";

export function asLink(step: Step | undefined): Step | undefined {
  const isLink = step && (step.operation === "map" || step.operation === "flatMap") && step.args.length === 1;
  return isLink ? step : undefined;
}

/** What stands before a value in its statement. A variable is declared once its line is reached, to number them in order. */
type Lead = (() => Text) | "return" | "nothing";

/** Lays the callbacks of a chain end to end, in one scope. */
export class Flattening {
  readonly rewrites = new Rewrites();
  /** The step that the chain evaluates as it is built. */
  head: ts.Expression | undefined;
  readonly isAsync: boolean;
  /** For a block that returns a wrapped value. It is set before the lines are laid out. */
  succeed: (value: string) => string = (value) => value;
  private readonly lines: { readonly node: ts.Node; readonly text: Text }[] = [];
  private readonly bindings: ts.Node[] = [];
  private readonly declared = new Set<string>();
  private readonly chain: ts.Node;
  private readonly type: LibraryType;
  private readonly form: Form;
  private readonly source: Source;

  constructor(chain: ts.Node, type: LibraryType, form: Form, source: Source) {
    this.chain = chain;
    this.type = type;
    this.form = form;
    this.isAsync = type.layers[0] === "promise";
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
    const link = lastStepOf(node, this.source);
    if (link && this.addLink(link, lead)) return;
    const isKept = !this.head || lead === "nothing" || this.form.returnsWrapped;
    const value = isKept ? undefined : wrappedValue(node, this.source);
    this.head ??= node;
    const text: Text = (indent) => this.rewrites.text(value ?? node, indent);
    if (value) this.addLine(value, lead, text);
    else this.addStep(node, lead, text, isTight(node));
  }

  /** Gives `false` if the link must stay a call. */
  private addLink(link: Step, lead: Lead): boolean {
    const isFlat = link.operation === "flatMap";
    const [argument] = asLink(link)?.type === this.type && (isFlat || lead !== "nothing") ? link.args : [];
    const callback = callbackAt(argument);
    if (callback && canInline(callback, lead, isFlat || !this.form.returnsWrapped)) {
      this.addEarlier(link, this.leadFor(callback));
      this.addBody(callback, isFlat, lead);
      return true;
    }
    if (!argument || ts.isFunctionLikeDeclaration(argument) || !isSettled(argument, this.source)) return false;
    let name = "";
    this.addEarlier(link, () => {
      name = this.fresh(namesIn(this.chain), "value");
      return () => `const ${name} = `;
    });
    const call: Text = (indent) => `${asReceiver(argument, this.rewrites.text(argument, indent))}(${name})`;
    const [signature] = this.source.checker.getTypeAtLocation(argument).getCallSignatures();
    if (isFlat) this.addStep(argument, lead, call, true);
    else this.addValue(argument, lead, call, signature?.getReturnType());
    return true;
  }

  private addEarlier(link: Step, lead: Lead): void {
    if (link.subject) return this.addProgram(link.subject, lead);
    const earlier = stepBefore(link, this.source);
    if (!earlier || !this.addLink(earlier, lead))
      decline(`The stage before \`${link.name.getText()}\` on line ${lineOf(link.name)} cannot be written as a step.`);
  }

  private addStep(node: ts.Node, lead: Lead, program: Text, bindsTightly: boolean): void {
    const { returnsWrapped, stepMethod } = this.form;
    if (returnsWrapped && lead === "return") return this.addLine(node, lead, program);
    const called: Text = (indent) => `${bindsTightly ? program(indent) : `(${program(indent)})`}.${stepMethod}()`;
    this.addLine(node, lead, (indent) => `yield* ${(stepMethod ? called : program)(indent)}`);
  }

  /** The `map` of an async result waits for what its function gives. */
  private addValue(node: ts.Node, lead: Lead, value: Text, type: Type | undefined): void {
    const waits = this.isAsync && (!type || mayBePromise(type));
    const isLoose = ts.isExpression(node) && !ts.isUnaryExpression(node);
    const awaited: Text = (indent) =>
      waits ? `await ${isLoose ? `(${value(indent)})` : value(indent)}` : value(indent);
    this.addLine(node, lead, (indent) => (lead === "return" ? this.succeed(awaited(indent)) : awaited(indent)));
  }

  private addBody({ body }: Lambda, isFlat: boolean, lead: Lead): void {
    const statements = ts.isBlock(body) ? [...body.statements] : [];
    const last = statements.at(-1);
    const result = ts.isBlock(body) ? (last && ts.isReturnStatement(last) ? last.expression : undefined) : body;
    for (const name of statements.flatMap(declaredNames)) this.declare(name, body);
    for (const statement of result ? statements.slice(0, -1) : statements) {
      for (const { expression } of isFlat && !this.form.returnsWrapped
        ? collectOwn(statement, ts.isReturnStatement)
        : [])
        if (expression) this.unwrap(expression);
      this.lines.push({ node: statement, text: (indent) => this.rewrites.text(statement, indent) });
    }
    if (result && isFlat) return this.addProgram(result, lead);
    const value =
      result && ts.isObjectLiteralExpression(withoutParentheses(result)) ? withoutParentheses(result) : result;
    if (value)
      this.addValue(
        value,
        lead,
        (indent) => this.rewrites.text(value, indent),
        this.isAsync ? this.source.checker.getTypeAtLocation(value) : undefined,
      );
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
function canInline({ body }: Lambda, lead: Lead, keepsReturns: boolean): boolean {
  if (!ts.isBlock(body)) return true;
  const [only, ...others] = collectOwn(body, ts.isReturnStatement);
  const isStraight = only?.expression !== undefined && only === body.statements.at(-1) && others.length === 0;
  // A step that is yielded inside `try` would bring its exceptions to the `catch`.
  const returnsInTry = collectOwn(body, ts.isTryStatement).some(
    (one) => collectOwn(one, ts.isReturnStatement).length > 0,
  );
  return !declaresVar(body) && !returnsInTry && (isStraight || (lead === "return" && keepsReturns));
}
