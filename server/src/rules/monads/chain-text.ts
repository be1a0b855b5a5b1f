import * as ts from "typescript/ast";
import { mayComplete } from "../../analysis/control-flow.ts";
import { declaredNames } from "../../analysis/scopes.ts";
import { collectOwn, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { commentsIn, type Comment } from "../../edits/comments.ts";
import { blockText, listText, type Item } from "../../edits/lists.ts";
import { namesIn } from "../../edits/names.ts";
import { asArrowBody, asReceiver } from "../../edits/operands.ts";
import { Rewrites, type Text } from "../../edits/rewrites.ts";
import { arrowHead, type Style } from "../../edits/style.ts";
import type { GeneratorBlock, Step, Steps } from "./block-steps.ts";

/** One `.map(…)` or `.flatMap(…)`, with the comments that go on the lines above it. */
interface Call {
  readonly notes: readonly string[];
  readonly text: Text;
}

/** How a library writes a chain. */
export interface ChainSyntax {
  /** Its steps are the stages of `.pipe`, and no methods. */
  readonly isPiped?: boolean;
  /** What stands before a step's arguments. */
  step(operation: "map" | "flatMap"): string;
  succeed(value: string): string;
  /** For a block that returns wrapped values: the `value` of `ok(value)`. */
  readonly valueIn?: ((result: ts.Expression) => ts.Expression | undefined) | undefined;
}

/** The bundled runtime's, under the name that the block's own `Option.gen` uses. */
export function methodsOf({ expression }: ts.CallExpression): ChainSyntax {
  const owner = ts.isPropertyAccessExpression(expression) ? expression.expression : expression;
  return { step: (operation) => `.${operation}`, succeed: (value) => `${owner.getText()}.of(${value})` };
}

/** Writes a block's steps as the chain that they stand for. */
export class ChainText {
  private readonly rewrites = new Rewrites();
  private readonly steps: readonly Step[];
  private readonly rest: readonly ts.Statement[];
  private readonly endsWithLastStep: boolean;
  private readonly syntax: ChainSyntax;
  private readonly style: Style;
  private readonly notes = new Map<ts.Node | undefined, Comment[]>();

  constructor(
    block: GeneratorBlock,
    { steps, rest, endsWithLastStep }: Steps,
    style: Style,
    syntax = methodsOf(block.call),
  ) {
    this.syntax = syntax;
    this.steps = steps;
    this.rest = rest;
    this.endsWithLastStep = endsWithLastStep;
    this.style = style;
    for (const { use, names } of steps)
      if (use && !ts.isVariableDeclaration(use)) this.rewrites.set(use, () => names[0] ?? "");
    const statements = [...steps.flatMap(({ before }) => before), ...rest];
    const anchors = [...statements, ...steps.map(({ program }) => program)].toSorted((a, b) => a.end - b.end);
    const bindings = steps.flatMap(({ use }) => (use && ts.isVariableDeclaration(use) ? [use.name] : []));
    for (const comment of commentsIn(block.call, [block.call.expression, ...anchors, ...bindings])) {
      const previous = anchors.findLast(({ end }) => end <= comment.start);
      const trails = previous && !block.call.getSourceFile().text.slice(previous.end, comment.start).includes("\n");
      const anchor = trails ? previous : (anchors.find(({ end }) => end > comment.start) ?? previous);
      this.notes.set(anchor, [...(this.notes.get(anchor) ?? []), comment]);
    }
  }

  /** `waits` starts with a step that does nothing, so that none of the block's code runs as the chain is built. */
  whole(waits: boolean, offset: number): Text {
    const [first] = this.steps;
    if (first && first.before.length === 0 && !waits) return this.from(0, offset);
    const call = first ? this.onward("", first.before, this.from(0, 0)) : this.ending("");
    return this.joined(() => this.wrapped("undefined"), [{ notes: [], text: call }], offset);
  }

  private from(start: number, offset: number): Text {
    const calls: Call[] = [];
    for (const [index, step] of [...this.steps.entries()].slice(start)) {
      const next = this.steps[index + 1];
      const parameter = this.parameterOf(step);
      const notes = this.notesOn(step.program);
      if (!next && this.endsWithLastStep && notes.length === 0) break;
      const nests = next && this.isNeededLater(index);
      const program: Text | undefined =
        next && (nests ? this.from(index + 1, 0) : (at) => this.rewrites.text(next.program, at));
      calls.push({
        notes,
        text: next && program ? this.onward(parameter, next.before, program) : this.ending(parameter),
      });
      if (nests) break;
    }
    const program = this.steps[start]?.program;
    return this.joined((at) => (program ? asReceiver(program, this.rewrites.text(program, at)) : ""), calls, offset);
  }

  /** Whether what the step's callback declares, or its early `return`, matters beyond the next step. */
  private isNeededLater(index: number): boolean {
    const between = this.steps[index + 1]?.before ?? [];
    if (between.some((statement) => collectOwn(statement, ts.isReturnStatement).length > 0)) return true;
    const own = [...(this.steps[index]?.names ?? []), ...between.flatMap(declaredNames).map(({ text }) => text)];
    const later = [...this.steps.slice(index + 2).flatMap(({ before, program }) => [...before, program]), ...this.rest];
    const { use } = this.steps[index] ?? {};
    const next = this.steps[index + 1]?.program;
    if (
      use &&
      !ts.isVariableDeclaration(use) &&
      next &&
      use.end < next.pos &&
      !between.some(({ end }) => end >= use.end)
    )
      return true;
    const used = namesIn(
      ...later,
      ...this.steps
        .slice(index + 1)
        .flatMap((step) => (step.use && ts.isVariableDeclaration(step.use) ? [step.use.name] : [])),
    );
    return own.some((name) => used.has(name));
  }

  private parameterOf({ use, names }: Step): string {
    if (!use || !ts.isVariableDeclaration(use)) return names[0] ?? "";
    return use.name.getText() + (use.type ? `: ${use.type.getText()}` : "");
  }

  private notesOn(node: ts.Node): string[] {
    return (this.notes.get(node) ?? []).map(({ text }) => text);
  }

  private wrapped(value: string): string {
    return this.syntax.succeed(value);
  }

  /** What a `return` gives: another program, or a plain value. */
  private resultOf({ expression }: ts.ReturnStatement): { program?: ts.Expression; value?: ts.Expression } {
    const node = expression && withoutParentheses(expression);
    if (node && ts.isYieldExpression(node)) return { program: node.expression };
    const value = expression && this.syntax.valueIn ? this.syntax.valueIn(expression) : expression;
    return value ? { value } : { program: expression };
  }

  private onward(parameter: string, statements: readonly ts.Statement[], program: Text): Text {
    return this.callText("flatMap", parameter, this.lines(statements, true), program);
  }

  private ending(parameter: string): Text {
    const isFlat = this.rest
      .flatMap((statement) => collectOwn(statement, ts.isReturnStatement))
      .some((exit) => this.resultOf(exit).program);
    const method = isFlat ? "flatMap" : "map";
    const [only, ...others] = this.rest;
    const isShort = only && others.length === 0 && ts.isReturnStatement(only) && only.expression;
    if (isShort && !this.notes.has(only) && commentsIn(only, [isShort]).length === 0) {
      const { program, value = program ?? isShort } = this.resultOf(only);
      return this.callText(method, parameter, [], (at) => this.rewrites.text(value, at));
    }
    const fallsOff = isFlat && this.rest.every(mayComplete);
    return this.callText(
      method,
      parameter,
      this.lines(this.rest, isFlat),
      fallsOff ? () => this.wrapped("undefined") : undefined,
    );
  }

  /** In a `flatMap`, each `return` must give a program. */
  private lines(statements: readonly ts.Statement[], isFlat: boolean): Item[] {
    for (const exit of statements.flatMap((one) => collectOwn(one, ts.isReturnStatement))) {
      const { program, value = program } = this.resultOf(exit);
      const whole = exit.expression;
      if (!isFlat && value === whole) continue;
      const keyword = exit.getStart() + "return".length;
      this.rewrites.set(exit, (at) => {
        const change =
          whole && value
            ? {
                ...spanOf(whole),
                text: program || !isFlat ? this.rewrites.text(value, at) : this.wrapped(this.rewrites.text(value, at)),
              }
            : { start: keyword, end: keyword, text: ` ${this.wrapped("undefined")}` };
        return this.rewrites.inside(exit, at, [change]);
      });
    }
    return statements.map((statement) => ({
      text: (at) => this.rewrites.text(statement, at),
      comments: { before: this.notesOn(statement), after: [] },
    }));
  }

  private callText(
    method: "map" | "flatMap",
    parameter: string,
    lines: readonly Item[],
    result: Text | undefined,
  ): Text {
    const { eol, unit, width, semicolon } = this.style;
    const head = `${this.syntax.step(method)}(${arrowHead(parameter, this.style)}`;
    return (indent) => {
      if (lines.length > 0 || !result) {
        const last = result ? [{ text: (at: string) => `return ${result(at)}${semicolon}` }] : [];
        return `${head} ${blockText([...lines, ...last], this.style)(indent)})`;
      }
      // One rendering serves both layouts. Two at each level would double the work with every step.
      const body = asArrowBody(result(indent + unit));
      const fits = !body.includes("\n") && indent.length + head.length + body.length + 2 < width;
      return fits ? `${head} ${body})` : `${head}${eol}${indent}${unit}${body},${eol}${indent})`;
    };
  }

  private joined(receiver: Text, calls: readonly Call[], offset: number): Text {
    const { eol, unit, width } = this.style;
    return (indent) => {
      const head = receiver(indent);
      const items = calls.map(({ notes, text }) => ({
        text,
        comments: notes.length > 0 ? { before: [...notes], after: [] } : undefined,
      }));
      if (this.syntax.isPiped && calls.length > 0)
        return listText(`${head}.pipe(`, items, ")", this.style, offset)(indent);
      const [only] = calls;
      if (only && calls.length === 1 && only.notes.length === 0) {
        const call = only.text(indent);
        const opening = /^\.\w+\(\(.*?\) => (?!\{$)/.exec(call)?.[0];
        const overflows =
          opening && !call.includes("\n") && indent.length + offset + head.length + call.length >= width;
        if (!overflows) return head + call;
        return `${head}${opening.trimEnd()}${eol}${indent}${unit}${call.slice(opening.length, -1)},${eol}${indent})`;
      }
      const lines = calls.flatMap(({ notes, text }) => [...notes, text(indent + unit)]);
      const inline = head + lines.join("");
      const fits =
        calls.every(({ notes }) => notes.length === 0) &&
        !inline.includes("\n") &&
        indent.length + offset + inline.length < width;
      return fits ? inline : head + lines.map((line) => eol + indent + unit + line).join("");
    };
  }
}
