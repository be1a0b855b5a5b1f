import os from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@fp-lantern/runtime": fileURLToPath(new URL("runtime/src/index.ts", import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 180_000,
    globalSetup: "test/support/targets.ts",
    projects: [
      {
        extends: true,
        test: {
          name: "fast",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{editor,package}/**"],
          maxWorkers: os.availableParallelism(),
          // Loading the server's source anew for each file takes longer than many of them run.
          isolate: false,
        },
      },
      // The last two need `npm run package`. Projects start in the order of their names, so this long test starts first.
      {
        extends: true,
        test: { name: "cli-package", include: ["test/package/*.test.ts"], maxWorkers: os.availableParallelism() },
      },
      // An editor needs the machine to itself.
      {
        extends: true,
        test: {
          name: "packaged",
          include: ["test/editor/*.test.ts"],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
