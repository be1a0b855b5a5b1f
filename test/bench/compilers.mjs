// The baseline or the floor, in a process of its own. Each message is texts to lay over the disk, and a file to check.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const [kind, folder, home] = process.argv.slice(2);

/** TypeScript 6's language service, which is what a tsserver plugin runs on. */
function baseline() {
  const ts = createRequire(path.join(home, "package.json"))("typescript");
  const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, "tsconfig.json"), {}, ts.sys);
  const texts = new Map();
  const versions = new Map();
  let version = 0;
  const read = (file) => texts.get(file) ?? ts.sys.readFile(file);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    readFile: read,
    fileExists: (file) => texts.has(file) || ts.sys.fileExists(file),
    directoryExists: (name) =>
      ts.sys.directoryExists(name) || [...texts.keys()].some((file) => path.dirname(file) === name),
    getProjectVersion: () => String(version),
    getScriptFileNames: () => config.fileNames,
    getScriptVersion: (file) => String(versions.get(file) ?? 0),
    getScriptSnapshot: (file) => (read(file) === undefined ? undefined : ts.ScriptSnapshot.fromString(read(file))),
    getCompilationSettings: () => config.options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return (changes, file) => {
    for (const [name, text] of changes) {
      texts.set(name, text);
      versions.set(name, ++version);
    }
    return service.getSyntacticDiagnostics(file).length + service.getSemanticDiagnostics(file).length;
  };
}

/** The bare TypeScript 7 calls that a trial edit needs. */
async function floor() {
  const { API } = await import("typescript/sync");
  const { createFileSystemLayer } = await import("typescript/fs");
  const api = new API({ cwd: folder });
  let snapshot;
  return (changes, file, isTrial) => {
    const update = { fileSystem: createFileSystemLayer(changes), ensurePrograms: true };
    const next = snapshot ? snapshot.update(update) : api.createSnapshot({ ...update, openFiles: [file] });
    const { program } = next.getDefaultProjectForFile(file);
    const count = program.getSyntacticDiagnostics(file).length + program.getSemanticDiagnostics(file).length;
    (isTrial ? next : snapshot)?.dispose();
    if (!isTrial) snapshot = next;
    return count;
  };
}

const check = await { baseline, floor }[kind]();
process.on("message", ({ changes, file, isTrial }) => {
  const start = performance.now();
  if (!fs.existsSync(file)) throw new Error(`${file} is missing.`);
  const errors = check(changes, file, isTrial);
  process.send({ time: performance.now() - start, errors });
});
