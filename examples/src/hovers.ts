import { Lens, Option, Reader, State, Validation, Writer } from "@fp-lantern/runtime";
import type { Account } from "./nested-copies";

interface Config {
  port: number;
}

export const port = Reader.ask<Config>().map((config) => config.port);

export const nextId = State.gen(function* () {
  yield* State.modify<number>((count) => count + 1);
  return `id-${yield* State.get<number>()}`;
});

export const saved = Writer.tell("saved").map(() => true);

export const firstWord = Option.fromNullable("hello world".split(" ").at(0));

export const ages = Validation.traverse([31, -2], (age) =>
  age >= 0 ? Validation.success(age) : Validation.failureNel(`${age} is negative`),
);

export const city = Lens.of<Account>().at("user", "address", "city");

port.run({ port: 8080 });
nextId.run(0);
saved.run();
