import { clearLine, cursorTo } from "node:readline";

/** A line on a terminal that is rewritten as the work goes on. Anywhere else it is silent. */
export function progressLine(verb: string): { show(share: number): void; clear(): void } {
  const { stderr } = process;
  let shown: number | undefined;
  const clear = (): void => {
    if (shown === undefined) return;
    cursorTo(stderr, 0);
    clearLine(stderr, 0);
    shown = undefined;
  };
  const show = (share: number): void => {
    const percent = Math.floor(share * 100);
    if (!stderr.isTTY || percent === shown) return;
    clear();
    stderr.write(`${verb}… ${percent}%`);
    shown = percent;
  };
  return { show, clear };
}
