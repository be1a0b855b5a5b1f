import * as ts from "typescript/ast";
import { mayComplete } from "../../analysis/control-flow.ts";
import { declaredNames } from "../../analysis/scopes.ts";
import { collectOwn, spanOf, withoutParentheses } from "../../analysis/syntax.ts";
import { commentsIn, type Comment } from "../../edits/comments.ts";
import { blockText, type Item } from "../../edits/lists.ts";
import { namesIn } from "../../edits/names.ts";
import { asArrowBody, asReceiver } from "../../edits/operands.ts";
import { Rewrites, type Text } from "../../edits/rewrites.ts";
import { arrowHead, type Style } from "../../edits/style.ts";
import type { Block } from "../../targets/bundled/monad-reading.ts";
import type { Step, Steps } from "./block-steps.ts";

/** One `.map(…)` or `.flatMap(…)`, with the comments that go on the lines above it. */
interface Call {
  readonly notes: readonly string[];
  readonly text: Text;
}

/** Writes a block's steps as the chain that they stand for. */
export class ChainText {
  /** Whether the text names the block's type, as in `Option.of`. */
  namesOwner = false;
  private readonly rewrites = new Rewrites();
  private readonly steps: readonly Step[];
  private readonly rest: readonly ts.Statement[];
  private readonly endsWithLastStep: boolean;
  private readonly block: Block;
  private readonly style: Style;
  private readonly notes = new Map<ts.Node | undefined, Comment[]>();

  constructor(block: Block, { steps, rest, endsWithLastStep }: Steps, style: Style) {
    this.block = block;
    this.steps = steps;
    this.rest = rest;
    this.endsWithLastStep = endsWithLastStep;
    this.style = style;
    for (const { use, names } of steps)
      if (use && !ts.isVariableDeclaration(use)) this.rewrites.set(use, () => names[0] ?? "");
    const statements = [...steps.flatMap(({ before }) => before), ...rest];
    const anchors = [...statements, ...steps.map(({ program }) => program)].toSorted((a, b) => a.end - b.end);
    const bindings = steps.flatMap(({ use }) => (use && ts.isVariableDeclaration(use) ? [use.name] : []));
    for (const comment of commentsIn(block.call, [block.owner, ...anchors, ...bindings])) {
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
    this.namesOwner = true;
    return `${this.block.owner.getText()}.of(${value})`;
  }

  private onward(parameter: string, statements: readonly ts.Statement[], program: Text): Text {
    return this.callText("flatMap", parameter, this.lines(statements, true), program);
  }

  private ending(parameter: string): Text {
    const isFlat = this.rest.flatMap((statement) => collectOwn(statement, ts.isReturnStatement)).some(yieldedBy);
    const method = isFlat ? "flatMap" : "map";
    const [only, ...others] = this.rest;
    const isShort = only && others.length === 0 && ts.isReturnStatement(only) && only.expression;
    if (isShort && !this.notes.has(only) && commentsIn(only, [isShort]).length === 0) {
      const value = yieldedBy(only) ?? isShort;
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
    for (const exit of isFlat ? statements.flatMap((one) => collectOwn(one, ts.isReturnStatement)) : []) {
      const [program, value] = [yieldedBy(exit), exit.expression];
      const keyword = exit.getStart() + "return".length;
      this.rewrites.set(exit, (at) => {
        const change = value
          ? {
              ...spanOf(value),
              text: program ? this.rewrites.text(program, at) : this.wrapped(this.rewrites.text(value, at)),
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

  private callText(method: string, parameter: string, lines: readonly Item[], result: Text | undefined): Text {
    const { eol, unit, width, semicolon } = this.style;
    const head = `.${method}(${arrowHead(parameter, this.style)}`;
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

/** The program of a `return yield* program`. */
function yieldedBy({ expression }: ts.ReturnStatement): ts.Expression | undefined {
  const value = expression && withoutParentheses(expression);
  return value && ts.isYieldExpression(value) ? value.expression : undefined;
}
