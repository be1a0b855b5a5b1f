import { Rng } from "@fp-lantern/runtime";

export const place = Rng.int(1, 10).flatMap((size) => Rng.int(0, size).map((index) => ({ size, index })));

export const small = Rng.iterateUntil(Rng.float(), (x) => x < 0.1);

const squares = Rng.float().flatMap((u) => Rng.float().map((v) => ({ x: u ** 2, y: v ** 2 })));

/** Beta(0.5, 0.5), by Jöhnk's rejection method. */
export const beta = Rng.iterateUntil(squares, ({ x, y }) => x + y > 0 && x + y <= 1).map(({ x, y }) => x / (x + y));

export const ten = Rng.fill(10, beta).run(Rng.seed(42)).value;
