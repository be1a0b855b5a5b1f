import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { startScript } from "../../project/child-process.ts";
import type { Answer, Order } from "./order.ts";

const TIMEOUT_MS = 15_000;

/** A formatter, loaded once for all the texts that it is given. It is the workspace's code, so it has its own process. */
export class FormatterProcess {
  private readonly child: ChildProcess;
  /** It rejects with the reason, once the process has gone. */
  private readonly ended: Promise<never>;

  constructor(folder: string) {
    this.child = startScript("formatter.cjs", [], "ignore", folder);
    this.ended = new Promise((_, reject) =>
      this.child.on("error", reject).on("exit", () => reject(new Error("it ended early"))),
    );
    this.ended.catch(() => {});
  }

  /** It rejects if the formatter crashes or hangs. */
  async format(order: Order): Promise<Answer> {
    const timeout = Number(process.env.FP_LANTERN_FORMAT_TIMEOUT_MS) || TIMEOUT_MS;
    const signal = AbortSignal.timeout(timeout);
    this.child.send(order);
    try {
      const [reply] = (await Promise.race([once(this.child, "message", { signal }), this.ended])) as [Answer];
      return reply;
    } catch (error) {
      throw signal.aborted ? new Error(`it did not finish in ${timeout / 1000} s`) : error;
    }
  }

  stop(): void {
    this.child.kill("SIGKILL");
  }
}
