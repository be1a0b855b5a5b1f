import { Validation, type ValidationNel } from "@fp-lantern/runtime";

const checkName = (name: string): ValidationNel<string, string> =>
  name ? Validation.success(name) : Validation.failureNel("no name");
const checkAge = (age: number): ValidationNel<string, number> =>
  age >= 0 ? Validation.success(age) : Validation.failureNel("negative age");

const form = { name: "", age: -1 };

export const person = checkName(form.name).flatMap((name) => checkAge(form.age).map((age) => ({ name, age })));
