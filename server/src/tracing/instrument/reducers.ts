// Reducers are known by their shape, or by what they are handed to. They need no types.
import * as ts from "typescript/ast";
import { isAsync } from "../../analysis/lambdas.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { calleeName, collectOwn } from "../../analysis/syntax.ts";
import { HOOKS } from "../recorder/contract.ts";
import type { Pen, Visitor } from "./adapter.ts";
import { nameOfFunction, shortText, siteAt } from "./sites.ts";

export const REDUCER_SIGNS = /,\s*action\b|,\s*\{\s*type\b|[rR]educer|create(Slice|Store)/;

const TAKES_REDUCER = /^(useReducer|createStore|legacy_createStore)$/;
const MAKES_REDUCER = /^(combineReducers|createReducer|createSlice)$/;

export function reducerVisitor(pen: Pen): Visitor {
  const { add, pass } = pen;
  return (node) => {
    if (ts.isFunctionLikeDeclaration(node) && node.body) {
      const action = actionOf(node);
      if (action !== undefined) watchBody(node, node.body, action, pen);
    } else if (ts.isCallExpression(node) && !ts.isOptionalChain(node)) {
      const [name = "", [first]] = [calleeName(node), node.arguments];
      if (MAKES_REDUCER.test(name)) {
        const site = siteAt(node);
        pass(node, "reducer", add({ ...site, name: site.owner ?? name }));
      } else if (TAKES_REDUCER.test(name) && first && !ts.isSpreadElement(first))
        pass(first, "reducer", add({ ...siteAt(first), name: ts.isIdentifier(first) ? shortText(first) : "reducer" }));
    }
  };
}

/** If the function is a reducer, an expression for its action. */
function actionOf(fn: ts.FunctionLikeDeclaration): string | undefined {
  const [state, action] = fn.parameters;
  if (!state || !ts.isIdentifier(state.name) || isAsync(fn) || fn.asteriskToken || ts.isConstructorDeclaration(fn))
    return undefined;
  const isInToolkit = ts.findAncestor(
    fn,
    (above) => ts.isCallExpression(above) && /^create(Slice|Reducer)$/.test(calleeName(above) ?? ""),
  );
  const takesState = /state$/i.test(state.name.text);
  if (isInToolkit && takesState) return "undefined";
  if (!action || !(takesState || state.initializer || /reduce/i.test(nameOfFunction(fn)?.getText() ?? "")))
    return undefined;
  if (ts.isIdentifier(action.name)) return action.name.text === "action" ? "action" : undefined;
  const names = boundNames(action.name).map(({ text }) => text);
  return ts.isObjectBindingPattern(action.name) && names.includes("type") ? `{ ${names.join(", ")} }` : undefined;
}

function watchBody(fn: ts.FunctionLikeDeclaration, body: ts.Node, action: string, { draft, add, pass }: Pen): void {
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
