import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: "fast", include: ["test/{runtime,unit,rules,cli,protocol}/*.test.ts"] } },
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
