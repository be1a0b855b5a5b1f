import { describe, expect, test } from "vitest";
import { declined, rewritten, rewrittenTogether } from "../../support/fixing.ts";
import { tsconfig } from "../../support/project.ts";
import { LIBRARIES } from "../../support/targets.ts";

const GAME = `
  export interface Game {
    hero: { name: string; stats: { hp: number; mood: "calm" | "wild" }; onHit?: () => void };
    bag: { items: { id: number; worn: boolean; uses: number }[]; slots: Record<string, { count: number }> };
    turn: number;
  }
  export const start = (): Game => ({
    hero: { name: "Io", stats: { hp: 9, mood: "calm" } },
    bag: { items: [1, 2, 2].map((id) => ({ id, worn: false, uses: id })), slots: { rope: { count: 1 } } },
    turn: 0,
  });`;
const inGame = (main: string, more = {}) => ({
  "src/main.ts": `\n      import { start, type Game } from "./game";\n${main}`,
  "src/game.ts": GAME,
  ...more,
});

const cases = Object.entries({
  "a cast of the inner copy, and a patch in parentheses": inGame(`
      const rename = (game: Game, name: string): Game => ({ ...game, hero: { ...game.hero, name } as Game["hero"] });
      const maybe = (game: Game, name: string): Game => ({ ...game, hero: { ...game.hero, ...(name ? { name } : {}) } });
      export const probe = () => [rename(start(), "Ra"), maybe(start(), ""), maybe(start(), "Ra")];`),
  "a value of type any, on which another file relies": {
    "src/main.ts":
      "export const reset = (s: { user: { n: number } }) => ({ ...s, user: { ...s.user, n: JSON.parse('1') } });\nexport const probe = () => reset({ user: { n: 0 } });",
    "src/use.ts": "import { reset } from './main';\nexport const size = reset({ user: { n: 0 } }).user.n.length;",
  },
  "a path, sharing what it does not touch": inGame(`
      function enrage(game: Game): Game {
        return { ...game, hero: { ...game.hero, stats: { ...game.hero.stats, mood: "wild" } } };
      }
      export function probe() {
        const game = start();
        return [enrage(game), game, enrage(game).bag === game.bag];
      }`),
  "a read of the old value, and the crash on a missing one": inGame(`
      function take(game: Game, slot: string): Game {
        return { ...game, bag: { ...game.bag, slots: { ...game.bag.slots, [slot]: { ...game.bag.slots[slot], count: game.bag.slots[slot].count + 1 } } } };
      }
      export const probe = () => Promise.allSettled(["rope", "gone"].map(async (slot) => take(start(), slot))).then((all) => all.map((one) => one.status === "fulfilled" && one.value));`),
  "an old value whose name is taken": inGame(`
      const heal = (game: Game, hp: number): Game => ({
        ...game,
        hero: { ...game.hero, stats: { ...game.hero.stats, hp: game.hero.stats.hp + hp } },
      });
      export const probe = () => heal(start(), 2);`),
  "branches with comments in every place": inGame(`
      function rest(game: Game): Game {
        return {
          // a new day
          ...game,
          turn: game.turn + 1, // counted from zero
          hero: {
            ...game.hero,
            stats: {
              ...game.hero.stats,
              // fully healed
              hp: 10,
              mood: "calm", // always
            },
          },
        };
      }
      export const probe = () => rest(start());`),
  "a trailing comment on the only field": inGame(`
      function rename(game: Game): Game {
        return {
          ...game,
          hero: {
            ...game.hero,
            name: "Ur", // the old name
          },
        };
      }
      export const probe = () => rename(start());`),
  "a merged patch and a named function": inGame(`
      const patch = (game: Game, stats: Partial<Game["hero"]["stats"]>): Game => ({ ...game, hero: { ...game.hero, stats: { ...game.hero.stats, ...stats } } });
      const arm = (game: Game): Game => ({ ...game, hero: { ...game.hero, onHit: () => {} } });
      export const probe = () => [patch(start(), { hp: 1 }), arm(start()).hero.onHit?.name];`),
  "aliases, keeping the one still in use": inGame(
    `
      function wound(game: Game): Game {
        const { hero, turn } = game;
        const stats = hero.stats;
        return { ...game, hero: { ...hero, stats: { ...stats, hp: stats.hp - turn - 1 } } };
      }
      export const probe = () => wound(start());`,
    { "tsconfig.json": tsconfig({ noUnusedLocals: true }) },
  ),
  "elements picked by map": inGame(`
      function wear(game: Game, id: number): Game {
        return { ...game, bag: { ...game.bag, items: game.bag.items.map((item) => (item.id === id ? { ...item, uses: item.uses + 1 } : item)) } };
      }
      export function probe() {
        const game = start();
        return [wear(game, 2), wear(game, 2).bag.items[0] === game.bag.items[0], wear(game, 7).bag.items === game.bag.items];
      }`),
  "a value that changes the original while it is computed": inGame(`
      async function race(game: Game): Promise<Game> {
        const meddle = async () => ((game.turn = 5), (game.hero.stats = { hp: 0, mood: "wild" }), "Late");
        return { ...game, hero: { ...game.hero, name: await meddle() } };
      }
      export const probe = () => race(start());`),
  "a this root, narrowing and a multi-line template": inGame(`
      class Table {
        game = start();
        title(prefix?: string) {
          if (prefix === undefined) return;
          this.game = {
            ...this.game,
            hero: {
              ...this.game.hero,
              name: \`\${prefix.trim()}
          \${this.game.hero.name}\`,
            },
          };
        }
      }
      export function probe() {
        const table = new Table();
        table.title(" Sir ");
        return table.game;
      }`),
  "optional parents at any depth": `
      interface Filter { room?: { timeline?: { limit?: number; lazy?: boolean } } }
      const limit = (f: Filter): Filter => ({ ...f, room: { ...f.room, timeline: { ...f.room?.timeline, limit: 5 } } });
      const more = (f: Filter): Filter => ({ ...f, room: { ...f.room, timeline: { ...f.room?.timeline, limit: (f.room?.timeline?.limit ?? 0) + 1 } } });
      export const probe = () => [{}, { room: {} }, { room: { timeline: { limit: 1, lazy: true } } }].map((f) => [limit(f), more(f)]);`,
  "an old value that is read only if its parent is there": `
      interface Page { stats?: { views: number } }
      const view = (page: Page): Page => ({ ...page, stats: { ...page.stats, views: page.stats ? page.stats.views + 1 : 1 } });
      export const probe = () => [view({}), view({ stats: { views: 4 } })];`,
  "a fallback, and defaults before the spread": `
      interface Job { retry?: { times: number; wait: number }; env: { shell?: string } }
      const RETRY = { times: 1, wait: 10 };
      const hurry = (job: Job): Job => ({ ...job, retry: { ...(job.retry ?? RETRY), wait: 0 } });
      const fill = (job: Job): Job => ({ ...job, env: { shell: "sh", ...job.env } });
      export const probe = () => [{ env: {} }, { retry: { times: 3, wait: 3 }, env: { shell: "zsh" } }].map((job) => [hurry(job), fill(job)]);`,
  "elements by index, by a negated test and by an if": inGame(`
      const wear = (game: Game, at: number): Game => ({ ...game, bag: { ...game.bag, items: game.bag.items.map((item, i) => (i !== at ? item : { ...item, worn: true })) } });
      const swap = (bag: Game["bag"], fresh: Game["bag"]["items"][number]) => ({ ...bag, items: bag.items.map((item) => (item.id === fresh.id ? fresh : item)) });
      function use(bag: Game["bag"], id: number): Game["bag"] {
        return {
          ...bag,
          items: bag.items.map((item) => {
            if (item.id !== id) return item;
            return { ...item, worn: item.uses > 1, uses: item.uses + item.id };
          }),
        };
      }
      export const probe = () => [wear(start(), 1), wear(start(), -1), swap(start().bag, { id: 2, worn: true, uses: 0 }), use(start().bag, 2)];`),
  "an element between slices, in and out of range": `
      interface List { rows: { text?: string; done?: boolean }[] }
      const tick = (list: List, i: number): List => ({ ...list, rows: [...list.rows.slice(0, i), { ...list.rows[i], done: true }, ...list.rows.slice(i + 1)] });
      export const probe = () => [-1, 0, 1, 5].map((i) => tick({ rows: [{ text: "a" }, { text: "b" }] }, i));`,
  "Object.assign, onto an object and onto an array": inGame(`
      const rename = (game: Game, name: string): Game => Object.assign({}, game, { hero: Object.assign({}, game.hero, { name }) });
      const patch = (game: Game, hero: Partial<Game["hero"]>): Game => ({ ...game, hero: Object.assign({}, game.hero, hero, { name: "Ur" }) });
      const wear = (bag: Game["bag"], i: number): Game["bag"] => ({ ...bag, items: Object.assign([...bag.items], { [i]: { ...bag.items[i], worn: true } }) });
      export const probe = () => [rename(start(), "Al"), patch(start(), { name: "x" }), wear(start().bag, 1)];`),
  "a result of another type": `
      const order = { id: 1, payment: { card: "4111", total: 5 } };
      const masked = { ...order, payment: { ...order.payment, card: null } };
      const noted = { ...order, payment: { ...order.payment, total: "5.00", note: "paid" } };
      export const probe = (): [null, number, string] => [masked.payment.card, masked.payment.total, noted.payment.note + noted.payment.total];`,
  "a generic root": `
      function stop<S extends { play: { on: boolean; at: number } }>(state: S): S {
        return { ...state, play: { ...state.play, on: false, at: 0 } };
      }
      export const probe = () => stop({ play: { on: true, at: 3 }, other: 1 });`,
  "a patch with an effect, and a getter": inGame(`
      const log: string[] = [];
      const roll = (game: Game) => (log.push("rolled"), (game.hero.name = "changed"), {});
      const turn = (game: Game): Game => ({ ...game, hero: { ...game.hero, ...roll(game) } });
      const lazy = (game: Game): Game => ({ ...game, hero: { ...game.hero, get name() { return log.join(); } } });
      export const probe = () => [lazy(start()).hero, turn(start()), log];`),
  "seven levels": `
      const deep = { a: { b: { c: { d: { e: { f: { g: 1 } } } } } } };
      export const probe = () => ({ ...deep, a: { ...deep.a, b: { ...deep.a.b, c: { ...deep.a.b.c, d: { ...deep.a.b.c.d, e: { ...deep.a.b.c.d.e, f: { ...deep.a.b.c.d.e.f, g: 2 } } } } } } });`,
  "a missing parent, an empty fallback and a __proto__ key": `
      interface Page { tags?: Record<string, { on: boolean }> }
      const tag = (page: Page, key: string): Page => ({ ...page, tags: { ...(page.tags ?? {}), [key]: { on: true } } });
      export const probe = () => ["new", "__proto__"].map((key) => Object.entries(tag({}, key).tags ?? {}));`,
  "a copy inside the value of another": `
      const box = { inner: { size: 1 } };
      const shelf = { top: { box, label: "" } };
      export const probe = () => ({ ...shelf, top: { ...shelf.top, box: { ...box, inner: { ...box.inner, size: 2 } } } });`,
  "a file with tabs, single quotes and no semicolons": `#!/usr/bin/env node\n// About this file\n\nconst menu = { main: { dish: 'fish', price: 1 }, side: { dish: '' } }\nexport function probe() {\n\treturn { ...menu, main: { ...menu.main, price: 2 }, side: { ...menu.side, dish: 'rice' } }\n}`,
});

