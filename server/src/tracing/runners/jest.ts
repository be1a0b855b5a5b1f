import { withEndings, type Runner } from "./runner.ts";

export const jest: Runner = {
  id: "jest",
  imported: /["']@jest\/globals["']/,
  settingsFiles: withEndings("jest.config"),
  script: "bin/jest.js",
  launch: ({ file, pattern, resultsFile }) => ({
    args: [
      "--runInBand",
      "--ci",
      "--coverage=false",
      "--watchman=false",
      "--forceExit",
      "--reporters=default",
      "--json",
      `--outputFile=${resultsFile}`,
      ...(pattern === undefined ? [] : [`--testNamePattern=${pattern}`]),
      "--runTestsByPath",
      file,
    ],
  }),
};
