// Our compiler is newer than most projects' own. This finds code in a fix that ours accepts and theirs would reject.
import path from "node:path";
import * as ts from "typescript/ast";
import type { Project } from "typescript/sync";
import { readsIn } from "../analysis/access-path.ts";
import { isConst, isFunctionValue, isReassigned, nodeAt, within } from "../analysis/syntax.ts";
import type { Edit } from "../edits/combination.ts";
import type { TextEdit } from "../edits/text-edits.ts";
import { isOlderThan, toolchainOf, type Toolchain } from "../project/toolchain.ts";
import type { Source } from "../project/workspace.ts";
import { needsOf } from "../targets/bundled/runtime-needs.ts";

export function beyondToolchain(
  { files, created }: Pick<Edit, "files" | "created">,
  source: Source,
): string | undefined {
  const toolchain = toolchainOf(source.file.fileName, source.tsconfig);
  const { version, targetWithoutIteration: target } = toolchain;
  const needs = [...created.keys()].map((file) => needsOf(path.basename(file, ".ts")));
  const newer = needs.map(({ since }) => since).filter((since) => isOlderThan(version, since));
  if (newer.length > 0)
    return `The runtime that this fix would copy needs TypeScript ${newer.toSorted().at(-1)}, and the project has ${version}.`;
  const writesGenerator = files.some(({ edits }) => edits.some(({ text }) => /\b(function|yield)\s?\*/.test(text)));
  return target && (writesGenerator || needs.some(({ iterates }) => iterates))
    ? `The fix needs iterators, which ${compilerName(toolchain)} cannot compile for ${target} without \`downlevelIteration\`.`
    : undefined;
}

export function compilerName({ version }: Toolchain): string {
  return version === undefined ? "TypeScript" : `TypeScript ${version}`;
}

/** Before 5.4, a variable that is ever reassigned loses its narrowing inside a closure. */
export function forgetsNarrowing({ version }: Toolchain): boolean {
  return isOlderThan(version, "5.4");
}

/** The uses of such variables that count on their narrowing, in the closures that the edits have opened. */
export function narrowedInNewClosures(file: string, edits: readonly TextEdit[], project: Project): ts.Node[] {
  let shift = 0;
  const openings = edits.flatMap(({ start, end, text }) => {
    const offset = start + shift;
    shift += text.length - (end - start);
    return [...text.matchAll(/=>|\bfunction\b/g)].map(({ index }) => offset + index);
  });
  const tree = openings.length > 0 ? project.program.getSourceFile(file) : undefined;
  if (!tree) return [];
  const { checker } = project;
  return openings.flatMap((position) => {
    const closure = ts.findAncestor(nodeAt(tree, position), ts.isFunctionLikeDeclaration);
    if (!closure || !isFunctionValue(closure) || position >= closure.body.getStart()) return [];
    const names = readsIn(closure.body).flatMap(({ node }) => (ts.isIdentifier(node) ? [node] : []));
    return names.filter((use) => {
      const symbol = ts.isShorthandPropertyAssignment(use.parent)
        ? checker.getShorthandAssignmentValueSymbol(use.parent)
        : checker.getSymbolAtLocation(use);
      const declaration =
        symbol?.valueDeclaration?.path === tree.path ? symbol.valueDeclaration.resolve(project) : undefined;
      if (!symbol || !declaration || within(declaration, closure) || isConst(declaration)) return false;
      const parameter = ts.findAncestor(
        declaration,
        (node) => !ts.isBindingElement(node) && !ts.isBindingPattern(node),
      );
      if (parameter && ts.isParameterDeclaration(parameter) && !isReassigned(use.text, parameter.parent)) return false;
      return checker.getTypeAtLocation(use) !== checker.getTypeOfSymbol(symbol);
    });
  });
}
