// Finds source lines from stack traces, for a program that was not instrumented.
import fs from "node:fs";
import inspector from "node:inspector";
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isRuntimeText } from "../../project/runtime-mark.ts";
import type { SourceSite } from "./contract.ts";

const FRAMES = 12;
const DECLARED = /^(?:export\s+)?const\s+([\w$]+)/;

/** What a frame is: the user's code, the interpreter, or something else to look past. */
type Place = SourceSite | "interpreter" | undefined;

interface Source {
  readonly lines: readonly string[];
  readonly isRuntime: boolean;
}

export class StackSites {
  private readonly places = new Map<string, Place>();
  private readonly sources = new Map<string, Source>();
  private readonly mapUrls = new Map<string, string>();
  private readonly maps = new Map<string, SourceMap | undefined>();

  /** The nearest two places in the user's code that led to `callee`, looking no further than the run in progress. */
  callersOf(callee: (...args: never[]) => unknown, isStartingRun: boolean): SourceSite[] {
    const found: SourceSite[] = [];
    let isStarting = isStartingRun;
    for (const frame of framesAbove(callee)) {
      const place = this.placeOf(frame);
      if (place === "interpreter" && !isStarting) break;
      if (place !== "interpreter") isStarting = false;
      if (typeof place === "object" && found.push(place) === 2) break;
    }
    return found;
  }

  private placeOf(frame: NodeJS.CallSite): Place {
    const script = frame.getFileName();
    if (!script || script.startsWith("node:")) return undefined;
    const key = `${frame.getPosition()} ${script}`;
    if (!this.places.has(key)) this.places.set(key, this.resolve(frame, fileOf(script)));
    return this.places.get(key);
  }

  private resolve(frame: NodeJS.CallSite, script: string): Place {
    let [file, line, column] = [script, frame.getLineNumber() ?? 1, frame.getColumnNumber() ?? 1];
    const map = isInstalled(script) ? undefined : this.mapOf(script);
    const entry = map?.findEntry(line - 1, column - 1) as SourceMapping | undefined;
    if (entry?.originalSource) {
      file = path.resolve(path.dirname(script), fileOf(entry.originalSource));
      [line, column] = [entry.originalLine + 1, entry.originalColumn + 1];
    }
    const { lines, isRuntime } = this.sourceOf(file);
    if (isRuntime) return path.parse(file).name === "interpreter" ? "interpreter" : undefined;
    if (isInstalled(file)) return undefined;
    const text = lines[line - 1] ?? "";
    const owner = frame.getFunctionName()?.split(".").at(-1) ?? DECLARED.exec(text)?.[1];
    return { file: file.replaceAll(path.sep, "/"), line, column, code: text.slice(0, 300).trim(), owner };
  }

  private sourceOf(file: string): Source {
    let source = this.sources.get(file);
    if (!source) {
      const text = attempt(() => fs.readFileSync(file, "utf8")) ?? "";
      this.sources.set(file, (source = { lines: text.split("\n"), isRuntime: isRuntimeText(text) }));
    }
    return source;
  }

  /** A test runner compiles files in memory, so only the engine knows their source maps. */
  private mapOf(script: string): SourceMap | undefined {
    if (this.maps.has(script)) return this.maps.get(script);
    if (!this.mapUrls.has(script)) attempt(() => this.listScripts());
    const url = this.mapUrls.get(script);
    const map = attempt(() => {
      if (!url) return undefined;
      const text = url.startsWith("data:")
        ? Buffer.from(url.slice(url.indexOf(",") + 1), "base64").toString()
        : fs.readFileSync(new URL(url, pathToFileURL(script)), "utf8");
      return new SourceMap(JSON.parse(text) as SourceMapPayload);
    });
    this.maps.set(script, map);
    return map;
  }

  /** The session is inside this process: it opens no port. */
  private listScripts(): void {
    const session = new inspector.Session();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params: { url, sourceMapURL } }) => {
      if (sourceMapURL && !isInstalled(url)) this.mapUrls.set(fileOf(url), sourceMapURL);
    });
    session.post("Debugger.enable");
    session.disconnect();
  }
}

export function framesAbove(callee: (...args: never[]) => unknown): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = FRAMES;
    Error.prepareStackTrace = (_error, frames) => frames;
    Error.captureStackTrace(holder, callee);
    return Array.isArray(holder.stack) ? (holder.stack as NodeJS.CallSite[]) : [];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);
const fileOf = (name: string): string => (name.startsWith("file:") ? fileURLToPath(name) : name);

/** A step without its line is better than a test that fails because it was recorded. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
