// One suite for both hosts. It expects a copy of test/editor/workspace to be open.
const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");
const vscode = require("vscode");

const { executeCommand } = vscode.commands;
const uriOf = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "src", name);
const show = async (name) => (await vscode.window.showTextDocument(uriOf(name))).document;
const at = (document, text) => document.positionAt(document.getText().indexOf(text));

async function eventually(what, look) {
  for (let tries = 0; tries < 150; tries++) {
    const found = await look();
    if (found) return found;
    await sleep(200);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

async function applyFix(document, text, title) {
  const range = new vscode.Range(at(document, text), at(document, text));
  const action = await eventually(title, async () => {
    const actions = await executeCommand("vscode.executeCodeActionProvider", document.uri, range, undefined, 20);
    return actions.find((one) => one.title.split(" (bundled runtime")[0] === title && one.edit);
  });
  assert.ok(await vscode.workspace.applyEdit(action.edit));
}

const steps = {
  async "a nested copy gets a hint"() {
    const { uri } = await show("main.ts");
    const hint = await eventually("a hint", () =>
      vscode.languages.getDiagnostics(uri).find(({ source }) => source === "FP Lantern"),
    );
    assert.deepEqual([hint.code.value, hint.severity], ["nested-copy", vscode.DiagnosticSeverity.Hint]);
  },
  async "a fix works on unsaved text, and reaches a caller through baseUrl"() {
    const main = await show("main.ts");
    await vscode.window.activeTextEditor.edit((edit) =>
      edit.insert(new vscode.Position(1, 0), 'export const ftp = portOf("ftp");\n'),
    );
    const ports = await show("ports.ts");
    await applyFix(ports, "portOf", "Lift into Option");
    assert.match(ports.getText(), /portOf\(name: string\): Option<number>/);
    assert.match(main.getText(), /portOf\("ftp"\)\.toUndefined\(\)[^]*portOf\("web"\)\.getOrElse\(\(\) => 8080\)/);
  },
  async "a hover explains the new Option"() {
    const ports = await show("ports.ts");
    await eventually("a hover", async () => {
      const hovers = await executeCommand("vscode.executeHoverProvider", ports.uri, at(ports, "portOf"));
      return hovers
        .flatMap(({ contents }) => contents)
        .some(({ value }) => value.includes("Gives `number`, or nothing"));
    });
  },
  async "a command adds the rest of the runtime, and a run then has a Trace lens that opens the panel"() {
    const main = await show("main.ts");
    await executeCommand("fpLantern.updateRuntime");
    await vscode.workspace.saveAll();
    await show("main.ts");
    await vscode.window.activeTextEditor.edit((edit) =>
      edit.insert(new vscode.Position(1, 0), 'import { State } from "./fp";\nState.put(1).run(0);\n'),
    );
    const { command } = await eventually(
      "a lens",
      async () => (await executeCommand("vscode.executeCodeLensProvider", main.uri))[0],
    );
    assert.equal(command.title, "Trace");
    await executeCommand(command.command, ...command.arguments);
    await eventually("the panel", () =>
      vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).some(({ label }) => label === "Trace: main.ts"),
    );
  },
  async "fixes work after a restart"() {
    await executeCommand("fpLantern.restart");
    const main = await show("main.ts");
    await applyFix(main, "...defaults,", "Convert to lens update");
    assert.match(main.getText(), /Lens\.focus\(defaults\)\s*\.at\("server", "port"\)/);
  },
};

exports.run = async () => {
  for (const [name, step] of Object.entries(steps)) {
    await step().catch((error) => Promise.reject(new Error(`${name}: ${error.stack}`)));
  }
  return Object.keys(steps).length;
};
