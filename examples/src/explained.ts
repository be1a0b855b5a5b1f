import { curry, Lens, Option, pipe, Reader, State, Task, Validation } from "@fp-lantern/runtime";

interface Account {
  user: { name: string; address: { city: string } };
}

export const visits = Reader.from((account: Account) => Task.of(Option.some(account.user.name.length)));

export const checked = Validation.all([Validation.success("Ida"), Validation.failureNel("no age")]);

export const city = Lens.of<Account>().at("user", "address", "city");

export const isLong = pipe(
  "one two three",
  (text) => text.split(" "),
  (words) => words.length,
  (count) => count > 2,
);

const volume = curry((width: number, height: number, depth: number) => width * height * depth);
export const byDepth = volume(2, 3);

export const nextId = State.gen(function* () {
  const last = yield* State.get<number>();
  yield* State.put(last + 1);
  return `id-${last}`;
});

export function apply2<A, B, C>(a: A, b: B, f: (a: A, b: B) => C): C {
  return f(a, b);
}

nextId.run(7);
