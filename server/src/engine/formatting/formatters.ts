// Which formatter a project uses.
import path from "node:path";
import { peekText } from "../../project/disk-text.ts";
import { fieldsOf, readManifest } from "../../project/manifest.ts";
import { ancestors, findUp, isFile } from "../../project/paths.ts";
import { declaredVersion } from "../../project/toolchain.ts";

export type FormatterName = "Prettier" | "Biome" | "oxfmt" | "Vite+";

export interface Formatter {
  readonly name: FormatterName;
  /** Where its package is, if it is installed. */
  readonly home: string | undefined;
  /** The folder of its settings. */
  readonly root: string;
}

interface Description {
  readonly name: FormatterName;
  readonly package: string;
  readonly hasSettingsIn: (folder: string) => boolean;
  /** A project that depends on it and has no settings uses its defaults. */
  readonly worksUnconfigured: boolean;
}

const scripts = (stem: string): string[] => ["js", "cjs", "mjs", "ts", "cts", "mts"].map((end) => `${stem}.${end}`);
const filesIn = (folder: string, names: readonly string[]): string[] =>
  names.map((name) => `${folder}/${name}`).filter(isFile);

export const BIOME_SETTINGS: readonly string[] = ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"];
const OXFMT_SETTINGS = [".oxfmtrc.json", ".oxfmtrc.jsonc", ...scripts("oxfmt.config")];
const PRETTIER_SETTINGS = [
  ...["", ".json", ".json5", ".yaml", ".yml", ".toml"].map((ending) => `.prettierrc${ending}`),
  ...scripts(".prettierrc"),
  ...scripts("prettier.config"),
];

/** A project that has moved on from Prettier often keeps it for other kinds of file, so it comes last. */
const FORMATTERS: readonly Description[] = [
  {
    name: "Vite+",
    package: "vite-plus",
    // The settings are code, and only Vite+ may run that. It finds its defaults if the word meant something else.
    hasSettingsIn: (folder) =>
      declaredVersion("vite-plus", folder) !== undefined &&
      (filesIn(folder, scripts("vite.config")).some((file) => /\bfmt\b/.test(peekText(file) ?? "")) ||
        (!declaredVersion("oxfmt", folder) && filesIn(folder, OXFMT_SETTINGS).length > 0)),
    worksUnconfigured: true,
  },
  {
    name: "oxfmt",
    package: "oxfmt",
    hasSettingsIn: (folder) => filesIn(folder, OXFMT_SETTINGS).length > 0,
    worksUnconfigured: true,
  },
  {
    name: "Biome",
    package: "@biomejs/biome",
    hasSettingsIn: (folder) =>
      filesIn(folder, BIOME_SETTINGS).some((file) => fieldsOf(readManifest(file).formatter).enabled !== false),
    worksUnconfigured: false,
  },
  {
    name: "Prettier",
    package: "prettier",
    hasSettingsIn: (folder) =>
      filesIn(folder, PRETTIER_SETTINGS).length > 0 || readManifest(`${folder}/package.json`).prettier !== undefined,
    worksUnconfigured: true,
  },
];

/** The one whose settings are nearest, or else one that the project depends on. Many have Prettier only by way of another tool. */
export function formatterFor(file: string): Formatter | undefined {
  const folder = path.dirname(file);
  // The project's check runs where its settings are. A package below may have another version for its own use.
  const homeOf = (tool: Description, root: string): string | undefined => {
    const name = `node_modules/${tool.package}/package.json`;
    const manifest = findUp(root, name) ?? findUp(folder, name);
    return manifest && path.dirname(manifest);
  };
  const configured = ancestors(folder).flatMap((root) =>
    FORMATTERS.filter((tool) => tool.hasSettingsIn(root)).map((tool) => ({
      name: tool.name,
      home: homeOf(tool, root),
      root,
    })),
  );
  const unconfigured = FORMATTERS.flatMap((tool) => {
    const home = tool.worksUnconfigured && declaredVersion(tool.package, folder) && homeOf(tool, folder);
    return home ? [{ name: tool.name, home, root: path.dirname(path.dirname(home)) }] : [];
  });
  return configured.find(({ home }) => home) ?? configured[0] ?? unconfigured[0];
}
