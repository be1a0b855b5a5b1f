import type { Node } from "typescript/ast";
import type { Checker, Project } from "typescript/sync";

const ABOUT_A_NODE = ["getTypeAtLocation", "getSymbolAtLocation", "getResolvedSignature"] as const;
const checkers = new WeakMap<Project, Checker>();

/** The project's checker, which now answers a question about a node only once. Each one is a round trip to the compiler. */
export function checkerOf(project: Project): Checker {
  const known = checkers.get(project);
  if (known) return known;
  const { checker } = project;
  const remembering = Object.create(checker) as Checker;
  for (const name of ABOUT_A_NODE) {
    const answers = new WeakMap<object, unknown>();
    const value = (node: Node): unknown => {
      if (!answers.has(node)) answers.set(node, checker[name](node));
      return answers.get(node);
    };
    Object.defineProperty(remembering, name, { value });
  }
  checkers.set(project, remembering);
  return remembering;
}
