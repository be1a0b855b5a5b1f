import * as ts from "typescript/ast";
import { withoutParentheses } from "../../analysis/syntax.ts";
import { commentsIn } from "../../edits/comments.ts";
import { blockText } from "../../edits/lists.ts";
import { freshName } from "../../edits/names.ts";
import { keyOf, type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import { programText, type Conversion } from "./callers.ts";
import type { Member } from "./group.ts";
import type { Unpacking } from "./pairs.ts";

/** The statements that take the place of one, and the parts of it whose text they hold. */
export class Lines {
  readonly texts: Text[] = [];
  private readonly kept: ts.Node[];
  private readonly conversion: Conversion;

  constructor(conversion: Conversion, kept: ts.Node[] = []) {
    this.conversion = conversion;
    this.kept = kept;
  }

  add(text: Text): void {
    const { semicolon } = styleOf(this.conversion.source.file);
    this.texts.push((indent) => text(indent) + semicolon);
  }

  keep(node: ts.Node): Text {
    this.kept.push(node);
    return (indent) => this.conversion.rewrites.text(node, indent);
  }

  /** Computes a result that is no literal pair once, under a name. */
  name(result: ts.Expression, taken: Set<string>): string {
    const [name, text] = [freshName(taken, "result"), this.keep(result)];
    taken.add(name);
    this.add((indent) => `const ${name} = ${text(indent)}`);
    return name;
  }

  /** `yield*` and the call, which no longer runs on its own. */
  step(callee: Member, call: ts.CallExpression): Text {
    this.conversion.steps.add(keyOf(call));
    this.kept.push(call);
    const program = programText(this.conversion, callee, call);
    return (indent) => `yield* ${program(indent)}`;
  }

  /** The step, with its value bound as the pair's was. */
  bind(unpacking: Unpacking, step: Text): void {
    const { keyword } = unpacking;
    const target =
      unpacking.kind === "pattern" ? unpacking.value : unpacking.values.length > 0 ? unpacking.name : undefined;
    if (unpacking.kind === "record")
      for (const read of unpacking.values) this.conversion.rewrites.set(read, () => unpacking.name.text);
    this.add((indent) => (target ? `${keyword}${target.getText()} = ` : "") + step(indent));
  }

  /** Ends with each branch of a conditional result in turn. */
  choose(result: ts.Expression, end: (lines: Lines, branch: ts.Expression, isLast: boolean) => void): void {
    const node = withoutParentheses(result);
    if (!ts.isConditionalExpression(node)) return end(this, node, true);
    const inner = new Lines(this.conversion, this.kept);
    inner.choose(node.whenTrue, (lines, branch) => end(lines, branch, false));
    const condition = this.keep(withoutParentheses(node.condition));
    const [only, ...others] = inner.texts;
    const block = blockText(
      inner.texts.map((text) => ({ text })),
      styleOf(this.conversion.source.file),
    );
    this.texts.push((indent) => `if (${condition(indent)}) ${(only && others.length === 0 ? only : block)(indent)}`);
    this.choose(node.whenFalse, end);
  }

  /** The lines, after any comment of `original` that they do not hold. */
  inPlaceOf(original: ts.Node): Text[] {
    return [
      ...commentsIn(original, this.kept).map(
        ({ text }) =>
          () =>
            text,
      ),
      ...this.texts,
    ];
  }
}
