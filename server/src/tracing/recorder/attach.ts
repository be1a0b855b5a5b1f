// `import "fp-lantern/record"`: records a program that something else has started.
import fs from "node:fs";
import path from "node:path";
import { TRACER, type Tracer } from "../../../../runtime/src/tracer.ts";
import { FORMAT_VERSION, linesText } from "../format.ts";
import { Secrets } from "../secrets.ts";
import { settingsFromText } from "../settings.ts";
import { append } from "./append.ts";
import { Marks } from "./marks.ts";
import { Recording } from "./recording.ts";
import { attempt, StackSites } from "./stack-sites.ts";

const variableOf = (flag: string): string => `FP_LANTERN_${flag.toUpperCase().replaceAll("-", "_")}`;
const say = (message: string): void => void process.stderr.write(`fp-lantern: ${message}\n`);

if (!(TRACER in globalThis)) attach();

function attach(): void {
  const settings = settingsFromText(
    (flag) => process.env[variableOf(flag)],
    (flag, problem) => say(`${variableOf(flag)} ${problem} The default is used.`),
  );
  const folder = path.resolve(process.env[variableOf("traces")] || "traces");
  const stacks = new StackSites();
  let output: number | "failed" | undefined;
  const recording = new Recording(settings, new Secrets(settings.secretKeys), (text) => {
    if (typeof output === "number") append(output, text);
  });

  const tracer: Tracer = (kind, environment, state) => {
    const [site] = recording.isFull ? [] : (attempt(() => stacks.callersOf(tracer, true)) ?? []);
    // Not before the first run: a test runner's other processes may load this too.
    output ??= create(folder, site?.file ?? process.argv[1] ?? "program");
    if (output === "failed") recording.isFull = true;
    return recording.start(kind, environment, state, site);
  };
  const built = (program: object): void => {
    const [site, call] = recording.isFull ? [] : (attempt(() => stacks.callersOf(built, false)) ?? []);
    if (!site) return;
    const { owner: name } = site;
    Marks.put(program, site, name ? { kind: "guess", name, definition: site, call, inner: undefined } : undefined);
  };
  tracer.built = built;
  Object.defineProperty(globalThis, TRACER, { value: tracer, configurable: true });
  process.on("exit", (code) => {
    const failure = { outcome: "failed", message: `The program ended with exit code ${code}.` } as const;
    recording.close({ type: "end", ...(code === 0 ? { outcome: "finished" } : failure) });
  });
}

/** A new file for each process, so that parallel workers never share one and no earlier trace is lost. */
function create(folder: string, entry: string): number | "failed" {
  for (let number = 1; ; number++) {
    const file = path.join(folder, `${path.parse(entry).name}${number > 1 ? `-${number}` : ""}.fptrace`);
    try {
      fs.mkdirSync(folder, { recursive: true });
      const output = fs.openSync(file, "wx");
      append(output, linesText({ format: "fptrace", version: FORMAT_VERSION, entry, attached: true }));
      say(`recording to ${file}`);
      return output;
    } catch (error) {
      const { code, syscall, message } = error as NodeJS.ErrnoException;
      if (code === "EEXIST" && syscall === "open") continue;
      say(`nothing is recorded, as ${file} cannot be written: ${message}`);
      return "failed";
    }
  }
}
