import fs from "node:fs";
import path from "node:path";
import type { Plugin } from "esbuild";

const STYLES = /\.(css|s[ac]ss|less|styl)$/;
const FILES = /\.(svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf|md|html|glsl|ya?ml)$/;

/** What a web bundler gives for an import that is no code: a picture's address, a class's name, or with `?raw` the text. */
export const assets: Plugin = {
  name: "assets",
  setup(builder) {
    builder.onLoad({ filter: STYLES }, () => ({
      contents: "export default new Proxy({}, { get: (_all, name) => (typeof name === 'string' ? name : undefined) });",
    }));
    builder.onLoad({ filter: FILES }, ({ path: file, suffix }) => {
      const value = suffix === "?raw" ? fs.readFileSync(file, "utf8") : `/${path.basename(file)}`;
      return { contents: `export default ${JSON.stringify(value)};` };
    });
  },
};
