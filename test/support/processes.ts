// Linux only.
import { expect } from "vitest";
import { childrenOf } from "./project.ts";

/** Waits for a process's compiler, and freezes it as a long request would. Gives it and what runs beside it. */
export async function stalledCompiler(parent: number) {
  const family = () => childrenOf(parent).flatMap((child) => [child, ...childrenOf(child)]);
  await expect.poll(() => family().length, { timeout: 20_000, interval: 10 }).toBeGreaterThan(1);
  const all = family();
  process.kill(all[0], "SIGSTOP");
  return all;
}
