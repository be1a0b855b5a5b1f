import { Option, State } from "@fp-lantern/runtime";

const sizes = new Map([
  ["width", 3],
  ["height", 4],
]);
const sizeOf = (name: string): Option<number> => Option.fromNullable(sizes.get(name));

export const area = sizeOf("width").flatMap((width) => sizeOf("height").map((height) => width * height));

const nextTicket = State.gen(function* () {
  yield* State.modify<number>((last) => last + 1);
  const ticket = yield* State.get<number>();
  return `#${ticket}`;
});

export const issued = nextTicket.run(41);
