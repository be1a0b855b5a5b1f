import { stripVTControlCharacters } from "node:util";
import widthOf from "fast-string-width";
import { describe, expect, test } from "vitest";
import { runtimeCopyIn } from "../../server/src/cli/fix-outcome.ts";
import { commandsAfter, programOf } from "../../server/src/cli/next-command.ts";
import { checkView } from "../../server/src/cli/terminal/check-view.ts";
import { codeFrame, linesOf } from "../../server/src/cli/terminal/code-frame.ts";
import { diffView } from "../../server/src/cli/terminal/diff.ts";
import { fixView } from "../../server/src/cli/terminal/fix-view.ts";
import { screenWith } from "../../server/src/cli/terminal/screen.ts";
import type { Report } from "../../server/src/engine/report.ts";
import { code, project } from "../support/project.ts";
import { bug, declined, inSource, notRecommended, rewrite, unread } from "../support/reports.ts";

const plain = screenWith(80, false);
const commands = commandsAfter(["src"], {}, ["fp-lantern"]);

function checked(reports: Report[], { screen = plain, ...more }: Record<string, any> = {}) {
  const outcome = { reports, fileCount: 2, areRulesNamed: false, isPartial: false, baselineNotes: [], ...more };
  return `${checkView(outcome, () => ["if (admin) save(order);"], commands, screen).join("\n")}\n`;
}

