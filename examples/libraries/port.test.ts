import { err, ok, type Result } from "neverthrow";
import { expect, test } from "vitest";

const toNumber = (text: string): Result<number, string> => (/^\d+$/.test(text) ? ok(Number(text)) : err("no number"));
const inRange = (port: number): Result<number, string> => (port < 65_536 ? ok(port) : err("out of range"));

const addressOf = (text: string): string =>
  toNumber(text)
    .andThen(inRange)
    .map((port) => `localhost:${port}`)
    .unwrapOr("localhost:80");

test("a port that is out of range gives the default", () => {
  expect(addressOf("80800")).toBe("localhost:80");
});
