// Installs what is missing, then runs every check and every test.
import { installDependencies, runSideBySide, runTool } from "./shell.mjs";

installDependencies();
await runSideBySide([
  "node scripts/install-editors.mjs",
  "npm run format:check",
  "npm run lint && npm run typecheck",
  "npm run package",
]);
runTool("vitest", ["run", ...process.argv.slice(2)]);
