// A compiler's message is about code that the user has not seen, so it comes with the cause in their terms.
import { toolchainOf } from "../project/toolchain.ts";
import type { Attempt } from "./attempts.ts";
import { compilerName } from "./older-compilers.ts";
import { errorText, type CompileError } from "./verify.ts";

const UNUSED = 6133;
/** A value that is not of the type that is wanted, or may be absent. */
const MISMATCHES = new Set([2322, 2339, 2345, 2531, 2532, 2533, 2739, 2741, 2769, 18046, 18047, 18048, 18049]);

export function reasonOf(fault: CompileError, edit: Attempt): string {
  const { source, site, rule } = edit.finding;
  const title = edit.companion?.title ?? edit.title ?? site.title ?? rule.title;
  if (!edit.created.has(fault.file ?? ""))
    return `${causeOf(fault, edit)}, so "${title}" would not type-check. (${errorText(fault)})`;
  const compiler = compilerName(toolchainOf(source.file.fileName, source.tsconfig));
  return `The runtime that this fix would copy does not compile with this project's options for ${compiler}. (${errorText(fault)})`;
}

function causeOf({ file: place, code }: CompileError, { files, finding: { rule } }: Attempt): string {
  if (!files.some(({ file, edits }) => file.fileName === place && edits.length > 0))
    return "Another file relies on a type that would change";
  if (code === UNUSED) return "The new code would leave a name unused, which the tsconfig forbids";
  const hint = rule.kind === "refactoring" && MISMATCHES.has(code) ? rule.typeErrorHint : undefined;
  return hint ?? "The new code does not fit the types around it";
}
