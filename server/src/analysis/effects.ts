import * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { bundled } from "../libraries/bundled.ts";
import { libraryOf } from "../libraries/index.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { packageOf } from "./library-types.ts";
import { isFamiliarReader, isPureBuiltIn } from "./pure-built-ins.ts";
import {
  bare,
  calleeName,
  collectOwn,
  hasModifier,
  isConst,
  isFunctionValue,
  walk,
  within,
  writeTarget,
} from "./syntax.ts";
import { declarationOf, isBuiltIn, isError, isUnchecked, membersOf } from "./type-facts.ts";
import { fixedValueOf, isFixedVariable } from "./variables.ts";

/** Any change to the workspace gives a new source, and so new answers. */
const known = new WeakMap<Source, Map<ts.Node, boolean>>();

/**
 * Whether running the node may do more than give a value or throw. Calls are followed into their bodies, and whatever
 * cannot be seen counts as an effect. Reading a property is taken to have none.
 */
export function hasEffect(node: ts.Node, source: Source): boolean {
  const answers = known.get(source) ?? new Map<ts.Node, boolean>();
  const answer = answers.get(node) ?? new EffectSearch(source).inCode(node, undefined);
  known.set(source, answers.set(node, answer));
  return answer;
}

/** The same for a call of the function that the expression gives. */
export function hasEffectWhenCalled(fn: ts.Expression, source: Source): boolean {
  return new EffectSearch(source).inCallback(fn, undefined);
}

/** Whether something with an effect may run after `from` has ended and before `to` is reached. */
export function hasEffectBetween(from: ts.Node, to: ts.Node, source: Source): boolean {
  const scope = ts.findAncestor(to, (node) => within(from, node)) ?? source.file;
  let found = false;
  walk(scope, (node) => {
    if (found || node.end <= from.end || node.pos >= to.pos + 1 || node === to) return "skip";
    const encloses = within(to, node);
    if (node.pos < from.end) return undefined;
    // A closure runs at any later time, and a loop's tail runs before its next turn.
    if (encloses && ts.isFunctionLikeDeclaration(node)) found = true;
    else if (!encloses || ts.isIterationStatement(node, false)) found = hasEffect(node, source);
    return encloses ? undefined : "skip";
  });
  return found;
}

const MAX_FUNCTIONS_FOLLOWED = 100;
const MAX_ALIASES = 10;

class EffectSearch {
  private readonly source: Source;
  private readonly followed = { called: new Set<ts.Node>(), "passed on": new Set<ts.Node>() };

  constructor(source: Source) {
    this.source = source;
  }

