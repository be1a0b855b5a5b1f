import { Either, IO, Option, State, Task, TaskOption, TaskState } from "@fp-lantern/runtime";

const positive = (n: number) =>
  Either.right(n).ensure(
    (value) => value > 0,
    () => "not positive",
  );
const increment = async (n: number) => (n > 5 ? n + 1 : Promise.reject("too small"));

export const both = (x: number, y: number) =>
  Task.validateAll([Task.fromEither(positive(x)), Task.fromPromise(() => increment(y), String)]);

export const bothBad = both(-1, 1).run();

export const fallenBack = Task.of(5)
  .flatMap(() => Task.fail("the second step failed"))
  .recover(() => Task.fail("the fallback failed"))
  .run();

export const greet = (findName: () => Promise<Option<string>>, loadGreeting: () => Promise<string>) =>
  TaskOption.gen(function* () {
    const name = yield* TaskOption.from(findName);
    return `${yield* TaskOption.fromAsync(loadGreeting)}, ${name}`;
  });

void greet(
  async () => Option.none(),
  async () => "Hello",
).run();

export const readNumber = (readLine: IO<string>) =>
  TaskState.gen(function* () {
    yield* State.put(100);
    yield* State.put(Number(yield* readLine));
  });

void readNumber(IO.of("42")).run(0);
