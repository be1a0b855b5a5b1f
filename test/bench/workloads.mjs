// Each workload takes a size and gives `run`, which is timed, and the result that `run` must give.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const { LazyList, Lens, State, Validation, Writer } = await import(
  process.env.RUNTIME ?? "../../runtime/dist/esm/index.js"
);

const peer = (name) => import(pathToFileURL(createRequire(`${process.env.PEERS}/`).resolve(name)).href);
const increment = (n) => n + 1;

const binds = {
  "recursive binds": (size) => {
    const loop = (n) => (n === 0 ? State.get() : State.modify(increment).flatMap(() => loop(n - 1)));
    return { run: () => loop(size).run(0).value, expected: size };
  },
  "recursive binds, Effect": async (size) => {
    const { Effect, Ref } = await peer("effect");
    const loop = (ref, n) =>
      n === 0 ? Ref.get(ref) : Effect.flatMap(Ref.update(ref, increment), () => loop(ref, n - 1));
    return { run: () => Effect.runSync(Effect.flatMap(Ref.make(0), (ref) => loop(ref, size))), expected: size };
  },
};

const growth = {
  "left-nested binds": (size) => ({
    run: () => {
      let program = State.of(0);
      for (let n = 0; n < size; n++) program = program.flatMap(() => State.modify(increment));
      return program.run(0).state;
    },
    expected: size,
  }),
  "binds by generator": (size) => ({
    run: () =>
      State.gen(function* () {
        for (let n = 0; n < size; n++) yield* State.modify(increment);
      }).run(0).state,
    expected: size,
  }),
  tells: (size) => {
    const loop = (n) => (n === 0 ? Writer.of(0) : Writer.tell(n).flatMap(() => loop(n - 1)));
    return { run: () => loop(size).run().log.length, expected: size };
  },
  "accumulated errors": (size) => {
    const items = Array.from({ length: size }, (_, index) => index);
    return { run: () => Validation.traverse(items, Validation.failureNel).toErrors().length, expected: size };
  },
};

/** `heap` is the median of the live heap at ten points: the engine's compiler can hold a stretch of the list for a moment. */
const fold = (size) => {
  const live = [];
  const step = (count, item) => {
    if (item % (size / 10) === 0) {
      globalThis.gc();
      live.push(process.memoryUsage().heapUsed);
    }
    return State.modify((sum) => sum + item).map(() => count + 1);
  };
  return {
    run: () => State.fold(() => LazyList.range(0, size), 0, step).run(0).state,
    expected: (size * (size - 1)) / 2,
    heap: () => live.toSorted((a, b) => a - b)[5],
  };
};

/** Sets `a.b.c.d`, cycling through objects of `shapes` different layouts. */
const setter = (make) => async (size, shapes) => {
  const set = await make();
  const inputs = Array.from({ length: shapes }, (_, shape) => {
    const level = (key, value) => ({ [`own${shape}`]: shape, [key]: value, label: "x", count: 1 });
    return JSON.parse(JSON.stringify(level("a", level("b", level("c", level("d", -1))))));
  });
  const run = () => {
    let sum = 0;
    for (let n = 0; n < size; n++) sum += set(inputs[n % shapes], n).a.b.c.d;
    return inputs.every((input) => input.a.b.c.d === -1) ? sum : "mutated";
  };
  return { run, expected: (size * (size - 1)) / 2 };
};

const lenses = {
  spread: setter(() => (s, d) => ({ ...s, a: { ...s.a, b: { ...s.a.b, c: { ...s.a.b.c, d } } } })),
  lens: setter(() => {
    const lens = Lens.of().at("a", "b", "c", "d");
    return (s, d) => lens.set(s, d);
  }),
  "Effect Optic": setter(async () => {
    const optic = (await peer("effect")).Optic.id().key("a").key("b").key("c").key("d");
    return (s, d) => optic.replace(d, s);
  }),
  "monocle-ts": setter(async () => {
    const lens = (await peer("monocle-ts")).Lens.fromPath()(["a", "b", "c", "d"]);
    return (s, d) => lens.set(d)(s);
  }),
  "optics-ts": setter(async () => {
    const optics = await peer("optics-ts");
    const set = optics.set(optics.optic().path("a", "b", "c", "d"));
    return (s, d) => set(d)(s);
  }),
  ramda: setter(async () => {
    const { lensPath, set } = (await peer("ramda")).default;
    const lens = lensPath(["a", "b", "c", "d"]);
    return (s, d) => set(lens, d, s);
  }),
  immer: setter(async () => {
    const { Immer } = (await peer("immer")).default;
    const { produce } = new Immer({ autoFreeze: false });
    return (s, d) => produce(s, (draft) => void (draft.a.b.c.d = d));
  }),
  inline: setter(() => (s, d) => Lens.focus(s).at("a", "b", "c", "d").set(d)),
  "inline, Effect Optic": setter(async () => {
    const { Optic } = await peer("effect");
    return (s, d) => Optic.id().key("a").key("b").key("c").key("d").replace(d, s);
  }),
};

export const workloads = { ...binds, ...growth, ...lenses, fold };
