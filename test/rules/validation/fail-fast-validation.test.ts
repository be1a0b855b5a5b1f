import { describe, expect, test } from "vitest";
import { declined, rewritten, rewrittenTogether } from "../../support/fixing.ts";
import { tsconfig } from "../../support/project.ts";
import { errorsOf, LIBRARIES } from "../../support/targets.ts";

const ATTEMPT = `
  export async function attempt(work: () => unknown) {
    try {
      return await work();
    } catch (error) {
      return error instanceof Error ? [error.constructor.name, error.message] : { thrown: error };
    }
  }`;

interface Case {
  /** It exports `subject`'s function, which is called with each list of arguments before and after. */
  source: string;
  subject: string;
  /** The arguments, and the errors that the wrapped function must now give for them. */
  calls: [args: string, errors: string[]][];
  /** The function that gives the errors, if the subject keeps its signature. */
  companion?: string;
  options?: object;
  /** A library stops at the first guard that narrows. */
  bundledOnly?: true;
}

const cases: Record<string, Case> = {
  "independent and dependent guards, adjacent or not": {
    source: `
      export function validateTrip(trip: { from?: unknown; to?: unknown; seats: number }): void {
        if (trip.from === undefined) throw new TypeError("no start");
        if (trip.to === undefined) {
          throw new TypeError("no end");
        }
        // places are names
        if (typeof trip.from !== "string") throw new TypeError("bad start");
        if (typeof trip.to !== "string") throw new TypeError("bad end");
        if (trip.seats < 1) throw new TypeError("no seats"); // children count
      }`,
    subject: "validateTrip",
    calls: [
      ["{ seats: 0 }", ["no start", "no end", "no seats"]],
      ["{ from: 1, seats: 1 }", ["no end", "bad start"]],
      ['{ from: "a", to: "b", seats: 1 }', []],
    ],
  },
  "a guard that all the others need": {
    source: `
      export function checkPin(pin: string | undefined) {
        if (!pin) throw "no pin";
        if (pin.length < 4) throw "too short";
        if (/\\D/.test(pin)) throw "not digits";
      }`,
    subject: "checkPin",
    calls: [
      ["undefined", ["no pin"]],
      ['"a"', ["too short", "not digits"]],
      ['"1234"', []],
    ],
    options: { noImplicitReturns: true },
  },
  "narrowed parameters beside a plain guard": {
    source: `
      export function greet(name: string | undefined, times: number, tail: string | null): string {
        if (name === undefined) throw new Error("no name");
        if (times < 1) throw new Error("no times");
        if (tail === null) throw new Error("no tail");

        // one line each
        const line = \`\${name.trim()}
      \${tail.length}\`;
        return line.repeat(times);
      }`,
    subject: "greet",
    calls: [
      ["undefined, 0, null", ["no name", "no times", "no tail"]],
      ['" a", 2, "t"', []],
    ],
  },
  "narrowing of two values by one guard, and a local": {
    source: `
      export function area(size: { w?: number; h?: number }, unit: string) {
        if (unit === "") throw new Error("no unit");
        if (size.w === undefined || size.h === undefined) throw new Error("no size");
        const product = size.w * size.h;
        if (product > 100) throw new Error("too big");
        return { w: size.w, text: product + unit };
      }`,
    subject: "area",
    calls: [
      ['{}, ""', ["no unit", "no size"]],
      ['{ w: 20, h: 20 }, ""', ["no unit", "too big"]],
      ['{ w: 2, h: 3 }, "m"', []],
    ],
  },
  "a discriminated union": {
    source: `
      type Shape = { kind: "circle"; radius: number } | { kind: "dot" };
      export function radiusOf(shape: Shape, scale: number): number {
        if (scale <= 0) throw new Error("no scale");
        if (shape.kind !== "circle") throw new Error("no circle");
        if (shape.radius < 0) throw new Error("inside out");
        return shape.radius * scale;
      }`,
    subject: "radiusOf",
    calls: [
      ['{ kind: "dot" }, 0', ["no scale", "no circle"]],
      ['{ kind: "circle", radius: 2 }, 2', []],
    ],
  },
  "a check that would crash for a reason that no type shows": {
    source: `
      const rows = [{ open: true }];
      export function checkRow(index: number, limit: number): void {
        if (index >= limit) throw new RangeError("past the end");
        if (!rows[index].open) throw new Error("closed");
      }`,
    subject: "checkRow",
    calls: [
      ["5, 1", ["past the end"]],
      ["0, 1", []],
    ],
  },
  "a check with an effect": {
    source: `
      const claim = (name: string) => effects.push(name) > 1;
      export function register(name: string, age: number): void {
        if (name.length < 2) throw new Error("short name");
        if (age < 0) {
          effects.push("warned");
          throw new Error("bad age");
        } else if (age > 150) throw new Error("too old");
        if (name.includes("!")) throw new Error("loud name");
        if (claim(name)) throw new Error("taken");
      }`,
    subject: "register",
    calls: [
      ['"", -1', ["short name"]],
      ['"a!", 200', ["too old", "loud name"]],
    ],
  },
  "loops, nested guards and an early return": {
    source: `
      export function validateLines(lines?: ({ count: number } | null)[]): void {
        if (lines === undefined) return;
        for (let i = 0; i < lines.length; i++) {
          const line = lines[i];
          if (line === null) throw new Error(\`\${i} is missing\`);
          if (line.count === 0) continue;
          if (line.count < 0) throw new Error(\`\${i} is negative\`);
        }
      }`,
    subject: "validateLines",
    calls: [
      ["undefined", []],
      ["[null, { count: 0 }, { count: -1 }]", ["0 is missing", "2 is negative"]],
    ],
  },
  "calls of other validators, wrapped earlier, later or never": {
    source: `
      function checkName(name: string): void {
        if (name.length < 2) throw new Error("short");
        if (name !== name.toLowerCase()) throw new Error("capitals");
      }
      export function validateUser(user: { name: string; age: number; code: string }): void {
        checkName(user.name);
        checkAge(user.age);
        requireCode(user.code);
      }
      function checkAge(age: number): void {
        if (age < 0) throw new Error("negative");
        if (age % 1 !== 0) throw new Error("fraction");
      }
      function requireCode(code: string): void {
        switch (code) {
          case "":
            throw new Error("no code");
        }
      }`,
    subject: "validateUser",
    calls: [['{ name: "A", age: -0.5, code: "" }', ["short", "capitals", "negative", "fraction", "no code"]]],
  },
  "a constant that comes from a missing value, a field named size, and a message that reads a failed field": {
    source: `
      export function checkUpload(user: { quota: number } | undefined, file: { name: string; size: number; type: string }): void {
        const quota = user?.quota ?? 0;
        if (!user) throw new Error("no user");
        if (!file.name) throw new Error("no name");
        if (file.size > 9) throw new Error(\`\${file.name}: large\`);
        if (file.type !== "png") throw new Error("no png");
        if (quota < file.size) throw new Error("over quota");
      }`,
    subject: "checkUpload",
    calls: [['undefined, { name: "", size: 10, type: "gif" }', ["no user", "no name", ": large", "no png"]]],
  },
  "groups that each parse a field": {
    source: `
      export function checkForm(form: { email?: string; age?: string; agrees: boolean }): void {
        if (!form.email) throw new Error("no email");
        const domain = form.email.split("@")[1];
        if (!domain) throw new Error("no domain");
        if (form.age === undefined) {
          throw new Error("no age");
        }
        const age = parseInt(form.age);
        if (age < 18) throw new Error("young");
        if (!form.agrees) throw new Error("no consent");
      }`,
    subject: "checkForm",
    calls: [
      ["{ agrees: false }", ["no email", "no age", "no consent"]],
      ['{ email: "a", age: "3", agrees: true }', ["no domain", "young"]],
    ],
  },
  "groups that each give a value": {
    source: `
      export function parseSettings(env: Record<string, string | undefined>) {
        const rawHost = env.HOST;
        if (!rawHost) throw new Error("no host");
        const host = rawHost.trim();
        if (host.includes("/")) throw new Error("odd host");
        const rawPort = env.PORT;
        if (!rawPort) throw new Error("no port");
        // Ports are decimal.
        const port = parseInt(rawPort, 10);
        if (Number.isNaN(port)) throw new Error("odd port");
        return { host, port };
      }`,
    subject: "parseSettings",
    calls: [
      ["{}", ["no host", "no port"]],
      ['{ HOST: "/", PORT: "x" }', ["odd host", "odd port"]],
      ['{ HOST: " a", PORT: "1" }', []],
    ],
    bundledOnly: true,
  },
  "recursion on an optional field": {
    source: `
      type Step = { name: string; cost: number; next?: Step };
      export function checkStep(step: Step): void {
        if (!step.name) throw new Error("no name");
        if (step.cost < 0) throw new Error("negative");
        if (step.next) checkStep(step.next);
      }`,
    subject: "checkStep",
    calls: [['{ name: "a", cost: 0, next: { name: "", cost: -1 } }', ["no name", "negative"]]],
  },
  "async, without semicolons, with a taken name": {
    source: `
      export async function send(to: string | undefined, fail: boolean) {
        if (!to) throw new Error('no address')
        if (fail) throw new Error('told to')
        await Promise.resolve()
        if (to === 'down') throw new Error('no answer')
        return effects.push(to.trim())
      }
      export async function twice() {
        effects.push('start')
        await send('a', false)
        void send('b', false)
      }`,
    subject: "send",
    calls: [
      ["undefined, true", ["no address", "told to"]],
      ['"a", false', []],
    ],
  },
  "the first error as the result": {
    source: `
      export function checkSlug(slug: string): string | null {
        if (slug.includes(" ")) return "has a space";
        if (slug.startsWith("-")) return "starts with a dash";
        return null;
      }`,
    subject: "checkSlug",
    calls: [
      ['"- "', ["has a space", "starts with a dash"]],
      ['"ok"', []],
    ],
  },
  "work and awaits between the guards": {
    source: `
      const find = async (id: number) => (effects.push("looked"), id < 5 ? { open: id > 1, size: id } : undefined);
      export async function enter(id: number, name: string, guests: number): Promise<{ kind: "in"; size: number }> {
        if (id < 0) throw new RangeError("bad id");
        if (name === "") throw new Error("no name");
        const room = await find(id);
        if (!room) throw new Error("no room");
        if (!room.open) throw new Error("closed");
        if (guests > room.size) throw new Error("too many");
        effects.push(name);
        return { kind: "in", size: room.size };
      }`,
    subject: "enter",
    calls: [
      ['-1, "", 0', ["bad id", "no name"]],
      ['7, "a", 0', ["no room"]],
      ['1, "a", 2', ["closed", "too many"]],
      ['3, "a", 2', []],
    ],
  },
  "work before the guards, and narrowing of a field that is used after more work": {
    source: `
      export function ship(order: { to?: string }, count: number, weight: number) {
        effects.push("asked");
        if (count < 1) throw new Error("no count");
        if (weight > 9) throw new Error("too heavy");
        if (order.to === undefined) throw new Error("no address");
        effects.push("packed");
        switch (count) {
          case 13:
            return "unlucky";
        }
        return order.to.trim();
      }`,
    subject: "ship",
    calls: [
      ["{}, 0, 10", ["no count", "too heavy", "no address"]],
      ['{ to: " a" }, 1, 1', []],
    ],
  },
  "assertions whose narrowing later checks need": {
    source: `
      function requireText<K extends string>(form: Record<string, unknown>, key: K): asserts form is Record<K, string> {
        switch (typeof form[key]) {
          case "string":
            return;
          default:
            throw new Error(\`no \${key}\`);
        }
      }
      export function validateForm(form: Record<string, unknown>, rows: number[]): void {
        rows.forEach((row) => {
          if (row === 0) return;
          if (row < 0) throw new Error(\`\${row} is negative\`);
        });
        requireText(form, "title");
        requireText(form, "code");
        if (form.code.length !== 2) throw new Error("bad code");
      }`,
    subject: "validateForm",
    calls: [
      ["{}, [-1, 0, -2]", ["-1 is negative", "-2 is negative", "no title", "no code"]],
      ['{ code: "abc" }, []', ["no title", "bad code"]],
    ],
  },
  "an asserts signature, which stays": {
    source: `
      export function assertPoint(point: { x?: number; y?: number }): asserts point is { x: number; y: number } {
        if (point.x === undefined) throw new Error("no x");
        if (point.y === undefined) throw new Error("no y");
      }`,
    subject: "assertPoint",
    companion: "assertPointNel",
    calls: [["{}", ["no x", "no y"]]],
  },
  "overriding methods, one of them called without its object": {
    source: `
      class Rule {
        limit = 5;
        check(n: number, label = "n"): void {
          if (n > this.limit) throw new Error(\`\${label} is big\`);
          if (n % 2) throw new Error(\`\${label} is odd\`);
        }
      }
      class Sign extends Rule {
        override check(n: number): void {
          if (n < 0) throw new Error("negative");
          if (n % 1) throw new Error("fraction");
        }
      }
      export const run = (n: number) => {
        const { check } = new Sign();
        if (n > 99) throw new Error("huge");
        if (n === 7.5) throw new Error("unlucky");
        return [check(n), Rule.prototype.check.call(new Sign(), n)];
      };`,
    subject: "run",
    calls: [
      ["2", []],
      ["100", ["huge"]],
    ],
  },
  "results that say whether they passed": {
    source: `
      type Result = { ok: true } | { ok: false; error: string };
      export function checkName(name: string): Result {
        if (name.length < 2) return { ok: false, error: "short" };
        if (name !== name.toLowerCase()) return { ok: false, error: "capitals" };
        return { ok: true };
      }`,
    subject: "checkName",
    calls: [
      ['"A"', ["short", "capitals"]],
      ['"ab"', []],
    ],
  },
  "an early null, and another validator's error passed on": {
    source: `
      const faultIn = (text: string) => (text.includes(" ") ? "has a space" : undefined);
      export function checkTag(tag: string | undefined): string | null {
        if (tag === undefined) return null;
        const fault = faultIn(tag);
        if (fault) return fault;
        if (tag.endsWith("-")) return "ends with a dash";
        return null;
      }`,
    subject: "checkTag",
    calls: [
      ["undefined", []],
      ['" -"', ["has a space", "ends with a dash"]],
    ],
  },
  "a map of field errors": {
    source: `
      interface Login { user: string; pin: string }
      export function validateLogin(login: Login) {
        const errors: Partial<Record<keyof Login, string>> = {};
        if (login.pin.length < 4) errors.pin = "is short";
        if (!login.user) errors.user = "is missing";
        if (!errors.pin && /\\D/.test(login.pin)) errors["pin"] = "has letters";
        return errors;
      }`,
    subject: "validateLogin",
    calls: [
      ['{ user: "", pin: "a" }', ["is short", "is missing"]],
      ['{ user: "a", pin: "1234" }', []],
    ],
  },
  "an array of errors that becomes a verdict": {
    source: `
      export const validateSize = (width: number, height: number): { valid: boolean; errors: string[] } => {
        const errors = [];
        if (width < 1) errors.push("no width");
        if (height < 1) errors.push("no height");

        // the form shows both
        return { valid: errors.length === 0, errors };
      };`,
    subject: "validateSize",
    companion: "validateSizeNel",
    calls: [
      ["0, 0", ["no width", "no height"]],
      ["1, 1", []],
    ],
  },
  "an else-if chain, parted where its links are independent": {
    source: `
      export function validatePet(pet: { age?: number; name: string; legs: number }): void {
        if (pet.age === undefined) {
          throw new Error("no age");
        } else if (pet.age < 0) {
          throw new Error("unborn");
        } else if (pet.name === "") throw new Error("no name");
        else if (pet.legs % 2) throw new Error("odd legs");
      }`,
    subject: "validatePet",
    calls: [
      ['{ name: "", legs: 3 }', ["no age", "no name", "odd legs"]],
      ['{ age: -1, name: "a", legs: 3 }', ["unborn", "odd legs"]],
    ],
  },
  "returned errors around an await": {
    source: `
      const isTaken = async (name: string) => effects.push(name) > 0 && name === "root";
      export async function validateName(name: string): Promise<string | null> {
        if (name === "-") return null;
        if (name.length < 2) return "short";
        if (name.includes(" ")) return "has a space";
        if (await isTaken(name)) return "taken";
        return null;
      }`,
    subject: "validateName",
    calls: [
      ['" "', ["short", "has a space"]],
      ['"root"', ["taken"]],
      ['"-"', []],
      ['"ok"', []],
    ],
  },
  "guards whose narrowing is needed after an await": {
    source: `
      export async function rename(user: { id: string } | null, page: { title?: string }, size: number) {
        if (!user) throw new Error("signed out");
        if (size > 9) throw new Error("too big");
        if (!page.title) throw new Error("no title");
        const owner = await Promise.resolve(effects.push("looked") && "a");
        if (owner !== user.id) throw new Error("not yours");
        return page.title.trim();
      }`,
    subject: "rename",
    calls: [
      ["null, {}, 10", ["signed out", "too big", "no title"]],
      ['{ id: "b" }, { title: "t" }, 1', ["not yours"]],
      ['{ id: "a" }, { title: " t" }, 1', []],
    ],
    bundledOnly: true,
  },
  "a repeated condition that needs an earlier one to have passed": {
    source: `
      export async function send(to: { id?: unknown } | undefined, n: number) {
        if (!to) throw new Error("nobody");
        if (typeof to.id !== "string") throw new Error("no id");
        if (n < 0) throw new Error("negative");
        const sent = await Promise.resolve(effects.push(to.id.trim()));
        if (sent > n) throw new Error("full");
      }`,
    subject: "send",
    calls: [
      ["undefined, -1", ["nobody", "negative"]],
      ["{}, -1", ["no id", "negative"]],
      ['{ id: "a" }, 9', []],
    ],
    bundledOnly: true,
  },
  "a case of a dispatch, whose error would run on into the last one": {
    source: `
      export function checkShape(shape: { name: string; size: number; sides?: number }) {
        if (shape.name === "") throw new Error("no name");
        if (shape.size < 0) throw new Error("negative");
        if (shape.sides !== undefined) {
          if (shape.sides === 3) return "triangle";
          throw new Error("odd sides");
        }
        if (shape.size === 1) return "dot";
        throw new Error("no shape");
      }`,
    subject: "checkShape",
    calls: [
      ['{ name: "a", size: 2, sides: 5 }', ["odd sides"]],
      ['{ name: "a", size: 2 }', ["no shape"]],
      ['{ name: "a", size: 1 }', []],
    ],
  },
  "a detail of an error that is thrown anyway": {
    source: `
      export function checkPlan(plan: { id: string; isRetired: boolean; seats: number }): void {
        if (plan.id === "") throw new Error("no id");
        if (plan.isRetired) {
          if (plan.seats > 0) throw new Error("retired, with seats");
          throw new Error("retired");
        }
      }`,
    subject: "checkPlan",
    calls: [
      ['{ id: "", isRetired: true, seats: 1 }', ["no id", "retired, with seats"]],
      ['{ id: "a", isRetired: true, seats: 0 }', ["retired"]],
    ],
  },
  "locals and a loop that belong to the work": {
    source: `
      export async function post(to: { room?: string; thread?: string }, lines: string[]) {
        if (!to.room) throw new Error("no room");
        if (!to.thread) throw new Error("no thread");
        const place = to.room.trim() + to.thread.trim();
        for (const line of lines) {
          await Promise.resolve(effects.push(place + line));
        }
        if (effects.length > 9) throw new Error("full");
        if (lines.length > 2) throw new Error("long");
      }`,
    subject: "post",
    calls: [
      ['{}, ["x"]', ["no room", "no thread"]],
      ['{ room: "a", thread: "b" }, ["x", "y", "z"]', ["long"]],
    ],
    bundledOnly: true,
  },
  "blocks on one line, a stray semicolon, and a loop that throws at any entry": {
    source: `
      export function checkText(text: { body?: string; attributes: object }) {
        if (!text.body) { throw new Error("no body"); }
        if (text.body.length > 3) { throw new Error("long"); };
        for (const _ in text.attributes) throw new Error("has attributes");
      }`,
    subject: "checkText",
    calls: [
      ["{ attributes: { a: 1, b: 2 } }", ["no body", "has attributes"]],
      ['{ body: "abcd", attributes: {} }', ["long"]],
    ],
  },
  "a switch, with a case that would fall into the next": {
    source: `
      export function validatePayment(pay: { id?: string; kind: string; card?: string; cvc?: string; sum: number }) {
        if (!pay.id) throw new Error("no id");
        switch (pay.kind) {
          case "cheque":
            throw new Error("no cheques");
          case "debit":
          case "credit": {
            if (!pay.card) throw new Error("no card");
            if (pay.card.length < 4) throw new Error("short card");
            if (!pay.cvc) throw new Error("no cvc");
            break;
          }
          case "cash":
            break;
          default:
            throw new Error("odd kind");
        }
        if (pay.sum < 0) throw new Error("negative");
      }`,
    subject: "validatePayment",
    calls: [
      ['{ kind: "debit", sum: -1 }', ["no id", "no card", "no cvc", "negative"]],
      ['{ kind: "cheque", sum: 1 }', ["no id", "no cheques"]],
      ['{ id: "a", kind: "gold", sum: -1 }', ["odd kind", "negative"]],
      ['{ id: "a", kind: "cash", sum: 1 }', []],
    ],
  },
  "a catch that returns an error, and a check of what was tried": {
    source: `
      export function validateHook(hook: { name: string; body: string; tries: number }): string | undefined {
        if (hook.name === "") return "no name";
        try {
          JSON.parse(hook.body);
        } catch {
          return "no JSON";
        }
        if (hook.tries < 0) return "negative";
        if (!hook.body.startsWith("{")) return "no object";
        return undefined;
      }`,
    subject: "validateHook",
    calls: [
      ['{ name: "", body: "x", tries: -1 }', ["no name", "no JSON", "negative"]],
      ['{ name: "a", body: "1", tries: 1 }', ["no object"]],
      ['{ name: "a", body: "{}", tries: 1 }', []],
    ],
  },
  "a variable that a failed check would have set": {
    source: `
      export function checkSeats(plan: string, seats: number, owner: string, team: string) {
        if (owner === "") throw new Error("no owner");
        if (team === "") throw new Error("no team");
        let limit = 0;
        if (plan === "pro") limit = 9;
        else throw new Error("odd plan");
        if (seats > limit) throw new Error("too many");
      }`,
    subject: "checkSeats",
    calls: [
      ['"x", 1, "a", "b"', ["odd plan"]],
      ['"pro", 10, "a", "b"', ["too many"]],
    ],
  },
  "dates, and a local that is all the result": {
    source: `
      export function validateStay(from: Date, to: Date, nights: string): number {
        if (isNaN(from.getTime())) throw new Error("no start");
        if (isNaN(to.getTime())) throw new Error("no end");
        const count = Number(nights);
        if (!(count > 0)) throw new Error("no nights");
        if (!(from < to)) throw new Error("backwards");
        return count;
      }`,
    subject: "validateStay",
    calls: [
      ['new Date(NaN), new Date(0), "0"', ["no start", "no nights"]],
      ['new Date(1), new Date(0), "0"', ["no nights", "backwards"]],
      ['new Date(0), new Date(1), "2"', []],
    ],
  },
  "an array of errors": {
    source: `
      export const lint = (words: string[]) => {
        const problems: string[] = [];
        words.forEach((word) => {
          if (word === "") problems.push("blank");
        });
        if (problems.length > 1) return problems;
        if (words.length === 0) problems.push("empty");
        return problems;
      };`,
    subject: "lint",
    calls: [
      ['["", ""]', ["blank", "blank"]],
      ['["a"]', []],
    ],
  },
};

