import fs from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../server/src/project/user-error.ts";
import { opened } from "../support/tracing.ts";

// Written by format version 1. They must open in every later release, so they are never regenerated.
const fixture = (name: string) => fs.readFileSync(new URL(`../fixtures/${name}.fptrace`, import.meta.url), "utf8");
const [FLAT, TREE] = [fixture("version-1"), fixture("version-1-tree")];

test("a version 1 trace of steps alone opens whole", async () => {
  const { trace, rows, details } = await opened(FLAT);
  expect([
    rows()
      .map(({ name }) => name)
      .join(" "),
    trace.notices,
    trace.ending.outcome,
  ]).toEqual(["ReaderWriterState ask modify tell ask modify tell ask get result", [], "finished"]);
  expect([5, 6, 9].map((row) => rows()[row].text)).toEqual(['+items[1]: "scone", total: 3 → 8', '"added scone"', "10"]);
  expect(details(5)).toMatchObject({
    view: { place: "checkout.ts:9", owner: "add" },
    state: { text: '{ items: ["tea", "scone"], total: 8 }' },
  });
});

test("a version 1 trace with every kind of line opens whole", async () => {
  const { trace, outline } = await opened(TREE);
  expect([trace.steps, trace.output, trace.notices.length, trace.ending.outcome]).toEqual([
    25,
    "café\n",
    1,
    "finished",
  ]);
  await expect(`${outline().join("\n")}\n`).toMatchFileSnapshot("../fixtures/version-1-tree.txt");
});

test("a trace that is cut at any byte opens up to the cut, and says so", async () => {
  const bytes = Buffer.from(TREE);
  const cuts = Array.from({ length: 150 }, (_, n) => 100 + Math.floor((n * (bytes.length - 102)) / 149));
  for (const end of [...cuts, bytes.indexOf("é") + 1]) {
    const { trace } = await opened(bytes.subarray(0, end));
    const whole =
      bytes
        .subarray(0, end)
        .toString()
        .match(/^\{"type":"step".*\}$/gm) ?? [];
    expect([trace.steps, trace.ending.message]).toEqual([whole.length, "The file ends before the program did."]);
    expect(trace.notices.join()).not.toContain("UTF-8");
  }
  expect((await opened(TREE.slice(0, TREE.indexOf('"op":"tell"')))).trace.notices).toEqual([
    expect.stringContaining("cut off"),
  ]);
});

test.for([
  ["a byte-order mark", `\ufeff${TREE}`],
  ["Windows line ends", TREE.replaceAll("\n", "\r\n")],
  ["UTF-16", Buffer.from(`\ufeff${TREE}`, "utf16le")],
  ["blank lines, and no last line end", `\n${TREE.replaceAll("\n", "\n\n").trimEnd()}`],
  [
    "lines and fields of a later release",
    TREE.replaceAll('{"type":"step",', '{"type":"later"}\n{"type":"step","later":[],'),
  ],
] as const)("with %s it reads the same", async ([, text]) => {
  const [{ outline, trace }, plain] = [await opened(text), await opened(TREE)];
  expect([outline(), trace.output, trace.notices]).toEqual([plain.outline(), plain.trace.output, plain.trace.notices]);
});

test("a legacy encoding is named, not misread", async () => {
  const { trace } = await opened(Buffer.from(TREE, "latin1"));
  expect([trace.output, trace.notices.at(-1)]).toEqual(["", expect.stringMatching(/^Line \d+ .*Save it as UTF-8/)]);
});

test.for([
  ["", "x is not a trace: it is empty"],
  ['{"name":"package"}', "x is not a trace"],
  ['{"format":"fptrace","version":2}', "x has format version 2"],
])("%j is refused", async ([text, cause]) => {
  await expect(opened(text)).rejects.toThrow(cause);
  await expect(opened(text)).rejects.toBeInstanceOf(UserError);
});

/** Every place in a JSON value, as its holder and key. */
const placesIn = (holder: any) =>
  Object.keys(holder).flatMap((key) => [
    [holder, key],
    ...(holder[key] && typeof holder[key] === "object" ? placesIn(holder[key]) : []),
  ]);

test("no damaged field makes a row that cannot be shown", async () => {
  const lines = TREE.trim().split("\n");
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.integer({ min: -1, max: 80 }),
    fc.constantFrom(undefined, "constructor", "run", "leave", "value"),
  );
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: lines.length - 1 }), fc.nat(), junk, async (at, place, value) => {
      const line = JSON.parse(lines[at]);
      const places = placesIn(line);
      const [holder, key] = places[place % places.length];
      holder[key] = value;
      const { trace, details, ask, rows } = await opened(lines.with(at, JSON.stringify(line)).join("\n"));
      expect(rows({ search: "1" }).length).toBe(trace.rows.count);
      for (const { row } of rows()) expect(details(row, [["balance"]]).view.text).toBeTypeOf("string");
      for (const run of trace.runs.keys()) expect(ask("timeline", { run, pins: [[]] }).run).toBe(run);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a version 1 trace of a test file, from before tests had rows, opens whole", async () => {
  const { trace, outline, rows, ask } = await opened(fixture("version-1-libraries"));
  expect([trace.notices, trace.ending.outcome]).toEqual([[], "failed"]);
  expect(rows()[ask("summary").first].tags).toContain('in "books the last two seats"');
  await expect(`${outline().join("\n")}\n`).toMatchFileSnapshot("../fixtures/version-1-libraries.txt");
});
