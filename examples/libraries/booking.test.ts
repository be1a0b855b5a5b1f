import { expect, test } from "vitest";
import { book } from "./booking";

test("books the last two seats", async () => {
  expect(await book(2)({ free: 2, price: 30 })()).toMatchObject({ right: 60 });
});

test("books one of many", async () => {
  expect(await book(1)({ free: 9, price: 30 })()).toMatchObject({ right: 30 });
});