describe("rewrites", () => {
  test.for(cases)("%s", async ([, input]) => {
    expect((await rewritten("nested-copy", input)).text).toMatchSnapshot();
  });

  test.for(LIBRARIES)("all of them for %s", async (library) => {
    for (const { name, text, fallbacks } of await rewrittenTogether("nested-copy", cases, library))
      expect([text, ...fallbacks].join("\n")).toMatchSnapshot(name);
  });
});

describe("declines", () => {
  const S =
    "type S = { a: { x: number; y?: { z: number } }; b: { x: number }; list: { n: number; o: object }[]; map: Record<string, { x: number }> };";
  test.for([
    ["(s: S, p: Partial<S>) => ({ ...s, ...p, a: { ...s.a, x: 1 } })", "same field"],
    [
      "(s: S, j: string, k: string) => ({ ...s.map, [j]: { ...s.map[j], x: 1 }, [k]: { ...s.map[k], x: 2 } })",
      "same field",
    ],
    ["(s: S) => ({ ...s, a: { ...s.a, x: 1 }, get b() { return s.b; } })", "getter"],
    ["(s: Partial<S>) => ({ b: { x: 0 }, ...s, a: { ...s.a, x: 1 } })", "would lose that default"],
    ["(s: S | undefined, t: S) => ({ ...(s ?? t), a: { ...s?.a, x: 1 } })", "fallback"],
    ["(s: S, k: string) => ({ ...s, a: { ...s.a, extra: 1 }, b: { ...s.b, x: k } })", "adds `extra` to `s.a`"],
    ["(s: S, n: () => number) => Object.assign({}, s, { a: { ...s.a, x: n() } })", "side effect"],
    ["(s: any, k: number) => ({ ...s, [k]: { ...s[k], x: 1 } })", "may be an array"],
    ["(s: S) => ({ ...s, list: { ...s.list, 0: s.list[1] } })", "spreads an array"],
    ["(s: S, next: () => string) => ({ ...s.map, [next()]: { ...s.map[next()], x: 1 } })", "only once"],
    ["(s: S) => ({ ...s, list: s.list.map((e, i) => (e.n ? { ...e, n: i } : e)) })", "for each match"],
    ["(s: S, touch: () => void) => { const { a } = s; touch(); return { ...s, a: { ...a, x: 1 } }; }", "out of date"],
    [
      "(s: S, t: S) => { const { a } = s; { const s = Object.freeze(t); return { ...s, a: { ...a, x: 1 } }; } }",
      "out of date",
    ],
    ["(s: S, t: S) => ({ ...s, a: { ...s.a, x: (s = t).a.x }, b: { ...s.b, x: 1 } })", "would miss that change"],
    ["(s: S): S => ({ ...s,\n// @ts-expect-error\na: { ...s.a, y: { z: '' } } })", "would be separated"],
    [
      "() => { class P { x = 1; m() {} } const s = { p: new P() }; return { ...s, p: { ...s.p, x: 2 } }; }",
      "class instance",
    ],
  ])("%s", ([source, reason]) => {
    expect(declined("nested-copy", `${S}\nexport const f = ${source};`)).toContain(reason);
  });

  test.for([
    ["const s = { a: { x: 1 } };\nconst t = { ...s, a: { ...s.a, x: 2 } };", "is a script"],
    ["// @ts-nocheck\nexport const f = (s) => ({ ...s, a: { ...s.a, x: 2 } });", "@ts-nocheck"],
    ["export const f = (s: any) => ({ ...s, a: { ...s.a, x: 2 } });\nconst half = (", "syntax error"],
  ])("the file %j", ([source, reason]) => {
    expect(declined("nested-copy", source)).toContain(reason);
  });

  test("a wider inferred type that another file relies on", () => {
    const files = {
      "src/main.ts":
        "export const named = (s: { n: number; user: { name?: string } }) => ({ ...s, n: 1, user: { ...s.user, name: 'n' } });",
      "src/use.ts": "import { named } from './main';\nexport const size = named({ n: 0, user: {} }).user.name.length;",
    };
    expect(declined("nested-copy", files)).toMatch(/would not type-check.*use\.ts/);
  });

  test("a cast to any that another file relies on", () => {
    const files = {
      "src/main.ts":
        "export const reset = (s: { user: { n: number } }) => ({ ...s, user: { ...s.user, n: 1 } as any });",
      "src/use.ts": "import { reset } from './main';\nexport const size = reset({ user: { n: 0 } }).user.n.length;",
    };
    expect(declined("nested-copy", files)).toMatch(/would not type-check.*use\.ts/);
  });

  test.for(["({ ...s, b: { x: 1 } })", "({ ...s, a: { ...s.b, x: 1 } })", "({ ...s, a: { ...s.a } })"])(
    "nothing to find in %s",
    (source) => {
      expect(declined("nested-copy", `${S}\nexport const f = (s: S) => ${source};`)).toBe("");
    },
  );
});

test("below a narrowed union field, the lens starts at that field", async () => {
  const { text } = await rewritten(
    "nested-copy",
    `type S = { load: { status: "idle" } | { status: "done"; page: { size: number; index: number } } };
    const next = (s: S): S =>
      s.load.status === "done" ? { ...s, load: { ...s.load, page: { ...s.load.page, index: s.load.page.index + 1 } } } : s;
    export const probe = () => next({ load: { status: "done", page: { size: 1, index: 1 } } });`,
  );
  expect(text).toMatch(/\{ \.\.\.s, load: Lens\.focus\(s\.load\)\s*\.at\("page", "index"\)/);
});
