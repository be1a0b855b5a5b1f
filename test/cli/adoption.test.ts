import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cachedInstall } from "../../scripts/shell.mjs";
import { annotations } from "../../server/src/cli/github.ts";
import { cliPath, project, root, writeFiles } from "../support/project.ts";
import { bug, inSource, rewrite, unread } from "../support/reports.ts";
import { COPY, MISMATCH } from "../support/samples.ts";

const manual = fs.readFileSync(path.join(root, "docs/other-editors.md"), "utf8");

test("annotations put bugs first, and escape what GitHub would read as syntax", () => {
  const reports = [
    rewrite({ end: { line: 3, column: 2 } }),
    unread({ level: "info" }),
    bug({ level: "error", file: inSource("a,b:c.ts"), message: "100%0A" }),
  ];
  expect(annotations(reports, ".")).toEqual([
    "::error title=FP Lantern (wrapped-condition),file=src/a%2Cb%3Ac.ts,line=1,endLine=1,col=5,endColumn=9::src/a,b:c.ts:1:5: 100%250A%0ATest it with isSome.",
    expect.stringMatching(/^::notice title=FP Lantern \(dropped-result\),.*%0AWrite void/),
    expect.stringMatching(/^::notice title=FP Lantern \(nested-copy\),file=src\/a\.ts,line=1,endLine=3::/),
  ]);
});

test("the workflow's command annotates from the repository's root, whichever folder it runs in", () => {
  const { folder, at } = project({ "src/a.ts": MISMATCH + COPY });
  const args = /- run: npx --no-install fp-lantern (.*)/.exec(manual)[1].split(" ");
  const env = { ...process.env, GITHUB_WORKSPACE: folder };
  const { status, stdout } = spawnSync(process.execPath, [cliPath, ...args], { cwd: at("src"), env, encoding: "utf8" });
  expect([status, ...stdout.trimEnd().split("\n")]).toEqual([
    1,
    expect.stringContaining("::warning title=FP Lantern (mismatched-copy),file=src/a.ts,line=4,"),
    expect.stringContaining("::notice title=FP Lantern (nested-copy),file=src/a.ts,line=7,"),
    "2 sites in 1 file, 2 fixable. 1 warning fails the check.",
  ]);
});

test.skipIf(process.platform === "win32")("the manual's lint-staged recipe refuses only a new bug", () => {
  const lintStaged = path.join(cachedInstall("lint-staged", ["lint-staged@16.4.0"]), "node_modules/.bin/lint-staged");
  const { folder, at, cli } = project({
    ".lintstagedrc.json": /`\.lintstagedrc\.json`.*?```json\n(.*?)```/s.exec(manual)[1],
    ".gitignore": "node_modules",
    "src/old.ts": MISMATCH,
    "src/other.ts": MISMATCH,
  });
  fs.mkdirSync(at("node_modules/.bin"), { recursive: true });
  fs.symlinkSync(cliPath, at("node_modules/.bin/fp-lantern"));
  const identity = [
    "user.name=test",
    "user.email=test@example.invalid",
    "commit.gpgsign=false",
    "core.hooksPath=.git/hooks",
  ];
  const git = (...args: string[]) =>
    spawnSync("git", [...identity.flatMap((one) => ["-c", one]), ...args], { cwd: folder, encoding: "utf8" });
  const commit = (files: Record<string, string>) => {
    writeFiles(folder, files);
    git("add", "-A");
    return git("commit", "-m", "test");
  };
  git("init");
  cli("check", "--write-baseline");
  commit({});
  fs.writeFileSync(at(".git/hooks/pre-commit"), `#!/bin/sh\nexec "${lintStaged}"\n`, { mode: 0o755 });

  const moved = { "src/old.ts": `// moved\n${MISMATCH}`, "src/types.d.ts": "", "notes.md": "" };
  const refused = commit({ ...moved, "src/new file.ts": MISMATCH });
  expect([refused.status, refused.stderr.match(/^.*:\d+(?=:\d+ {2}mismatched-copy)/gm)]).toEqual([
    1,
    ["src/new file.ts:4"],
  ]);
  expect(refused.stderr).not.toContain("needs any more");
  expect(commit({ "src/new file.ts": COPY })).toMatchObject({ status: 0 });
});
