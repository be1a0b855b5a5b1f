import { installedVersion } from "../../project/packages.ts";
import { findUp } from "../../project/paths.ts";
import { declaredVersion, isOlderThan } from "../../project/toolchain.ts";

/** For each of ESLint's plugins, its rules against a blanket `eslint-disable`. They report where that cannot silence them. */
const AGAINST_BLANKETS = {
  "eslint-plugin-unicorn": ["unicorn/no-abusive-eslint-disable"],
  "eslint-plugin-eslint-comments": ["eslint-comments/no-unlimited-disable", "eslint-comments/disable-enable-pair"],
  "@eslint-community/eslint-plugin-eslint-comments": [
    "@eslint-community/eslint-comments/no-unlimited-disable",
    "@eslint-community/eslint-comments/disable-enable-pair",
  ],
};
const OXLINT = "/* oxlint-disable unicorn/no-abusive-eslint-disable */\n/* oxlint-disable */\n";

/** The comments that keep a project's linters off a copied file. No code can suit every project's rules. */
export function lintExemption(folder: string): string {
  const versionOf = (name: string): string | undefined =>
    installedVersion(name, `${folder}/a.ts`) ?? declaredVersion(name, folder);
  const uses = (name: string): boolean => versionOf(name) !== undefined;
  const off = Object.entries(AGAINST_BLANKETS).flatMap(([plugin, rules]) => (uses(plugin) ? rules : []));
  // ESLint reports a directive that silences nothing, so the second line gives it something to silence. The first must
  // open the file, since a rule about licence headers reports there.
  const eslint = `/* eslint-disable */\n/* eslint max-lines: [1, 1]${off.map((rule) => `, ${rule}: 0`).join("")} */\n`;
  const lines = [
    uses("eslint") ? eslint : uses("oxlint") && OXLINT,
    // Biome 1 has no comment for a whole file, and refuses a file that has this one.
    uses("@biomejs/biome") &&
      !isOlderThan(versionOf("@biomejs/biome"), "2.0") &&
      "// biome-ignore-all lint: a copy of a library\n",
    (findUp(folder, "deno.json") ?? findUp(folder, "deno.jsonc")) && "// deno-lint-ignore-file\n",
  ];
  return lines.filter((line) => line).join("");
}
