import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { stalledCompiler } from "../support/processes.ts";
import { cliPath, isRunning, onTerminal, project, tsconfig } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, MISMATCH, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const onLinux = test.skipIf(process.platform !== "linux");
const many = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`src/m${n}.ts`, COPY]));

test("check prints SARIF", () => {
  const { status, stdout } = project({ "src/my file.ts": MISMATCH + COPY }).cli("check", "--sarif");
  const { version, runs } = JSON.parse(stdout);
  const [{ tool, results }] = runs;
  const place = (startLine: number) => [
    {
      physicalLocation: {
        artifactLocation: { uri: "src/my%20file.ts" },
        region: { startLine, startColumn: 12, endLine: startLine, endColumn: expect.toSatisfy((end) => end > 12) },
      },
    },
  ];
  expect([status, version]).toEqual([1, "2.1.0"]);
  expect(results).toMatchObject([
    { ruleId: "mismatched-copy", level: "warning", locations: place(4) },
    { ruleId: "nested-copy", level: "note", locations: place(7) },
  ]);
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(expect.arrayContaining(["mismatched-copy", "nested-copy"]));
  expect(tool.driver.rules.filter(({ help }) => /\]\((?!https:)/.test(help.markdown))).toEqual([]);
});

test.for(["npm", "pnpm"])("a caller in a sibling package of an %s workspace, reached through a link", (manager) => {
  const { at, cliIn, read } = project({
    "package.json": manager === "npm" ? '{ "workspaces": ["packages/*"] }' : "{}",
    "pnpm-workspace.yaml": "packages: [packages/*]",
    "tsconfig.json": '{ "files": [] }',
    "packages/lib/package.json": '{ "name": "lib", "private": true, "exports": { "./*": "./src/*.ts" } }',
    "packages/lib/tsconfig.json": tsconfig(),
    "packages/lib/src/ports.ts": NULLABLE,
    "packages/app/package.json": '{ "name": "app" }',
    "packages/app/tsconfig.json": tsconfig({ jsx: "preserve" }),
    "packages/app/src/use.tsx": callerOf("lib/ports") + COPY,
  });
  const modules = at(manager === "npm" ? "node_modules" : "packages/app/node_modules");
  fs.mkdirSync(modules);
  fs.symlinkSync(at("packages/lib"), `${modules}/lib`, "junction");
  fs.symlinkSync(at("packages/app"), at("shortcut"), "junction");
  expect(cliIn(at("."), "fix", "--write", "shortcut/src").status).toBe(0);
  expect(cliIn(at("."), "fix", "--write", "--rule", "nullable-function").status).toBe(0);
  expect(read("packages/app/src/use.tsx")).toContain(LENS_UPDATE);
  // The package offers the function to others, so it keeps its signature.
  expect([
    read("packages/lib/src/ports.ts").includes("portOfOption"),
    read("packages/app/src/use.tsx").includes(UPDATED_CALL),
  ]).toEqual([true, false]);
});

onLinux("files past the limits are refused under a cap on memory and time, and the others are fixed", () => {
  const { folder, read } = project({
    "src/a.ts": COPY,
    "src/huge.ts": `export const text = "${"x".repeat(5_000_001)}";`,
    "src/deep.ts": `export default ${"[".repeat(20_000)}${"]".repeat(20_000)};`,
    "src/long.ts": `export const f = (s: { a: { x: number } }) => ({ ...s, a: { ...s.a, x: s${".a".repeat(30_000)} } });`,
  });
  const args = ["--max-old-space-size=256", cliPath, "fix", "--write"];
  const { stderr, signal } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", timeout: 100_000 });
  expect([signal, read("src/a.ts")]).toEqual([null, expect.stringContaining(LENS_UPDATE)]);
  for (const refusal of [
    /huge\.ts is over 5 MB/,
    /deep\.ts nests more than 500/,
    /long\.ts: An expression nests too deeply/,
  ])
    expect(stderr).toMatch(refusal);
});

onLinux.for(["SIGINT", "SIGTERM", "SIGKILL"] as const)("%s leaves no process and no changed file", async (signal) => {
  const { folder, read, has } = project(many(300));
  const cli = spawn(process.execPath, [cliPath, "fix", "--write"], { cwd: folder, stdio: "ignore" });
  const all = await stalledCompiler(cli.pid);
  cli.kill(signal);
  await once(cli, "exit");
  await expect.poll(() => all.filter(isRunning), { timeout: 20_000 }).toEqual([]);
  expect([read("src/m0.ts"), has("src/fp")]).toEqual([COPY, false]);
});

onLinux("a compiler that is ended in mid-run is started again, and nothing is lost", async () => {
  const { folder } = project(many(300));
  const cli = spawn(process.execPath, [cliPath, "check"], { cwd: folder });
  const printed = Promise.all([text(cli.stdout), text(cli.stderr), once(cli, "exit")]);
  process.kill((await stalledCompiler(cli.pid))[0], "SIGKILL");
  expect(await printed).toEqual([
    expect.stringContaining("300 sites in 300 files"),
    expect.stringMatching(/^The TypeScript compiler crashed, and was started again\. See \S+\.log\n$/),
    [0, null],
  ]);
});

onLinux("progress, source lines and colour are shown on a terminal, and nowhere else", () => {
  const { folder, cli } = project(many(3));
  const shown = onTerminal(folder, "check");
  expect(shown).toMatch(/Checking… 0%[^]*Checking… [1-9]\d?%[^]*return \{ \.\.\.s,[^]*\^{4}[^]*Checked 3 files/);
  expect(shown).toContain("\x1b[36mRecommended rewrites (3)");
  expect(onTerminal(folder, "fix")).toContain("\x1b[32m+   return Lens.focus(s)");
  expect(cli("check").stderr).toBe("");
});

test.for([{ files: [], references: [{ path: "app" }] }, { include: ["nothing"] }])(
  "a file outside every project of %j",
  (config) => {
    const { cli, read } = project({
      "tsconfig.json": JSON.stringify(config),
      "app/tsconfig.json": tsconfig(),
      "app/src/a.ts": COPY,
      "scripts/b.ts": COPY,
    });
    expect(cli("fix", "--write").status).toBe(0);
    expect([read("app/src/a.ts"), read("scripts/b.ts")]).toEqual([
      expect.stringContaining(LENS_UPDATE),
      expect.stringContaining(LENS_UPDATE),
    ]);
  },
);
