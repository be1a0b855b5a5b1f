const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");

exports.activate = () => {
  const report = path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, "api-suite.txt");
  require("./suite.cjs")
    .run()
    .then(
      (passed) => fs.writeFileSync(report, `${passed} passed`),
      (error) => fs.writeFileSync(report, String(error.stack)),
    );
};
