import { State, Writer } from "@fp-lantern/runtime";

export const saved = Writer.gen(function* () {
  yield* Writer.tell("saving");
  Writer.tell("saved");
}).run();

export const ticked = State.gen(function* () {
  yield State.modify<number>((count) => count + 1);
  return yield* State.get<number>();
}).run(0);