  /** `owner` is the function being followed: changes to its own variables end with it. */
  inCode(root: ts.Node, owner: ts.Node | undefined): boolean {
    let found = false;
    walk(root, (node) => {
      if (found || ts.isFunctionLikeDeclaration(node) || ts.isPartOfTypeNode(node)) return "skip";
      const target = writeTarget(node);
      if (target) found = !this.isPrivateTo(owner, target);
      else if (ts.isCallOrNewExpression(node)) found = this.inCall(node, owner);
      else {
        found =
          ts.isAwaitExpression(node) ||
          ts.isYieldExpression(node) ||
          ts.isTaggedTemplateExpression(node) ||
          (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
      }
      return undefined;
    });
    return found;
  }

  private isPrivateTo(owner: ts.Node | undefined, target: ts.Expression): boolean {
    if (!owner) return false;
    const node = bare(target);
    if (ts.isAccessExpression(node)) return this.isMadeIn(owner, node.expression) && !this.mayRunSetter(node);
    const declaration = ts.isIdentifier(node) ? declarationOf(node, this.source) : undefined;
    return declaration !== undefined && within(declaration, owner);
  }

  private mayRunSetter(target: ts.AccessExpression): boolean {
    const name = ts.isPropertyAccessExpression(target) ? target.name.text : undefined;
    const type = this.source.checker.getTypeAtLocation(target.expression);
    const members = name === undefined ? type.getProperties() : [type.getProperty(name)];
    return members.some((member) => member && member.flags & SymbolFlags.SetAccessor);
  }

  /** Whether the object was created by this very call of `owner`. */
  private isMadeIn(owner: ts.Node, object: ts.Expression): boolean {
    const node = bare(object);
    if (ts.isThisExpression(node))
      return ts.isConstructorDeclaration(owner) && ts.findAncestor(node, bindsThis) === owner;
    const declaration = ts.isIdentifier(node) ? declarationOf(node, this.source) : undefined;
    const first = declaration && within(declaration, owner) ? fixedValueOf(declaration, this.source) : undefined;
    const value = first && bare(first);
    if (!value || !ts.isNewExpression(value))
      return !!value && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value));
    // A constructor may return an object that it shares.
    const maker = this.source.checker.getResolvedSignature(value).declaration?.resolve(this.source.project);
    return !maker || collectOwn(bodyOf(maker) ?? value, ts.isReturnStatement).every((one) => !one.expression);
  }

  private inCall(call: ts.CallExpression | ts.NewExpression, owner: ts.Node | undefined): boolean {
    const { checker, project } = this.source;
    if (call.arguments?.some((argument) => this.inCallback(argument, owner))) return true;
    if (ts.isNewExpression(call) && isError(call, this.source)) return false;
    const callee = bare(call.expression);
    if (this.isParameterOf(owner, callee)) return false;
    const member = calleeName(call) ?? "";
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const declaration = checker.getResolvedSignature(call).declaration?.resolve(project);
    if (!declaration)
      return !(receiver && isFamiliarReader(member) && isUnchecked(checker.getTypeAtLocation(receiver)));
    if (isPureInLibrary(declaration) && this.isGivenToCallback(callee)) return false;
    if (!isQuestion(declaration) && this.mayHoldAnother(callee)) return true;
    if (!isBuiltIn(declaration, this.source)) return this.inFunction(declaration, owner, "called");
    if (receiver && owner && this.isMadeIn(owner, receiver) && /^(push|add|set|sort)$/.test(member)) return false;
    const type = builtInOwner(declaration);
    const [first] = call.arguments ?? [];
    if (type === "ObjectConstructor" && member === "assign" && first)
      return !ts.isObjectLiteralExpression(first) && !ts.isArrayLiteralExpression(first);
    if (type === "RegExp" && receiver) return this.remembersPosition(receiver);
    if (type === "CallableFunction" && receiver) return this.inCallback(receiver, owner);
    return !isPureBuiltIn(type, member);
  }

  /** A function passed as an argument is taken to be called. */
  inCallback(argument: ts.Expression, owner: ts.Node | undefined): boolean {
    const node = bare(argument);
    if (isFunctionValue(node)) return this.inFunction(node, owner, "passed on");
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].some((one) => this.inCallback(one, owner));
    if (ts.isLiteralExpression(node) || this.isParameterOf(owner, node)) return false;
    return membersOf(this.source.checker.getTypeAtLocation(node))
      .flatMap((type) => type.getCallSignatures())
      .some((signature) => {
        const declaration = signature.declaration?.resolve(this.source.project);
        if (!declaration || (!isQuestion(declaration) && this.mayHoldAnother(node))) return true;
        if (!isBuiltIn(declaration, this.source)) return this.inFunction(declaration, owner, "passed on");
        return !isPureBuiltIn(builtInOwner(declaration), node.getText().split(".").at(-1) ?? "");
      });
  }

  /** A variable has the type of its first value. That says nothing of what a later or another function does. */
  private mayHoldAnother(reference: ts.Expression, depth = 0): boolean {
    const node = bare(reference);
    if (ts.isConditionalExpression(node) || ts.isBinaryExpression(node) || ts.isElementAccessExpression(node))
      return true;
    const declaration = ts.isIdentifier(node) ? declarationOf(node, this.source) : undefined;
    if (!declaration || !ts.isVariableOrParameterDeclaration(declaration) || isBuiltIn(declaration, this.source))
      return false;
    const value = fixedValueOf(declaration, this.source);
    if (value) return depth > MAX_ALIASES || this.mayHoldAnother(value, depth + 1);
    // `declare const` has no value to see.
    return !isConst(declaration) || ts.isForOfStatement(declaration.parent.parent);
  }

  /** The `fail` of `accumulate((fail) => …)`, whose type only the function that is called can have given it. */
  private isGivenToCallback(node: ts.Node): boolean {
    const declaration = ts.isIdentifier(node) ? declarationOf(node, this.source) : undefined;
    return (
      !!declaration &&
      ts.isParameterDeclaration(declaration) &&
      !declaration.type &&
      ts.isCallExpression(declaration.parent.parent) &&
      isFixedVariable(declaration, this.source)
    );
  }

  /** A call of `owner` has had its function arguments checked already. What `forEach` gives its callback has not. */
  private isParameterOf(owner: ts.Node | undefined, node: ts.Node): boolean {
    const declaration = owner && ts.isIdentifier(node) ? declarationOf(node, this.source) : undefined;
    return (
      !!declaration &&
      ts.isParameterDeclaration(declaration) &&
      declaration.parent === owner &&
      !declaration.initializer &&
      !this.followed["passed on"].has(owner) &&
      isFixedVariable(declaration, this.source)
    );
  }

  private inFunction(declaration: ts.Node, owner: ts.Node | undefined, how: "called" | "passed on"): boolean {
    if (this.followed[how].has(declaration)) return false;
    if (this.followed[how].add(declaration).size > MAX_FUNCTIONS_FOLLOWED) return true;
    if (isPureInLibrary(declaration)) return false;
    if (!ts.isFunctionLikeDeclaration(declaration) || !declaration.body) {
      return !isQuestion(declaration);
    }
    const scope = owner && within(declaration, owner) ? owner : declaration;
    const fields = ts.isConstructorDeclaration(declaration) ? instanceFieldsOf(declaration.parent) : [];
    return [...declaration.parameters, ...fields, declaration.body].some((part) => this.inCode(part, scope));
  }

  /** A global or sticky pattern changes its `lastIndex` each time it is used. */
  private remembersPosition(pattern: ts.Expression): boolean {
    const node = bare(pattern);
    if (ts.isRegularExpressionLiteral(node) || ts.isNewExpression(node)) return false;
    const value = fixedValueOf(declarationOf(node, this.source), this.source);
    return !(value && ts.isRegularExpressionLiteral(value) && !/[gy][a-z]*$/.test(value.text.split("/").at(-1) ?? ""));
  }
}

