import type { Library } from "../library.ts";
import type { Module } from "../syntax.ts";

export const own = (path: string, alias: string): Module => ({
  packageName: "fp-ts",
  path,
  exported: path.replace(/^IO|^./, (initial) => initial.toLowerCase()),
  names: [alias, `Fp${path}`],
});

export const member = (path: string, name: string): Module => ({
  packageName: "fp-ts",
  path,
  exported: name,
  names: [name, `${name}Fp`],
  isMember: true,
});

export const [EITHER, ARRAY, PIPE] = [own("Either", "E"), own("Array", "A"), member("function", "pipe")];

/** `fp-ts/Option` is a folder, which Node cannot import from an ES module. */
export const specifierOf: Library["specifierOf"] = ({ packageName, path, isMember }, written, isNativeModule) => {
  const sample = written
    .map((specifier) => /^(?:fp-ts|monocle-ts)\/(lib\/|es6\/)?\w+(\.js)?$/.exec(specifier))
    .find((found) => found);
  if (!isMember && !sample && written.includes(packageName)) return undefined;
  if (sample) return `${packageName}/${sample[1] ?? ""}${path}${sample[2] ?? ""}`;
  return isNativeModule ? `${packageName}/lib/${path}.js` : `${packageName}/${path}`;
};
