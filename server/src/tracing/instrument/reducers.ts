// Reducers are known by their shape, or by the declaration of the function that they are handed to.
import * as ts from "typescript/ast";
import { isAsync } from "../../analysis/lambdas.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { bare, collectOwn } from "../../analysis/syntax.ts";
import { unaliased } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";
import { HOOKS } from "../recorder/contract.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { nameOfFunction, shortText, siteAt } from "./sites.ts";

const PACKAGES = new Set([
  "redux",
  "@reduxjs/toolkit",
  "@reduxjs/toolkit/react",
  "react",
  "preact/hooks",
  "preact/compat",
  "@ngrx/store",
]);
const TAKES_REDUCER = new Set(["useReducer", "createStore", "legacy_createStore"]);
const MAKES_REDUCER = new Set(["combineReducers", "createReducer", "createSlice"]);
const WHOLE_MODULE = "*";
const DECLARED_THERE = /\/node_modules\/(redux|@reduxjs\/toolkit|(@types\/)?react|preact|@ngrx\/store)\//;

/** Whether the file imports one of those names from another module, which may pass it on or have its own. */
export function mayReexportReducers(text: string): boolean {
  const names = [...TAKES_REDUCER, ...MAKES_REDUCER].join("|");
  const imports = text.matchAll(new RegExp(`\\b(?:${names})\\b[\\w\\s,$]*\\}\\s*from\\s*["']([^"']+)`, "g"));
  return [...imports].some(([, specifier = ""]) => !PACKAGES.has(specifier));
}

/** Without types, only an import straight from a package says where a function is declared. */
export function reducerAdapter(
  editor: FileEditor,
  source: Source | undefined,
): { visit: Visitor; isReducer: (node: ts.Node) => boolean } {
  const { add, pass, file } = editor;
  const imports = importsOf(file, source);
  /** The name that the callee has in its package. */
  const exportOf = ({ expression }: ts.CallExpression): string => {
    const callee = bare(expression);
    if (ts.isIdentifier(callee)) return imports.get(callee.text) ?? "";
    const isMember = ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.expression);
    return isMember && imports.get(callee.expression.getText()) === WHOLE_MODULE ? callee.name.text : "";
  };
  const isCase = (fn: ts.Node): boolean =>
    !!ts.findAncestor(fn, (above) =>
      ts.isCallExpression(above)
        ? exportOf(above) === "createReducer"
        : /^(reducers|extraReducers)$/.test(keyOf(above)) && describesSlice(above.parent),
    );
  const actionIn = (node: ts.Node): string | undefined =>
    ts.isFunctionLikeDeclaration(node) && node.body ? actionOf(node, isCase) : undefined;

  const visit: Visitor = (node) => {
    if (ts.isFunctionLikeDeclaration(node) && node.body) {
      const action = actionIn(node);
      if (action !== undefined) watchBody(node, node.body, action, editor);
    } else if (ts.isCallExpression(node) && !ts.isOptionalChain(node)) {
      const [name, [first]] = [exportOf(node), node.arguments];
      const site = (): ReturnType<typeof siteAt> => ({
        ...siteAt(node),
        name: siteAt(node).owner ?? (name || "slice"),
      });
      if (MAKES_REDUCER.has(name) && name !== "createSlice") pass(node, "reducer", add(site()));
      // What `buildCreateSlice` gave may have any name, in any file. The recorder checks that its result is a slice.
      else if (name === "createSlice" || (first && describesSlice(first))) pass(node, "slice", add(site()));
      else if (TAKES_REDUCER.has(name) && first && !ts.isSpreadElement(first))
        pass(first, "reducer", add({ ...siteAt(first), name: ts.isIdentifier(first) ? shortText(first) : "reducer" }));
    }
  };
  return { visit, isReducer: (node) => actionIn(node) !== undefined };
}

/** What each name that the file imports from those packages is called there. */
function importsOf(file: ts.SourceFile, source: Source | undefined): Map<string, string> {
  const names = new Map<string, string>();
  for (const { moduleSpecifier, importClause } of file.statements.filter(ts.isImportDeclaration)) {
    if (!ts.isStringLiteral(moduleSpecifier) || !importClause) continue;
    const { name, namedBindings: bindings } = importClause;
    if (!PACKAGES.has(moduleSpecifier.text)) {
      for (const one of bindings && ts.isNamedImports(bindings) ? bindings.elements : []) {
        const { text } = one.propertyName ?? one.name;
        const isKnown = TAKES_REDUCER.has(text) || MAKES_REDUCER.has(text);
        if (isKnown && source && isDeclaredThere(one.name, source)) names.set(one.name.text, text);
      }
      continue;
    }
    if (name) names.set(name.text, WHOLE_MODULE);
    if (bindings && ts.isNamespaceImport(bindings)) names.set(bindings.name.text, WHOLE_MODULE);
    else for (const one of bindings?.elements ?? []) names.set(one.name.text, (one.propertyName ?? one.name).text);
  }
  return names;
}

function isDeclaredThere(name: ts.Identifier, { checker }: Source): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  return !!symbol && DECLARED_THERE.test(unaliased(symbol, checker).declarations[0]?.path ?? "");
}

function keyOf(node: ts.Node): string {
  const isMember =
    ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || ts.isMethodDeclaration(node);
  return isMember && ts.isIdentifier(node.name) ? node.name.text : "";
}

function describesSlice(node: ts.Node): boolean {
  const keys = ts.isObjectLiteralExpression(node) ? node.properties.map(keyOf) : [];
  return keys.includes("initialState") && keys.includes("reducers");
}

/** If the function is a reducer, an expression for its action. */
function actionOf(fn: ts.FunctionLikeDeclaration, isCase: (fn: ts.Node) => boolean): string | undefined {
  const [state, action] = fn.parameters;
  if (!state || !ts.isIdentifier(state.name) || isAsync(fn) || fn.asteriskToken || ts.isConstructorDeclaration(fn))
    return undefined;
  const takesState = /state$/i.test(state.name.text);
  if (takesState && isCase(fn)) return "undefined";
  if (!action || !(takesState || state.initializer || /reduce/i.test(nameOfFunction(fn)?.getText() ?? "")))
    return undefined;
  if (ts.isIdentifier(action.name)) return action.name.text === "action" ? "action" : undefined;
  const names = boundNames(action.name).map(({ text }) => text);
  return ts.isObjectBindingPattern(action.name) && names.includes("type") ? `{ ${names.join(", ")} }` : undefined;
}

function watchBody(
  fn: ts.FunctionLikeDeclaration,
  body: ts.Node,
  action: string,
  { draft, add, pass }: FileEditor,
): void {
  const name = nameOfFunction(fn);
  const site = add({ ...siteAt(name ?? fn), name: name?.getText() ?? "reducer" });
  const opening = `${HOOKS}.reducing(${site}, [${fn.parameters[0]?.name.getText()}, ${action}]); try {`;
  const closing = `} catch (error) { throw ${HOOKS}.reducerThrew(${site}, error); } finally { ${HOOKS}.reducerEnded(${site}, 0); }`;
  if (!ts.isBlock(body)) {
    pass(body, "reduced", add(siteAt(body)));
    return draft.wrap(body, `{ ${opening} return `, `; ${closing} }`);
  }
  for (const { expression } of collectOwn(body, ts.isReturnStatement))
    if (expression) pass(expression, "reduced", add(siteAt(expression)));
  // The body keeps its own braces, as a block inside the `try`.
  draft.wrap(body, `{ ${opening}`, `${closing} }`);
}
