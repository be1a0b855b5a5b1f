// Speed and size targets, each as a ratio within this run. docs/performance.md has the method.
import { build, fail } from "../../scripts/shell.mjs";
import { missed } from "./race.mjs";

const SUITES = ["runtime", "tracing", "libraries", "editor", "projects", "scaling"];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
for (const name of chosen)
  if (!SUITES.includes(name)) fail(`There is no suite "${name}". They are ${SUITES.join(", ")}.`);

build();
for (const name of chosen) await import(`./${name}.mjs`);
if (missed.length > 0) fail(`${missed.length} targets were missed.`);