function filesOf({ source, subject, calls, options }: Case) {
  const probes = calls.map(([args]) => `await attempt(() => ${subject}(${args}))`).join(", ");
  return {
    "tsconfig.json": tsconfig(options),
    "src/attempt.ts": `${ATTEMPT}\n  export const effects: string[] = [];`,
    "src/subject.ts": source.includes("effects") ? `\n      import { effects } from "./attempt";\n${source}` : source,
    "src/main.ts": `
      import { attempt, effects } from "./attempt";
      import { ${subject} } from "./subject";
      export * from "./subject";
      export const probe = async () => [${probes}, effects];`,
  };
}

async function expectErrors({ subject, companion, calls }: Case, { text, exports }) {
  for (const [args, errors] of calls) {
    const checked = await (exports[companion ?? `${subject}Nel`] ?? exports[subject])(
      ...new Function(`return [${args}]`)(),
    );
    expect(
      errorsOf(checked).map((error) => error.message ?? error.error ?? error),
      text,
    ).toEqual(errors);
  }
}

describe("rewrites", () => {
  const shown = (text: string) => text.split("--- src/main.ts")[0];

  test.for(Object.entries(cases))("%s", async ([, one]) => {
    const result = await rewritten("fail-fast-validation", filesOf(one));
    expect(shown(result.text)).toMatchSnapshot();
    await expectErrors(one, result);
  });

  test.for(LIBRARIES)("all of them for %s", async (library) => {
    const inputs = Object.entries(cases)
      .filter(([, one]) => !one.bundledOnly)
      .map(([name, one]): [string, any] => [name, filesOf(one)]);
    for (const result of await rewrittenTogether("fail-fast-validation", inputs, library)) {
      expect([shown(result.text), ...result.fallbacks].join("\n")).toMatchSnapshot(result.name);
      await expectErrors(cases[result.name], result);
    }
  });
});

