import { spawnSync, type ChildProcess } from "node:child_process";
import fs from "node:fs";

/** Ends a child that leads its own process group, with the group and with any descendant that has left the group. */
export function killTree({ pid, exitCode, signalCode }: ChildProcess): void {
  if (pid === undefined) return;
  const isAlive = exitCode === null && signalCode === null;
  if (process.platform === "win32") {
    if (isAlive) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
    return;
  }
  for (const target of [...(isAlive ? descendantsOf(pid) : []), -pid]) {
    try {
      process.kill(target, "SIGKILL");
    } catch {
      // Nothing is left of it.
    }
  }
}

function descendantsOf(root: number): number[] {
  const parents = process.platform === "linux" ? parentsFromProc() : parentsFromPs();
  const family = new Set([root]);
  for (const member of family) for (const [pid, parent] of parents) if (parent === member) family.add(pid);
  return [...family].slice(1);
}

function parentsFromProc(): (readonly [pid: number, parent: number])[] {
  return fs.readdirSync("/proc").flatMap((name) => {
    try {
      const stat = /^\d+$/.test(name) ? fs.readFileSync(`/proc/${name}/stat`, "utf8") : undefined;
      // The command's name comes first, in brackets, and may hold anything.
      return stat ? [[Number(name), Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2])] as const] : [];
    } catch {
      return [];
    }
  });
}

function parentsFromPs(): (readonly [pid: number, parent: number])[] {
  const table = spawnSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).stdout ?? "";
  return [...table.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)] as const);
}
