// Builds on a fresh clone too, where esbuild.mjs could not even load.
import { build } from "./shell.mjs";

build();
