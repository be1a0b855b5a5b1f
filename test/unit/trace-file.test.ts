import fs from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { preview } from "../../server/src/tracing/preview.ts";
import { readTrace } from "../../server/src/tracing/read.ts";

// Written by format version 1. It must open in every later release, so it is never regenerated.
const VERSION_1 = fs.readFileSync(new URL("../fixtures/version-1.fptrace", import.meta.url), "utf8");

test("a version 1 trace opens whole", () => {
  const { runs, sites, values, notices, ending } = readTrace(VERSION_1, "x");
  const [{ steps, result, kind }] = runs;
  expect([kind, steps.map(({ op }) => op).join(" "), notices, ending.outcome]).toEqual([
    "ReaderWriterState",
    "ask modify tell ask modify tell ask get",
    [],
    "finished",
  ]);
  expect([steps[4].before, steps[4].after, steps[5].entry, result.value].map((id) => preview(values, id, 80))).toEqual([
    '{ items: ["tea"], total: 3 }',
    '{ items: ["tea", "scone"], total: 8 }',
    '"added scone"',
    "10",
  ]);
  expect(sites[steps[4].site]).toMatchObject({ line: 9, owner: "add" });
});

test("a cut-off trace opens up to the cut, and says so", () => {
  const { runs, notices, ending } = readTrace(VERSION_1.slice(0, VERSION_1.indexOf('"op":"tell"')), "x");
  expect([runs[0].steps.length, notices, ending.outcome]).toEqual([2, [expect.stringContaining("cut off")], "stopped"]);
});

test.for([
  ["", "x is not a trace"],
  ['{"name":"package"}', "x is not a trace"],
  ['{"format":"fptrace","version":2}', "x has format version 2"],
])("%j is refused", ([text, cause]) => {
  expect(() => readTrace(text, "x")).toThrow(cause);
});

test("no damaged field makes a value that cannot be shown", () => {
  const lines = VERSION_1.trim().split("\n");
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: lines.length - 1 }),
      fc.nat(),
      fc.oneof(fc.jsonValue(), fc.nat(40), fc.constant([["self", 99]])),
      (row, field, junk) => {
        const line = JSON.parse(lines[row]);
        const keys = Object.keys(line);
        const { values } = readTrace(
          lines.with(row, JSON.stringify({ ...line, [keys[field % keys.length]]: junk })).join("\n"),
          "x",
        );
        for (const id of values.keys()) expect(preview(values, id, 80)).toBeTypeOf("string");
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});
