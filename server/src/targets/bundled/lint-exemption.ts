import { installedVersion } from "../../project/packages.ts";
import { findUp } from "../../project/paths.ts";
import { declaredVersion } from "../../project/toolchain.ts";

/**
 * ESLint reports a directive that silences nothing, so the second line gives it something to silence. The first must
 * open the file, since a rule about licence headers reports there.
 */
const ESLINT = "/* eslint-disable */\n/* eslint max-lines: [1, 1] */\n";

/** The comments that keep a project's linters off a copied file. No code can suit every project's rules. */
export function lintExemption(folder: string): string {
  const uses = (name: string): boolean =>
    (installedVersion(name, `${folder}/a.ts`) ?? declaredVersion(name, folder)) !== undefined;
  const lines = [
    uses("eslint") ? ESLINT : uses("oxlint") && "/* oxlint-disable */\n",
    uses("@biomejs/biome") && "// biome-ignore-all lint: a copy of a library\n",
    (findUp(folder, "deno.json") ?? findUp(folder, "deno.jsonc")) && "// deno-lint-ignore-file\n",
  ];
  return lines.filter((line) => line).join("");
}
