import type { Module, Names } from "../syntax.ts";

export const own = (name: string, alias = name): Module => ({
  packageName: "effect",
  path: name,
  exported: name,
  names: [alias, `Effect${name}`],
});

export const PIPE: Module = { ...own("pipe"), path: "Function", names: ["pipe", "effectPipe"], isMember: true };

export function isVersion4(names: Names): boolean {
  return Number.parseInt(names.versionOf("effect") ?? "", 10) >= 4;
}
