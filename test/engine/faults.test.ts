import path from "node:path";
import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pathToFileURL } from "node:url";
import { fixFiles } from "../../server/src/cli/fix.ts";
import { askRules } from "../../server/src/lsp/diagnostics.ts";
import { Session } from "../../server/src/lsp/session.ts";
import { translateTsconfig } from "../../server/src/project/legacy-options.ts";
import { refusalOf } from "../../server/src/project/limits.ts";
import { normalizeOn } from "../../server/src/project/paths.ts";
import { readTsconfig } from "../../server/src/project/tsconfig.ts";
import { UserError } from "../../server/src/project/user-error.ts";
import { rules } from "../../server/src/rules/index.ts";
import { project, writeFiles } from "../support/project.ts";
import { COPY, MISMATCH } from "../support/samples.ts";

function breakFirstRule() {
  vi.spyOn(rules[0], "find").mockImplementation(() => {
    throw new Error("out of order");
  });
  onTestFinished(() => void vi.restoreAllMocks());
}

test("a rule that throws is logged by the CLI, and the others still run", async () => {
  const { folder, read } = project({ "src/a.ts": MISMATCH + COPY });
  breakFirstRule();
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  expect(await fixFiles([folder], { rule: [rules[0].id, "mismatched-copy"], write: true })).toBe(2);
  expect(logged.mock.calls[0][0]).toMatch(/nested-copy failed in .*a\.ts: Error: out of order/);
  expect(read("src/a.ts")).toContain("...s.inbox");
});

test("a rule that throws is logged by the server, and the others still answer", async () => {
  const { at } = project({ "src/a.ts": MISMATCH + COPY });
  const uri = pathToFileURL(at("src/a.ts")).href;
  const error = vi.fn();
  const session = new Session({ console: { error } } as any);
  onTestFinished(() => session.workspace.close());
  vi.spyOn(session.documents, "get").mockReturnValue(TextDocument.create(uri, "typescript", 1, MISMATCH + COPY));
  breakFirstRule();
  const question = {
    takesLevel: (level) => level !== "action",
    wanted: () => true,
    answer: (found) => found.map(({ rule }) => rule.id),
  };
  expect(askRules(session, uri, await session.settings(uri), question)).toEqual(["mismatched-copy"]);
  expect(error.mock.calls).toEqual([[expect.stringContaining("out of order")]]);
});

test("a Windows path has one spelling", () => {
  const spellings = ["c:\\Work\\app\\a.ts", "C:/Work/app/src/../a.ts"].map((file) => normalizeOn(path.win32, file));
  expect([...spellings, normalizeOn(path.win32, "\\\\host\\share\\a.ts")]).toEqual([
    "C:/Work/app/a.ts",
    "C:/Work/app/a.ts",
    "//host/share/a.ts",
  ]);
});

test("brackets in strings and comments are no nesting", () => {
  expect(refusalOf('const a = "(["; // {\n/* ( */ /\\(/;\n'.repeat(1000))).toBeUndefined();
});

test("any tsconfig is translated to JSON, or refused with a message", () => {
  const { folder, at } = project({});
  const word = fc.constantFrom(
    "node",
    "ES5",
    "amd",
    "nodenext",
    ".",
    "",
    "./base",
    "./tsconfig",
    "pkg",
    "${configDir}",
    "\0",
    "*",
  );
  const value = fc.oneof(
    word,
    fc.array(word, { maxLength: 2 }),
    fc.jsonValue({ maxDepth: 2 }),
    fc.constant({ toString: 1 }),
  );
  const options = fc.dictionary(
    fc.constantFrom("baseUrl", "paths", "module", "moduleResolution", "target", "lib", "__proto__"),
    value,
  );
  const references = fc.oneof(value, fc.array(fc.record({ path: value })));
  const config = fc.record(
    { extends: value, compilerOptions: fc.oneof(options, options, value), references },
    { requiredKeys: [] },
  );
  const text = fc
    .tuple(
      config.map((json) => JSON.stringify(json)),
      fc.option(fc.nat(80), { freq: 2 }),
    )
    .map(([json, cut]) => (cut && cut % 4 === 0 ? json.slice(0, cut) : json));
  const outcomes = fc
    .sample(fc.tuple(text, text), { seed: Number(process.env.FP_LANTERN_SEED ?? 1), numRuns: 2000 })
    .map(([own, base]) => {
      writeFiles(folder, { "tsconfig.json": own, "base.json": base });
      try {
        return JSON.parse(translateTsconfig(readTsconfig(at("tsconfig.json")))).compilerOptions.skipLibCheck;
      } catch (error) {
        expect(error, `${own}\n${base}`).toBeInstanceOf(UserError);
        return false;
      }
    });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});
