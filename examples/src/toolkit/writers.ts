import { Monoid, Writer } from "@fp-lantern/runtime";

const formatted = Writer.gen(function* () {
  const ten = yield* Writer.tell("made 10; ").map(() => 10);
  const doubled = yield* Writer.tell("doubled; ").map(() => ten * 2);
  return yield* Writer.tell("formatted").map(() => `bb:${doubled}:bb`);
});

export const withEntries = formatted.run();
export const withText = formatted.runWith(Monoid.string);
