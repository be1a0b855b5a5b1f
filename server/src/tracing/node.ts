import { spawnSync } from "node:child_process";
import { UserError } from "../project/user-error.ts";

export interface Node {
  readonly command: string;
  readonly version: string;
  readonly env: Readonly<Record<string, string>>;
  readonly notice?: string;
}

/** The one that runs this process. Inside VS Code, that is Electron. */
export const OWN_NODE: Node = {
  command: process.execPath,
  version: process.versions.node,
  env: process.versions.electron ? { ELECTRON_RUN_AS_NODE: "1" } : {},
};

/** The user's own, since a native addon loads only in the Node that it was built for. */
export function usersNode(setting: string | undefined): Node {
  const command = setting || "node";
  const { stdout, error } = spawnSync(command, ["--version"], { encoding: "utf8", timeout: 10_000, windowsHide: true });
  const version = /^v(\d+\.\d+\.\d+)/.exec(stdout ?? "")?.[1];
  if (version && Number.parseInt(version, 10) >= 20) return { command, version, env: {} };
  const fault = version
    ? `is Node ${version}, and tracing needs 20 or later`
    : error
      ? "could not be started"
      : "is not Node";
  if (setting) throw new UserError(`fpLantern.trace.nodePath names ${setting}, which ${fault}.`);
  const notice = `The editor's own Node was used, since \`node\` ${fault}. Native addons may not load: set fpLantern.trace.nodePath.`;
  return { ...OWN_NODE, notice };
}
