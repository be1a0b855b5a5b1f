// The compiler is ended whenever it is asked one kind of question about one file, as if that file made it crash.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test as anywhere, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { SyncRpcChannel } from "../../node_modules/typescript/dist/api/syncChannel.js";
import { fixFiles } from "../../server/src/cli/fix.ts";
import { Session } from "../../server/src/lsp/session.ts";
import { project, tsconfig } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, NULLABLE } from "../support/samples.ts";

const test = anywhere.skipIf(process.platform === "win32");
const STACK = "goroutine 1 [running]:";

function crashWhen(isFatal: (method: string, payload: string) => boolean, how: "ends" | "panics" = "ends") {
  const request = SyncRpcChannel.prototype.requestBytesSync;
  // A question about a node names no file. It is about the one that was fetched last.
  let fetched = "";
  vi.spyOn(SyncRpcChannel.prototype, "requestBytesSync").mockImplementation(function (method, payload) {
    const text = Buffer.from(payload).toString();
    if (method === "getSourceFile" && text.includes("/src/")) fetched = text;
    if (isFatal(method, text.includes('"location"') ? fetched : text)) {
      if (how === "panics") throw new Error(`panic: index out of range\n${STACK}`);
      this.child.kill("SIGKILL");
    }
    return request.call(this, method, payload);
  });
  onTestFinished(() => void vi.restoreAllMocks());
}

async function fixed(folder: string, rule = "nested-copy") {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const status = await fixFiles([folder], { rule: [rule], write: true });
  const lines: string[] = logged.mock.calls.map(([line]) => line);
  return { status, lines, crashes: lines.filter((line) => line.startsWith("fp-lantern:")) };
}

const namesOnly = (culprit: string) => [
  expect.stringMatching(
    new RegExp(`^fp-lantern: The TypeScript compiler crashes on .*${culprit}, so FP Lantern skips it.+$`),
  ),
];

test.for([
  ["ends", "getTypeAtLocation"],
  ["panics", "getTypeAtLocation"],
  ["ends", "getSemanticDiagnostics"],
] as const)("if it %s at %s, the file is named and the others are fixed", async ([how, question]) => {
  const { folder, read } = project({ "src/a.ts": COPY, "src/bad.ts": COPY, "src/c.ts": COPY });
  crashWhen((method, payload) => method === question && payload.includes("bad.ts"), how);
  const { status, crashes } = await fixed(folder);
  expect([status, crashes]).toEqual([2, namesOnly("bad.ts")]);
  expect(["a", "bad", "c"].map((name) => read(`src/${name}.ts`).includes(LENS_UPDATE))).toEqual([true, false, true]);
  expect(fs.readFileSync(crashes[0].split(" ").at(-1), "utf8")).toMatch(how === "panics" ? STACK : /EOF|EPIPE/);
});

test("a function is not changed under a caller that the compiler crashes on", async () => {
  const { folder, read } = project({ "src/ports.ts": NULLABLE, "src/bad.ts": callerOf("./ports") });
  crashWhen((method, payload) => method === "getSemanticDiagnostics" && payload.includes("bad.ts"));
  const { status, crashes, lines } = await fixed(folder, "nullable-function");
  expect([status, crashes, read("src/ports.ts")]).toEqual([2, namesOnly("bad.ts"), NULLABLE]);
  expect(lines).toContainEqual(expect.stringMatching(/ports\.ts:1.*Declined: .*crashes on .*bad\.ts/));
});

test("a file that cannot even be parsed is found, and its project loads without it", async () => {
  const { folder, read } = project({ "src/a.ts": COPY, "src/bad.ts": COPY });
  const loadsIt = (method, payload) => /^(create|update)Snapshot/.test(method) && !payload.includes('bad.ts":""');
  crashWhen(
    (method, payload) =>
      (loadsIt(method, payload) && /"openProjects":\["/.test(payload)) ||
      (method === "createSourceFile" && payload.includes("bad.ts")),
  );
  const { status, crashes } = await fixed(folder);
  expect([status, crashes, read("src/a.ts")]).toEqual([2, namesOnly("bad.ts"), expect.stringContaining(LENS_UPDATE)]);
});

test("a project that cannot be loaded is named, and the other is fixed", async () => {
  const { folder, read } = project(
    { "bad/tsconfig.json": tsconfig(), "bad/src/a.ts": COPY, "good/tsconfig.json": tsconfig(), "good/src/a.ts": COPY },
    {},
  );
  crashWhen((_method, payload) => /"openProjects":\[[^\]]*bad\/tsconfig/.test(payload));
  const { status, crashes } = await fixed(folder);
  expect([status, crashes]).toEqual([2, namesOnly("bad/tsconfig.json")]);
  expect([read("bad/src/a.ts"), read("good/src/a.ts")]).toEqual([COPY, expect.stringContaining(LENS_UPDATE)]);
});

test("the editor names the file once, serves the others, and tries it again when it changes", () => {
  const { at } = project({ "src/a.ts": COPY, "src/bad.ts": COPY });
  const [error, sendNotification] = [vi.fn(), vi.fn()];
  const session = new Session({ console: { error }, sendNotification } as any);
  onTestFinished(() => session.workspace.close());
  vi.spyOn(session.documents, "get").mockImplementation((uri) => TextDocument.create(uri, "typescript", 1, COPY));
  const ask = (name: string) =>
    session.ask(pathToFileURL(at(name)).href, ({ file, checker }) => !!checker.getTypeAtLocation(file.statements[0]));
  crashWhen((method, payload) => method === "getTypeAtLocation" && payload.includes("bad.ts"), "panics");
  expect(["src/bad.ts", "src/a.ts", "src/bad.ts"].map(ask)).toEqual([undefined, true, undefined]);
  expect(sendNotification.mock.calls.map(([, { message }]) => message)).toEqual([expect.stringContaining("bad.ts")]);
  expect(error.mock.calls[0][0]).toContain(STACK);

  vi.mocked(SyncRpcChannel.prototype.requestBytesSync).mockRestore();
  session.workspace.setText(at("src/bad.ts"), `${COPY}\n`);
  expect(ask("src/bad.ts")).toBe(true);
});
