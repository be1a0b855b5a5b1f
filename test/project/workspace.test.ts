import fs from "node:fs";
import * as fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Workspace } from "../../server/src/project/workspace.ts";
import { project, writeFiles } from "../support/project.ts";

const NAMES = ["src/fp/a.ts", "src/fp/b.ts"];

test("whatever order an editor's events come in, the compiler sees the text that the user sees", () => {
  const { folder, at } = project({ "src/main.ts": "export {};" });
  const events = fc.constantFrom("type", "empty", "close", "write", "delete", "announce", "ask", "ask", "ask another");
  const orders = fc.array(fc.tuple(events, fc.constantFrom(...NAMES)), { minLength: 3, maxLength: 40, size: "max" });
  fc.assert(
    fc.property(orders, (order) => {
      fs.rmSync(at("src/fp"), { recursive: true, force: true });
      const workspace = new Workspace([folder]);
      const seen = (file: string) => workspace.use(() => workspace.source(file).file.text);
      // A watcher reports changes on disk some time after they happen.
      const unannounced = [];
      try {
        for (const [index, [event, name]] of order.entries()) {
          const file = at(name);
          const existed = fs.existsSync(file);
          if (event === "type" || event === "empty")
            workspace.setText(file, event === "type" ? `// typed ${index}` : "");
          if (event === "close") workspace.forgetText(file);
          if (event === "write") {
            writeFiles(folder, { [name]: `// saved ${index}` });
            unannounced.push([file, existed ? "changed" : "created"]);
          }
          if (event === "delete" && existed) {
            fs.rmSync(file);
            unannounced.push([file, "deleted"]);
          }
          if (event === "announce")
            for (const [changed, how] of unannounced.splice(0)) workspace.changedOnDisk(changed, how);
          if (event === "ask another") expect(seen(at("src/main.ts"))).toBe("export {};");
          const expected = unannounced.length > 0 ? workspace.unsavedText(file) : workspace.text(file);
          if (event === "ask" && expected !== undefined) expect(seen(file)).toBe(expected);
        }
      } finally {
        workspace.close();
      }
    }),
    { seed: Number(process.env.FP_LANTERN_SEED ?? 1), numRuns: 150 },
  );
});

test("a file that is made and opened before any watcher reports it joins its project", () => {
  const { folder, at } = project({ "src/main.ts": "export {};" });
  const workspace = new Workspace([folder]);
  onTestFinished(() => workspace.close());
  workspace.use(() => workspace.source(at("src/main.ts")));
  writeFiles(folder, { "src/fp/a.ts": "" });
  workspace.setText(at("src/main.ts"), 'import "./fp/a";');
  workspace.setText(at("src/fp/a.ts"), "export {};");
  expect(workspace.use(() => workspace.source(at("src/fp/a.ts")).project.program.getRootFileNames())).toContain(
    at("src/fp/a.ts"),
  );
});

test("a file outside the tsconfig still loads after the last import of it is removed", () => {
  const { folder, at } = project({ "src/main.ts": 'import "../loose";', "loose.ts": "export {};" });
  const workspace = new Workspace([folder]);
  onTestFinished(() => workspace.close());
  const seen = (name: string) => workspace.use(() => workspace.source(at(name)).file.text);
  for (const name of ["src/main.ts", "loose.ts"]) seen(name);
  workspace.setText(at("src/main.ts"), "export {};");
  expect(seen("loose.ts")).toBe("export {};");
});

test("the trees of closed files are let go, and types still lead to their declarations", () => {
  const { folder, at } = project({
    "src/main.ts": 'import { one } from "./one";\nexport const two = one;',
    "src/one.ts": "export const one = { n: 1 };",
    "src/other.ts": "export {};",
  });
  const workspace = new Workspace([folder]);
  onTestFinished(() => workspace.close());
  const trees = new Set();
  for (let visit = 0; visit < 25; visit++) {
    workspace.setText(at("src/other.ts"), `export {}; // ${visit}`);
    workspace.use(() => {
      const { file, checker, project: own } = workspace.source(at("src/main.ts"));
      const type = checker.getTypeAtLocation(file.statements[1].declarationList.declarations[0].name);
      const declaration = type.getProperty("n").declarations[0].resolve(own);
      expect(declaration.getText()).toBe("n: 1");
      trees.add(declaration.getSourceFile());
    });
    workspace.forgetText(at("src/other.ts"));
  }
  expect(trees.size).toBe(3);
});
