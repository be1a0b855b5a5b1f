import { describe, expect, test } from "vitest";
import { declined, rewritten } from "../../support/fixing.ts";
import { tsconfig } from "../../support/project.ts";

const SHOP = `
  export interface Shop {
    owner: { name: string; home?: { city?: string } };
    stock: Record<string, { count: number }>;
    queue: { id: number; paid: boolean }[];
    open: boolean;
  }
  export const shop: Shop = { owner: { name: "Io" }, stock: { tea: { count: 1 } }, queue: [{ id: 1, paid: false }], open: false };`;
const inShop = (main: string, imports = "") => ({
  "tsconfig.json": tsconfig({ noUnusedLocals: true }),
  "src/shop.ts": SHOP,
  "src/main.ts": `\n      ${imports}import { shop, type Shop } from "./shop";\n${main}`,
});
const withLens = (main: string) => inShop(main, 'import { Lens } from "@fp-lantern/runtime";\n      ');

describe("extract-lens", () => {
  test.for(
    Object.entries({
      "copies and updates of one path, above code that calls them early": withLens(`
      const early = shout(shop);
      function rename(s: Shop, name: string): Shop {
        return { ...s, owner: { ...s.owner, name } };
      }
      function shout(s: Shop): Shop {
        return Lens.focus(s).at("owner", "name").modify((name) => name.toUpperCase());
      }
      export const probe = () => [early, rename(shop, "Al")];`),
      "a computed key, and the same path in another type": inShop(`
      const clear = (s: Shop, item: string): Shop => ({ ...s, stock: { ...s.stock, [item]: { ...s.stock[item], count: 0 } } });
      const fill = (s: Shop, what: string): Shop => ({ ...s, stock: { ...s.stock, [what]: { ...s.stock[what], count: 9 } } });
      type Depot = Pick<Shop, "stock">;
      const ship = (d: Depot, item: string): Depot => ({ ...d, stock: { ...d.stock, [item]: { ...d.stock[item], count: 2 } } });
      export const probe = () => [clear(shop, "tea"), fill(shop, "new"), ship(shop, "tea")];`),
      "a lens that the file has already, and a merge": withLens(`
      const boss = Lens.of<Shop>().at("owner");
      const move = (s: Shop): Shop => ({ ...s, owner: { ...s.owner, name: "Al", home: {} } });
      export const probe = () => [boss.get(move(shop))];`),
    }),
  )("%s", async ([, input]) => {
    expect((await rewritten("extract-lens", input)).text).toMatchSnapshot();
  });

  test.for([
    ["(s: Shop): Shop => ({ ...s, open: true, owner: { ...s.owner, name: '' } })", "several places"],
    ["(s: Shop, ask: () => string): Shop => ({ ...s, owner: { ...s.owner, name: ask() } })", "side effect"],
    ["(s: Shop): Shop => ({ ...s, /* why */ owner: { ...s.owner, name: '' } })", "comment"],
    ["(s: Shop): Shop => ({ ...s, queue: s.queue.map((c) => (c.id ? { ...c, paid: true } : c)) })", "list of keys"],
  ])("declines %s", ([source, reason]) => {
    expect(declined("extract-lens", inShop(`      export const f = ${source};\n      export { shop };`))).toContain(
      reason,
    );
  });
});

describe("lens-to-spread", () => {
  test.for(
    Object.entries({
      "a chain with comments": withLens(`
      function openUp(s: Shop, patch: Partial<Shop["owner"]>): Shop {
        return Lens.chain(s)
          // at nine
          .at("open").set(true)
          .at("owner").merge(patch)
          .at("stock", "tea", "count").modify((count) => count * 2) // restocked
          .done();
      }
      export const probe = () => openUp(shop, { name: "Al" });`),
      "missing parents, fallbacks and elements": withLens(`
      const move = (s: Shop) => Lens.focus(s).atOrCreate("owner", "home", "city").set("Oslo");
      const settle = (s: Shop) => Lens.focus(s).at("owner", "home").orDefault({ city: "Rome" }).merge({});
      const pay = (s: Shop, id: number) => Lens.focus(s).at("queue").where((c) => c.id === id).at("paid").set(true);
      const first = (s: Shop) => Lens.focus(s).at("queue", 0, "id").set(7);
      const at = (s: Shop, i: number) => Lens.focus(s).at("queue").element(i).at("paid").set(true);
      export const probe = () => [move(shop), settle(shop), pay(shop, 1), first(shop), at(shop, 0), at(shop, 3)];`),
      "a named lens, which goes with its last use": withLens(`
      const countLens = (item: string) => Lens.of<Shop>().at("stock", item, "count");

      const double = (n: number) => n * 2;
      export const probe = () => [countLens("tea").modify(shop, double), countLens("new").set(shop, 0)];`),
    }),
  )("%s", async ([, input]) => {
    expect((await rewritten("lens-to-spread", input)).text).toMatchSnapshot();
  });

  test.for([
    ["(get: () => Shop) => Lens.focus(get()).at('open').set(true)", "more than once"],
    [
      "(s: Shop) => Lens.chain(s).at('open').set(true).at('open').modify((open) => !open).done()",
      "build on one another",
    ],
    [
      "(s: Shop, p: Partial<Shop>) => Lens.chain(s).merge(p).at('owner', 'name').set('').done()",
      "build on one another",
    ],
    ["(s: Shop) => Lens.focus(s).at('open').modify((open) => { return !open; })", "one expression"],
    ["(s: Shop) => Lens.focus(s).at('queue').where((c) => c.paid).set({ id: 0, paid: false })", "for each element"],
    ["(s: Shop, ask: () => string) => Lens.focus(s).at('owner').merge({ name: ask() })", "side effect"],
  ])("declines %s", ([source, reason]) => {
    expect(declined("lens-to-spread", withLens(`      export const f = ${source};\n      export { shop };`))).toContain(
      reason,
    );
  });

  test("other `set`s and `focus`es are no sites", () => {
    const source = "export const f = (m: Map<string, number>, ui: any) => [m.set('a', 1), ui.focus(m).at('a').set(1)];";
    expect(declined("lens-to-spread", source)).toBe("");
  });
});