function bindsThis(node: ts.Node): boolean {
  return ts.isFunctionLikeDeclaration(node) && !ts.isArrowFunction(node);
}

function bodyOf(declaration: ts.Node): ts.Node | undefined {
  return ts.isFunctionLikeDeclaration(declaration) ? declaration.body : undefined;
}

/** What a constructor computes before its body. */
function instanceFieldsOf(owner: ts.Node): ts.Expression[] {
  return (ts.isClassLikeDeclaration(owner) ? owner.members : [])
    .filter((member) => !hasModifier(member, ts.SyntaxKind.StaticKeyword))
    .flatMap((member) => (ts.isPropertyDeclaration(member) && member.initializer) || []);
}

function builtInOwner(declaration: ts.Node): string | undefined {
  const owner = ts.findAncestor(
    declaration,
    (node) => ts.isInterfaceDeclaration(node) || ts.isVariableDeclaration(node),
  );
  return owner && "name" in owner ? (owner.name as ts.Node).getText() : undefined;
}

/** These only call what they are given. Running a program, or forcing a lazy value, calls code built elsewhere. */
function isPureInLibrary(declaration: ts.Node): boolean {
  const { text, fileName } = declaration.getSourceFile();
  const home = isRuntimeText(text)
    ? { library: bundled.id, module: /([\w-]+)(\.d)?\.ts$/.exec(fileName)?.[1] ?? "" }
    : packageOf(fileName);
  if (!home) return false;
  const { pureModules, pureNames = [] } = libraryOf(home);
  const owner = ts.findAncestor(declaration, (node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node));
  return pureModules.includes(home.module) || pureNames.includes(owner?.name?.text ?? "");
}

/** With no body to read, only a type guard, an `assert(condition)` or an `isValid(…): boolean` is taken to change nothing. */
function isQuestion(declaration: ts.Node): boolean {
  const result = ts.isSignatureDeclaration(declaration) ? declaration.type : undefined;
  if (result && ts.isTypePredicateNode(result)) return !result.assertsModifier || !result.type;
  return (
    ts.isFunctionDeclaration(declaration) &&
    /^is[A-Z]/.test(declaration.name?.text ?? "") &&
    result?.getText() === "boolean"
  );
}
