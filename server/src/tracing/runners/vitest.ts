import { isOlderThan } from "../../project/toolchain.ts";
import { withEndings, type Runner } from "./runner.ts";

export const vitest: Runner = {
  id: "vitest",
  imported: /["'](@effect\/)?vitest["']/,
  settingsFiles: ["vitest.config", "vitest.workspace", "vite.config"].flatMap(withEndings),
  script: "vitest.mjs",
  hasWorkers: true,
  launch({ file, pattern, resultsFile, version }) {
    // Before 4.1, only a CI run writes no snapshot.
    const isOld = isOlderThan(version, "4.1");
    return {
      ...(isOld && { env: { CI: "true" } }),
      args: [
        "run",
        file,
        "--no-cache",
        "--coverage.enabled=false",
        isOld ? "--allowOnly" : "--update=none",
        ...(isOld ? [] : ["--experimental.fsModuleCache=false"]),
        "--reporter=default",
        "--reporter=json",
        `--outputFile.json=${resultsFile}`,
        ...(pattern === undefined ? [] : [`--testNamePattern=${pattern}`]),
      ],
    };
  },
};