describe("check", () => {
  const OLD = "The runtime needs TypeScript 4.1.";
  const mixed = [
    rewrite(),
    notRecommended(),
    ...Array.from({ length: 49 }, () => declined({ reason: OLD })),
    unread(),
    bug(),
  ];

  test("lists bugs, unread failures and recommended rewrites in that order, and counts the rest", () => {
    expect(checked(mixed)).toBe(
      code(`
        Bugs (1) ───────────────────────────────────────────────────────────────────────

        warning[wrapped-condition]: admin is always truthy.
          src/a.ts:1:5
            1 │ if (admin) save(order);
              │     ^^^^^
          fix: Test it with isSome.

        Unread failures (1) ────────────────────────────────────────────────────────────

        warning[dropped-result]: Nothing reads the failure of save.
          src/a.ts:1:12
            1 │ if (admin) save(order);
              │            ^^^^^^^^^^^
          help: Write void if it does not matter.

        Recommended rewrites (1) ───────────────────────────────────────────────────────

        nested-copy: This can be a lens update.
          src/a.ts:1:5
            1 │ if (admin) save(order);
              │     ^^^^^
          fix: Convert to lens update. It replaces 3 spreads.

        Checked 2 files. 2 findings fail the check.
          Bugs                 1  wrapped-condition 1
          Unread failures      1  dropped-result 1
          Recommended rewrites 1  nested-copy 1
          Not recommended      1  nested-copy 1
          Cannot be rewritten 49  nested-copy 49
            49 of them: The runtime needs TypeScript 4.1.

        Read about a rule:              fp-lantern rule wrapped-condition
        Preview a rule's fixes:         fp-lantern fix src --rule wrapped-condition
        Preview the rewrites:           fp-lantern fix src
        List the 50 not shown, by rule: fp-lantern check src --rule nested-copy`),
    );
  });

  test("with --rule it lists every site, and still says a shared cause once", () => {
    const text = checked(mixed, { areRulesNamed: true });
    expect([text.match(/src\/a\.ts:/g).length, text.split(OLD).length - 1]).toEqual([53, 1]);
    expect(text).toContain(`cause: ${OLD} (Likewise for the next 48.)`);
    expect(text).toContain("note: Two levels read as well.");
  });

  test("a declined site that fails the check is listed, and what fails comes first in its group", () => {
    expect(checked([declined({ level: "error" })])).toMatch(
      /^Cannot be rewritten \(1\)[^]*error\[nested-copy\][^]*1 finding fails/,
    );
    expect(checked([unread({ level: "info" }), unread()])).toMatch(/warning\[[^]*info\[[^]*1 finding fails/);
  });

  test("causes that differ only in a site's details are counted as one", () => {
    const reports = ["a", "b", "c"].map((name) => declined({ reason: `It edits a generated file. (${name}.ts)` }));
    expect(checked(reports)).toContain("3 of them: It edits a generated file.\n");
  });

  test("a fix that is only offered at the cursor is not called a bug", () => {
    expect(checked([bug({ rule: "report-every-error", level: "action" })])).toMatch(/^Optional fixes \(1\)/);
  });

  test("a clean run says so, and an incomplete one does not pass for clean", () => {
    expect(checked([])).toBe("Checked 2 files. Nothing to report.\n");
    expect(checked([], { isPartial: true })).toMatch(/^The check is incomplete/);
  });

  test.for([60, 80, 160])("it fits %i columns, and colour changes no text", (columns) => {
    const reports = [...mixed, bug({ message: `${"長い名前 ".repeat(40)}${"x".repeat(300)}` })];
    const [coloured, uncoloured] = [true, false].map((has) => checked(reports, { screen: screenWith(columns, has) }));
    expect(coloured).toContain("\x1b[31m");
    expect(stripVTControlCharacters(coloured)).toBe(uncoloured);
    expect(uncoloured.split("\n").filter((line) => widthOf(line) > columns)).toEqual([]);
  });
});

describe("a source line", () => {
  /** `«` and `»` stand around the finding. */
  function frame(marked: string, columns = 80) {
    const at = (text: string) => ({ line: linesOf(text).length, column: linesOf(text).at(-1).length + 1 });
    const [before, inside, after] = marked.split(/[«»]/);
    const place = { ...at(before), end: at(before + inside) };
    return codeFrame(linesOf(before + inside + after), place, String, screenWith(columns, false));
  }

  test("has its marker in place after tabs, wide characters and combining marks", () => {
    expect(frame('\t\tf(\t"日本🦊e\u0301", «名前»);')).toEqual([
      '    1 │ f(    "日本🦊e\u0301", 名前);',
      "      │                  ^^^^",
    ]);
  });

  test("that is very long is cut around the marker", () => {
    expect(frame(`${"a+".repeat(500_000)}«here»${"+b".repeat(500_000)}`, 50)).toEqual([
      "    1 │ …a+a+a+a+a+a+a+here+b+b+b+b+b+b+b+b+b+b+b…",
      "      │                ^^^^",
    ]);
  });

  test("is never cut inside a character, nor its marker past the edge", () => {
    for (let columns = 40; columns < 46; columns++) {
      const [line, marker] = frame(`${"👩‍💻".repeat(50)}«${"👩‍💻".repeat(50)}»`, columns);
      expect(line).toMatch(/^ {4}1 │ …(👩‍💻)+…$/u);
      expect([widthOf(line) <= columns, widthOf(marker)]).toEqual([true, widthOf(line) - 1]);
    }
  });

  test("a short finding of several lines is whole, and a long one shows its ends", () => {
    expect(frame("x;\r\n  «save({\r\n    a,\r\n  })»;")).toEqual([
      "    2 │ save({",
      "      │ ^^^^^^",
      "    3 │   a,",
      "    4 │ });",
    ]);
    expect(frame(`«save({\n${"  a,\n".repeat(9)}})»;`)).toEqual([
      "    1 │ save({",
      "      │ ^^^^^^",
      "      ┆",
      "   11 │ });",
    ]);
  });
});

describe("fix", () => {
  const changes = [
    { path: inSource("a.ts"), before: "one\r\n\ttwo\r\nthree", after: "one\r\n\t2\r\nthree" },
    { path: inSource("fp/lens.ts"), before: undefined, after: "/*! FP Lantern runtime: lens */\nb\nc\n" },
  ];

  test("the diff is numbered and coloured, and a module of the runtime takes one line", () => {
    expect(diffView(changes, plain)).toEqual([
      "src/a.ts",
      " 1 1 │   one",
      " 2   │ -     two",
      "   2 │ +     2",
      " 3 3 │   three",
      "",
      "+ src/fp/lens.ts  new, 3 lines",
    ]);
    expect(diffView(changes, screenWith(80, true)).join("\n")).toContain("\x1b[31m-     two\x1b[39m");
  });

  test("the summary says what the runtime adds before it is applied", () => {
    const outcome = { reports: [rewrite(), declined()], changes, isWritten: false, areRulesNamed: false };
    expect(`${fixView({ ...outcome, runtime: runtimeCopyIn(changes) }, commands, plain).join("\n")}\n`).toBe(
      code(`
        Can fix 1 site in 1 file.
          Can be fixed        1  nested-copy 1
          Cannot be rewritten 1  nested-copy 1

        This would add FP Lantern's runtime to src/fp: 1 file and 3 lines.

        Apply the fixes:               fp-lantern fix src --write
        List the 1 not shown, by rule: fp-lantern check src --rule nested-copy`),
    );
  });
});

describe("the next command", () => {
  test("keeps the paths and the flags that decide what is written", () => {
    const flags = { rule: ["nested-copy"], recommended: true, target: "effect", runtimeFolder: "lib", format: false };
    expect(commandsAfter(["my src"], flags, ["fp-lantern"]).again("fix", "--write")).toBe(
      "fp-lantern fix 'my src' --rule nested-copy --recommended --target effect --runtime-folder lib --no-format --write",
    );
  });

  test("starts the CLI as it is installed, and never from a registry", () => {
    const { at, folder } = project({ "node_modules/.bin/fp-lantern": "" });
    expect(
      [at("node_modules/.bin/fp-lantern"), "/usr/local/bin/fp-lantern", at("dist/cli.mjs")].map((script) =>
        programOf(script, folder).join(" "),
      ),
    ).toEqual(["npx --no-install fp-lantern", "fp-lantern", "node dist/cli.mjs"]);
  });
});
