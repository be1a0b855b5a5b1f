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
      // These need `npm run package`, and the machine to themselves.
      {
        extends: true,
        test: {
          name: "packaged",
          include: ["test/{editor,package}/*.test.ts"],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
