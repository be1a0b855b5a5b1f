import { Param, Reader } from "@fp-lantern/runtime";

const introduce = (place: string) => Reader.from((name: string) => `${place}, I am ${name}`);
const affectionately = Reader.from((name: string) => `${name}dy`);

export const introductions = Reader.all([
  introduce("First"),
  affectionately.andThen(introduce("Second")),
  introduce("Third"),
]).run("Fred");

// `local` changes the environment for one step only.
export const names = Reader.gen(function* () {
  const loud = yield* Reader.ask<string>().local((name: string) => name.toUpperCase());
  return [loud, yield* Reader.ask<string>()];
}).run("Fred");

export const fields = { first: Param.string("first"), last: Param.string("last"), age: Param.int("age") };
export const person = Param.all(fields);

export const accepted = person.run({ first: "Ida", last: "Berg", age: "5" });
export const refused = person.run({ first: "Ida", age: "20 Months" });
