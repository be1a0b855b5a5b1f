// A lazy type is a function, so it is wrapped, and its step is taken when it runs. An Option or an Either is only read.
import type { Layer } from "../../../libraries/library.ts";
import { ownValue } from "../contents.ts";
import type { FpTsHook, Hooks, SiteAt, SourceSite } from "../contract.ts";
import { hiddenField } from "../marks.ts";
import type { Frame, Needs, Reading, Stages } from "./stages.ts";

type Fn = (this: unknown, ...args: unknown[]) => unknown;
type Inputs = NonNullable<Needs["inputs"]>;

/** Where a lazy value was made. */
interface Place {
  readonly site: SourceSite;
  readonly previous?: SourceSite | undefined;
  readonly pipe?: SourceSite;
  readonly onlyIfFailed?: boolean | undefined;
}

interface Wrapped {
  readonly site: SourceSite;
  readonly wrapper: unknown;
  readonly earlier: Wrapped | undefined;
}

const isLazy = (layer: Layer | undefined): boolean => layer !== undefined && layer !== "option" && layer !== "either";
const LANES = { ask: "reader", asks: "reader", local: "reader", get: "state", gets: "state" } as const;

/** `admits` says whether a line that gives a value at once may have steps again. A parser runs some a million times. */
export function fpTsHooks(stages: Stages, at: SiteAt, admits: (site: SourceSite) => boolean): Hooks<FpTsHook> {
  const isWrapped = hiddenField<true>();
  const wrappers = hiddenField<Wrapped>();
  /** For a lazy stage's frame: the site of the stage before it, and how much of its log came from inside. */
  const extras = hiddenField<{ readonly previous: SourceSite | undefined; logged: number }>();

  function wrap(place: Place, program: unknown, depth = 0, inputs?: Inputs): unknown {
    if (typeof program !== "function" || Object.keys(program).length > 0) return program;
    const { layers = [] } = place.site;
    const [layer, run] = [layers[depth], program as Fn];
    const withInput = (input: unknown): Inputs | undefined =>
      layer === "state" ? { ...inputs, state: input } : layer === "reader" ? { ...inputs, environment: input } : inputs;
    // A pipe of a thousand stages is a thousand calls deep, so each of these adds one small call to that, and no more.
    const wrapped: Fn = isLazy(layers[depth + 1])
      ? (input) => wrap(place, run(input), depth + 1, withInput(input))
      : (input) => {
          const frame = enter(place, layer, withInput(input));
          let result: unknown;
          try {
            result = run(input);
          } catch (error) {
            throw stages.threw(frame, error);
          } finally {
            stages.promises.current = frame.parent;
          }
          return leave(frame, layer, result);
        };
    isWrapped.set(wrapped, true);
    return wrapped;
  }

  /** A line that gives the same task again gives the same wrapper, since React and others compare functions. */
  function wrapOnce(place: Place, program: unknown): unknown {
    const last = wrappers.of(program);
    for (let known = last; known; known = known.earlier) if (known.site === place.site) return known.wrapper;
    const wrapper = wrap(place, program);
    if (wrapper !== program) wrappers.set(program as object, { site: place.site, wrapper, earlier: last });
    return wrapper;
  }

  function enter(
    { site, previous, pipe, onlyIfFailed }: Place,
    layer: Layer | undefined,
    inputs: Inputs | undefined,
  ): Frame {
    const frame = stages.open(site, {
      kind: site.type ?? "",
      site: pipe,
      isAsync: layer === "task",
      inputs,
      onlyIfFailed,
    });
    extras.set(frame, { previous, logged: 0 });
    if (frame.parent && extras.of(frame.parent)?.previous === site) frame.parent.previous = frame;
    return (stages.promises.current = frame);
  }

  function leave(frame: Frame, layer: Layer | undefined, result: unknown): unknown {
    const read = (value: unknown): Reading => readLazy(frame, frame.site.layers ?? [], value);
    if (layer === "task") stages.follow(frame, result, read);
    else stages.settle(frame, read(result));
    return result;
  }

  function readLazy(frame: Frame, layers: readonly Layer[], result: unknown): Reading {
    const reading = isLazy(layers.at(-1)) ? { value: result } : readEager(result);
    if (reading.ended) return reading;
    const lane = LANES[frame.site.name as keyof typeof LANES] as "reader" | "state" | undefined;
    const pair: unknown = reading.value;
    if (!Array.isArray(pair) || (layers[0] !== "state" && layers[0] !== "writer"))
      return lane ? { ...reading, step: { lane } } : reading;
    const [value, side] = pair as unknown[];
    if (layers[0] === "writer") return { value, step: newEntry(frame, side) };
    return { value, step: { state: side, lane: Object.is(side, frame.owner.state) ? lane : "state" } };
  }

  /** Each stage gives the whole log so far. What is new is what the stages inside it did not give. */
  function newEntry(frame: Frame, log: unknown): Reading["step"] {
    const hasLength = Array.isArray(log) || typeof log === "string";
    const [from = 0, outer] = [extras.of(frame)?.logged, extras.of(frame.parent)];
    const length = hasLength ? log.length : 1;
    if (outer) outer.logged += length;
    if (from >= length) return undefined;
    const added = hasLength ? log.slice(from) : log;
    return { lane: "writer", entry: Array.isArray(added) && added.length === 1 ? added[0] : added };
  }

  /** Runs `work`, which applies the stages. Where any gives a value that is not lazy, that is a run. */
  function piped(pipe: SourceSite, hasHead: boolean, work: (stage: (index: number, f: Fn) => Fn) => unknown): unknown {
    const sites = (pipe.stages ?? []).map(at);
    const isPlain = ({ layers }: SourceSite, index: number): boolean => !layers && (index > 0 || !hasHead);
    const kind =
      sites.findLast(({ layers }) => layers && !isLazy(layers[0]))?.type ?? (sites.some(isPlain) ? "pipe" : undefined);
    const whole = kind === undefined || !admits(pipe) ? undefined : stages.open(pipe, { kind, isAsync: false });
    let previous: Frame | undefined;
    const stage = (index: number, f: Fn): Fn => {
      const site = sites[index];
      // The rest of a pipe of Effect's builds an effect.
      if (!site) return f;
      if (isLazy(site.layers?.[0]))
        return (...args) => {
          const program = f(...args);
          // Such a head has its step already. It is wrapped again only so that the next stage hears of its failure.
          const onlyIfFailed = f === HEAD && isWrapped.of(program);
          return wrapOnce({ site, previous: sites[index - 1], pipe, onlyIfFailed }, program);
        };
      if (!whole || (f === HEAD && !site.layers)) return f;
      return (...args) => {
        const frame = stages.open(site, whole.needs, whole);
        frame.previous = previous;
        const result = stages.within(frame, () => f(...args));
        stages.settle((previous = frame), readEager(result));
        return result;
      };
    };
    if (!whole) return work(stage);
    const result = stages.within(whole, () => work(stage), false);
    stages.close(whole, previous?.outcome ?? { value: result, failing: undefined });
    return result;
  }

  return {
    fpValue(number, value: unknown) {
      const site = at(number);
      if (isLazy(site.layers?.[0])) return isWrapped.of(value) ? value : wrapOnce({ site }, value);
      const reading = readEager(value);
      // None is as often an answer as a failure, and is one shared object, so only a pipe can tell where it began.
      if ((!site.onlyIfFailed || reading.box) && admits(site))
        stages.settle(
          stages.open(site, { kind: site.type ?? "", isAsync: false, onlyIfFailed: site.onlyIfFailed }),
          reading,
        );
      return value;
    },
    fpPipe:
      (number, pipe: Fn) =>
      (head: unknown, ...rest: Fn[]) =>
        piped(at(number), true, (stage) => pipe(stage(0, HEAD)(head), ...rest.map((f, index) => stage(index + 1, f)))),
    fpFlow:
      (number, flow: Fn) =>
      (...all: Fn[]) =>
        function (this: unknown, ...args: unknown[]) {
          const [first, ...rest] = all;
          const bound: Fn = (...given) => Reflect.apply(first as Fn, this, given);
          return piped(at(number), false, (stage) =>
            (flow(...[bound, ...rest].map((f, index) => stage(index, f))) as Fn)(...args),
          );
        },
  };
}

/** A pipe's first argument is a value, which is treated as a stage that gives it. */
const HEAD: Fn = (value) => value;

function readEager(result: unknown): Reading {
  if (typeof result !== "object" || result === null) return { value: result };
  const tag = ownValue(result, "_tag");
  if (tag === "Left") return { value: ownValue(result, "left"), ended: "failed", box: result };
  if (tag === "None") return { value: result, ended: "failed" };
  return { value: tag === "Right" ? ownValue(result, "right") : tag === "Some" ? ownValue(result, "value") : result };
}
