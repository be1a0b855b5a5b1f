// Nullable functions that hand on one another's results are lifted together.
import { describe, expect, test } from "vitest";
import { rewritten, rewrittenTogether } from "../../support/fixing.ts";
import { project } from "../../support/project.ts";
import { CHAIN } from "../../support/samples.ts";
import { LIBRARIES } from "../../support/targets.ts";

const LOOKUPS = `
      export type User = { name: string; team?: string; boss?: User };
      export type Team = { lead: string; size: number };
      const users: Record<string, User> = JSON.parse('{"u":{"name":"U","team":"t"},"x":{"team":"gone"},"y":{"name":"","team":"bad"}}');
      const teams: Record<string, Team> = JSON.parse('{"t":{"lead":"L","size":0},"bad":{}}');
      export function userOf(id: string): User | undefined {
        return users[id];
      }
      export function teamOf(user: User): Team | undefined {
        return teams[user.team ?? ""];
      }`;
const caseOf = (body: string, call: string) => ({
  "src/lookups.ts": LOOKUPS,
  "src/main.ts": `
      import { teamOf, userOf } from "./lookups";${body}
      export const probe = () => Promise.all(["u", "x", "y", "?"].map(async (id) => ${call}));`,
});

const cases = Object.entries({
  "a chain of guards, across files": caseOf(
    `
      function leadOf(id: string): string | undefined {
        const user = userOf(id);
        if (!user) return undefined;
        const team = teamOf(user);
        if (team === undefined) {
          return;
        }
        return team.lead;
      }`,
    'leadOf(id) ?? "nobody"',
  ),
  "a last step that needs the first value": caseOf(
    `
      function labelOf(id: string): string | null {
        const user = userOf(id);
        if (!user) return null;
        const team = teamOf(user);
        return team ? \`\${user.name} of \${team.lead}\` : null;
      }`,
    "labelOf(id)",
  ),
  "fallbacks and an optional chain": caseOf(
    `
      const anyUser = (id: string) => userOf(id) ?? userOf(id.toLowerCase()) ?? new Map([["?", { name: "Q" }]]).get(id);
      const bossOf = (id: string) => userOf(id)?.boss;
      const sizeOf = (id: string) => teamOf({ name: "", team: id === "u" ? "t" : id })?.size ?? undefined;`,
    "[anyUser(id)?.name ?? 'none', bossOf(id) || 'none', sizeOf(id) === 0, sizeOf(id) !== 0]",
  ),
  "an awaited first step": caseOf(
    `
      async function load(id: string) {
        return userOf(await Promise.resolve(id));
      }
      async function teamFor(id: string) {
        const user = await load(id);
        if (user == null) return undefined;
        return teamOf(user);
      }`,
    "await teamFor(id)",
  ),
  "guards that stay, for a comment or for work": caseOf(
    `
      const log: string[] = [];
      function firstOf(id: string) {
        const user = userOf(id);
        if (user) return user;
        log.push(id);
        // The default user.
        return userOf("u");
      }
      function describe(ids: string[]) {
        for (const id of ids) {
          const user = firstOf(id);
          if (!user) continue;
          const team = teamOf(user);
          if (!team) throw new Error("no team");
          log.push(team.lead, String(team.size), JSON.stringify({ team, user }));
        }
        return log.length;
      }`,
    "(() => { try { return describe([id]); } catch (error) { return String(error); } })()",
  ),
  "a falsy value is no absence": caseOf(
    `
      const nameOf = (id: string) => userOf(id)?.name;
      function initialOf(id: string) {
        const name = nameOf(id);
        if (!name) return undefined;
        return name.length;
      }`,
    "[initialOf(id), nameOf(id) || 'none', teamOf({ name: id })]",
  ),
});

describe("rewrites", () => {
  test.for(cases)("%s", async ([, input]) => {
    const { text } = await rewritten("nullable-function", input);
    expect(text).not.toMatch(/fromNullable\(\w+\(\w*\)\.to(Undefined|Null)/);
    expect(text.split("--- src/main.ts\n")[1]).toMatchSnapshot();
  });

  test.for(LIBRARIES)("all of them for %s", async (library) => {
    for (const { name, text, fallbacks } of await rewrittenTogether("nullable-function", cases, library))
      expect([text.split("--- src/main.ts\n")[1], ...fallbacks].join("\n")).toMatchSnapshot(name);
  });
});

test.for<[string, Record<string, string>, string]>([
  ["is silenced", {}, "// fp-lantern-disable-next-line\n"],
  ["is in an ignored file", { "fp-lantern.json": '{ "ignore": ["src/users.ts"] }' }, ""],
])("a function that %s does not come along", ([, files, comment]) => {
  const [first, ...rest] = CHAIN.split("\n");
  const users = `${comment}export ${first}\n`;
  const { cli, read, typeErrors } = project({
    ...files,
    "src/users.ts": users,
    "src/a.ts": `import { userOf } from "./users";\n${rest.join("\n")}`,
  });
  cli("fix", "--rule", "nullable-function", "--write");
  expect([read("src/users.ts"), typeErrors()]).toEqual([users, ""]);
  expect(read("src/a.ts")).toContain("leadOf(id: string): Option<string>");
});