describe("declines", () => {
  const TWO = 'if (a < 0) throw new Error("a"); if (b < 0) throw new Error("b");';
  test.for([
    [
      'export function checkAll(all: number[], note: (n: number) => boolean) { for (const n of all) if (n < 0) throw new Error("a"); else if (note(n)) throw new Error("b"); }',
      "never more than one error",
    ],
    [
      'export function f(a?: string) { if (!a) throw new Error("a"); if (a.length > 9) throw new Error("b"); }',
      "never more than one error",
    ],
    [
      'export function sum(all: number[]) { let total = 0; for (const n of all) { if (n < 0) throw new Error("a"); total += n; } return total; }',
      "never more than one error",
    ],
    [
      'export async function f(a: Promise<boolean>, b: Promise<boolean>) { if (await a) throw new Error("a"); if (await b) throw new Error("b"); }',
      "may have a side effect",
    ],
    [
      'export function f(a: number, log: () => void) { if (a < 0) throw new Error("a"); log(); if (a % 2) throw new Error("b"); }',
      "never more than one error",
    ],
    [
      "export function check(a?: string) { const errors: { a?: string } = {}; errors.a = a; return errors; }",
      "no error at all",
    ],
    [
      'export function check(a: number) { const errors: string[] = []; const b = -a; if (b) errors.push("b"); return [errors, b]; }',
      "needs their variable",
    ],
    [`export const rules = { check(a: number, b: number) { ${TWO} } };`, "object literal"],
    [
      'export function area(s: { r?: number; w?: number }) { if (s.r !== undefined) { if (s.r > 0) return s.r; throw new Error("a"); } else if (s.w) return s.w; throw new Error("b"); }',
      "never more than one error",
    ],
    [
      'export function add(names: string[], known: Set<string>) { for (const name of names) { if (known.size > 9) { if (name === "") throw new Error("a"); continue; } known.add(name); } }',
      "never more than one error",
    ],
    [
      'function assert(ok: unknown): asserts ok { switch (!ok) { case true: throw new Error("a"); } }\nexport function checkName(name: unknown) { assert(name !== null); assert(typeof name === "string"); return name.trim(); }',
      "never more than one error",
    ],
    [
      "export function ensureAll(ensureOne: (n: number) => void) { ensureOne(1); ensureOne(2); }",
      "may have a side effect",
    ],
    [
      'export function f(a: number, b: number) { const c = big(b); if (a < 0) throw new Error("a"); if (c) throw new Error("b"); function big(n: number) { return n > 9; } }',
      "above its declaration",
    ],
    ['export function f(all: Iterable<number>) { for (const n of all) if (n < 0) throw new Error("a"); }', "only once"],
    [
      `async function checkLater() {}\nexport function f(a: number, b: number) { ${TWO} checkLater(); }`,
      "without awaiting",
    ],
  ])("%s", ([source, reason]) => {
    expect(declined("fail-fast-validation", source)).toContain(reason);
  });

  test.for([
    'export function rethrow(e: unknown): never { if (e instanceof Error) throw e; else throw new Error("a"); }',
    `export function* f(a: number, b: number) { ${TWO} yield a; }`,
    'export function sign(n: number) { if (n < 0) return "minus"; if (n > 0) return "plus"; return undefined; }',
    'export function f(a: number) { if (a < 0) throw new Error("a"); }',
    'export function f(r: { status: number }) { if (r.status === 401 || r.status === 403) throw new Error("a"); if (r.status >= 500) throw new Error("b"); }',
    'export function f(r: { code: number }) { if (r.code === 1) throw new Error("a"); if (r.code === 2) throw new Error("b"); }',
    'export function checkStatus(status: number) { switch (status) { case 401: throw new Error("a"); case 404: throw new Error("b"); } }',
  ])("nothing to find in %s", (source) => {
    expect(declined("fail-fast-validation", source)).toBe("");
  });
});
