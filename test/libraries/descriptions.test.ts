import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { format } from "prettier";
import { isBundled, LIBRARIES, LIBRARY_TYPES, libraryOf } from "../../server/src/libraries/index.ts";
import { isLazy } from "../../server/src/libraries/library.ts";
import { root } from "../support/project.ts";

const MAY_NAME_ONE = /^server\/src\/(libraries|tracing\/instrument|tracing\/recorder)\//;
const others = LIBRARIES.filter(({ id }) => id !== "bundled");
// "effect" is also a plain word, so only its uses as a package or a title count.
const NAMES = new RegExp(
  others.map(({ id, title }) => (id === "effect" ? String.raw`\b${title}\b|["'/|(]${id}["'/|)]` : id)).join("|"),
);

/** A rule's `manual` is its page of the docs, and may say what it does in each library. */
function namesIn(text: string, loader = "ts") {
  const { code } = transformSync(text, { loader, minifyWhitespace: true, legalComments: "none", jsx: "preserve" });
  return code.replace(/\bmanual:`(\\.|[^`\\])*`/gs, "").match(new RegExp(`.{0,30}(${NAMES.source}).{0,30}`, "g")) ?? [];
}

test("only the descriptions and the tracing adapters name a library", () => {
  expect(namesIn('export const a = /^(fp-ts|x)/, b = id === "effect";')).not.toEqual([]);
  expect(
    namesIn("// neverthrow\nexport const rule = { manual: `In \\`fp-ts\\`.`, why: 'It has an effect.' };"),
  ).toEqual([]);
  const files = ["server/src", "client/src", "media/panel"].flatMap((folder) =>
    fs
      .readdirSync(path.join(root, folder), { recursive: true })
      .map((name) => `${folder}/${name}`.replaceAll("\\", "/")),
  );
  const named = files
    .filter((file) => /\.tsx?$/.test(file) && !MAY_NAME_ONE.test(file))
    .flatMap((file) =>
      namesIn(fs.readFileSync(path.join(root, file), "utf8"), path.extname(file).slice(1)).map(
        (text) => `${file}: ${text}`,
      ),
    );
  expect(named).toEqual([]);
});

const has = (type, ...operations) => operations.every((operation) => type.operations[operation].length > 0);
/** What each action needs of a type. */
const NEEDS = {
  "manual-unwrap": (type) => type.fields && (has(type, "getOrElse") || has(type, "getOr")),
  "round-trip": (type) => has(type, "fromNullable", "getOrElse"),
  "nested-map": (type) => has(type, "map", "flatMap"),
  "map-then-sequence": (type) =>
    isBundled(type) ? has(type, "map") : has(type, "sequence", "traverse") && !isLazy(type),
  "ladder-to-generator": (type) => has(type, "generator", "isBad"),
  "chain-to-generator": (type) => has(type, "generator", "flatMap"),
  "generator-to-chain": (type) => has(type, "generator", "flatMap"),
  "chained-validations": (type) =>
    isBundled(type)
      ? type.name === "Validation"
      : type.layers.join() === "either" && libraryOf(type).target?.validation(NAMES_AS_WRITTEN).all,
  "mixed-monads": (type) => (isBundled(type) ? has(type, "flatMap") : Object.keys(type.flatMapOf ?? {}).length > 0),
  "report-every-error": (type) => type.layers.includes("either") && !isLazy(type) && has(type, "fail"),
};
const NAMES_AS_WRITTEN = { nameOf: ({ exported }) => exported, arrow: (name) => name, versionOf: () => undefined };

test("docs/targets.md lists the types that each action suits", async () => {
  const columns = LIBRARIES.map((library) => ({
    title: library.title,
    types: LIBRARY_TYPES.filter((type) => type.library === library.id),
  })).filter(({ types }) => Object.values(NEEDS).some((suits) => types.some(suits)));
  const cell = (names: string[]) =>
    names.length > 5 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
  const rows = Object.entries(NEEDS).map(([id, suits]) => [
    `[\`${id}\`](rules.md#${id})`,
    ...columns.map(({ types }) => cell(types.filter(suits).map(({ name }) => name))),
  ]);
  const table = [["Action", ...columns.map(({ title }) => title)], Array(columns.length + 1).fill("---"), ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
  const file = path.join(root, "docs/targets.md");
  const text = fs.readFileSync(file, "utf8").replace(/(?<=descriptions -u -->\n).*(?=<!-- End of)/s, `\n${table}\n\n`);
  await expect(await format(text, { parser: "markdown", printWidth: 120 })).toMatchFileSnapshot(file);
});
