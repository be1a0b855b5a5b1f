import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { project, root } from "../support/project.ts";
import { COPY, LENS_UPDATE } from "../support/samples.ts";

const { version } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const tarball = (name: string) => path.join(root, "release", `${name}-${version}.tgz`);
// npm hands its own project's settings down to the scripts that it runs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_prefix|prefix)|package_|lifecycle_)/.test(name)),
);
const inFolder =
  (cwd: string) =>
  (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository that holds the working tree, committed or not. */
function repository() {
  const { folder } = project({}, {});
  const files = inFolder(root)("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && fs.existsSync(path.join(root, name))))
    fs.cpSync(path.join(root, file), path.join(folder, file));
  const run = inFolder(folder);
  run("git", "init", "-q");
  run("git", "add", "-A");
  run(
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-qm",
    "test",
  );
  return `git+${pathToFileURL(folder).href}`;
}

test.for([
  ["the tarball", () => tarball("fp-lantern")],
  ["a git URL", repository],
] as const)("installed in an empty folder from %s, it fixes and traces", { timeout: 400_000 }, ([, source]) => {
  const { folder, read } = project(
    {
      "package.json": "{}",
      "a.ts": COPY,
      "b.ts": 'import { State } from "@fp-lantern/runtime";\nState.put(2).run(1);',
    },
    {},
  );
  const run = inFolder(folder);
  run("npm", "install", "--prefer-offline", source());
  run("npx", "--no-install", "fp-lantern", "fix", "--rule", "nested-copy", "--write");
  expect([read("a.ts"), read("fp/lens.ts")]).toEqual([
    expect.stringContaining(LENS_UPDATE),
    expect.stringContaining("export const Lens"),
  ]);
  run("npm", "install", "--prefer-offline", tarball("fp-lantern-runtime"));
  expect(run("npx", "--no-install", "fp-lantern", "trace", "b.ts")).toContain("state 1 → 2");
});
