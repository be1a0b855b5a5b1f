import * as ts from "typescript/ast";
import { headerOf, type NamedFunction } from "../../analysis/named-functions.ts";
import { isReassigned, spanOf } from "../../analysis/syntax.ts";
import { declarationOf } from "../../analysis/type-facts.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { keyOf, type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import type { Source } from "../../project/workspace.ts";
import { decline, type Proposal, type Refactoring, type Site } from "../rule.ts";
import { assertCallersCanRun, programText, type Conversion } from "./callers.ts";
import { blockProgram, leafProgram, proposalFor } from "./functions.ts";
import { argumentFor, freeFunctions, groupAround, isRequired, ownCalls, type Member } from "./group.ts";
import { readsOf } from "./pairs.ts";

export const contextToReader: Refactoring = {
  kind: "refactoring",
  id: "context-to-reader",
  finds: "A context parameter that is passed from function to function",
  title: "Convert to Reader",
  level: "action",
  docs: {
    why: "A Reader supplies the context once, so the functions in between need not pass it on.",
    hoverExample: ["priceTag(shop, net);", "priceTag(net).run(shop);"],
    leaveItIf: "only one or two functions pass the context on",
    manual: `
Offered on a synchronous function that hands a parameter of a named type to another in the file, or is handed one. With
several such parameters, put the cursor on the one that you mean. Every function of the file that is linked to it in
that way becomes a Reader, unless [its signature cannot change](fixes.md#when-a-signature-cannot-change). Other callers,
in every file, \`run\` the Reader with what they passed, and each such run can be [traced](tracing.md).`,
    example: `
interface Shop {
  currency: string;
  taxRate: number;
}

function withTax(shop: Shop, net: number): number {
  return net * (1 + shop.taxRate);
}

function priceTag(shop: Shop, net: number): string {
  return \`\${withTax(shop, net).toFixed(2)} \${shop.currency}\`;
}

export const tag = priceTag({ currency: "EUR", taxRate: 0.2 }, 10);`,
  },
  find(file) {
    const functions = freeFunctions(file).map((target) => ({ target, readings: readingsOf(target) }));
    const byName = new Map(functions.map(({ target, readings }) => [target.name.text, readings]));
    const linked = new Set<Member>();
    for (const { target, readings } of functions)
      for (const call of readings.length > 0 ? ownCalls(target) : [])
        for (const callee of byName.get(call.expression.getText()) ?? []) {
          const caller = readings.find((one) => one.side === callee.side && passes(one, call, callee));
          if (caller && callee.target !== target) linked.add(caller).add(callee);
        }
    return functions.flatMap(({ readings }) => {
      const own = readings.filter((one) => linked.has(one));
      const likeliest = own.find(({ parameter }) => CONTEXT.test(parameter?.getText() ?? "")) ?? own[0];
      const others = own.filter((one) => one !== likeliest);
      return likeliest ? [siteOf(likeliest, true), ...others.map((one) => siteOf(one, false))] : [];
    });
  },
};

const CONTEXT = /ctx|context|env|config|deps|dependencies|services|settings|options/i;

function siteOf(member: Member, isLikeliest: boolean): Site {
  const { target, parameter, side } = member;
  return {
    anchor: spanOf(isLikeliest || !parameter ? target.name : parameter),
    extent: isLikeliest || !parameter ? headerOf(target) : spanOf(parameter),
    message: `${target.name.text} can get its ${side} from a Reader.`,
    title: `Convert to a Reader of ${side.replace(/\s+/g, " ")}`,
    plan: (source) => () => propose(member, source),
  };
}

function readingsOf(target: NamedFunction): Member[] {
  return target.fn.parameters.flatMap((parameter) => {
    const { type } = parameter;
    const isNamed =
      type && (ts.isTypeReferenceNode(type) || ts.isTypeLiteralNode(type) || CONTEXT.test(parameter.name.getText()));
    return isNamed && isRequired(parameter)
      ? [{ target, parameter, side: type.getText(), value: target.fn.type?.getText() }]
      : [];
  });
}

function passes({ parameter }: Member, call: ts.CallExpression, callee: Member): boolean {
  const argument = argumentFor(callee, call);
  return !!argument && ts.isIdentifier(argument) && argument.text === parameter?.name.getText();
}

function propose(start: Member, source: Source): Proposal {
  const group = groupAround(
    start,
    {
      readingsOf,
      joins: passes,
      check(member, calls) {
        const name = member.parameter?.name.getText() ?? "";
        if (isReassigned(name, member.target.body)) decline(`It gives ${name} a new value.`);
        assertCallersCanRun(member, calls);
      },
    },
    source,
  );
  if (group.members.size < 2) decline("None of the functions that share its parameter can change with it.");
  return proposalFor("Reader", group, source, programOf);
}

function programOf(member: Member, conversion: Conversion): Text {
  const { group, rewrites, steps, syntax, source } = conversion;
  const { target, parameter, side } = member;
  const passed = ownCalls(target).flatMap((call) => {
    const callee = group.calleeOf(call);
    const argument = callee && passes(member, call, callee) ? argumentFor(callee, call) : undefined;
    if (!callee || !argument || declarationOf(argument, source)?.pos !== parameter?.pos) return [];
    const program = programText(conversion, callee, call);
    steps.add(keyOf(call));
    rewrites.set(call, (indent) => inPlaceOf(call, `yield* ${program(indent)}`, false));
    return [argument];
  });
  if (passed.length === 0 || !parameter || !ts.isIdentifier(parameter.name)) return leafProgram(member, conversion);
  const { name } = parameter;
  const isRead = readsOf(name, target.body, source).length > passed.length;
  const { semicolon } = styleOf(source.file);
  return blockProgram(
    member,
    conversion,
    () => (isRead ? `const ${name.text} = yield* ${syntax.read(side)}` : undefined),
    (result) => [(indent) => `return ${rewrites.text(result, indent)}${semicolon}`],
  );
}
