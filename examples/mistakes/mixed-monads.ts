import { Option, TaskOption } from "@fp-lantern/runtime";

const ids = new Map([["ida", 7]]);
const findId = (name: string): Option<number> => Option.fromNullable(ids.get(name));
const loadScore = (id: number): TaskOption<number> => TaskOption.fromAsync(async () => id * 10);

export const score = TaskOption.gen(function* () {
  const id = yield* findId("ida");
  return yield* loadScore(id);
});
