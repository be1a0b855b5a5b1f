export const COPY = `export function rename(s: { user: { name: string } }) {
  return { ...s, user: { ...s.user, name: "Zoë 🦊" } };
}
`;
export const LENS_UPDATE = 'Lens.focus(s).at("user", "name").set("Zoë 🦊")';

export const NULLABLE = `export function portOf(name: string): number | undefined {
  return name === "web" ? 80 : undefined;
}
`;
export const callerOf = (specifier: string) =>
  `import { portOf } from "${specifier}";\nexport const port = portOf("web");\n`;
export const UPDATED_CALL = 'portOf("web").toUndefined()';

export const MISMATCH = `type Box = { seen: number; size: number };
export const touch = (s: { inbox: Box; archive: Box }) => ({
  ...s,
  inbox: { ...s.archive, seen: 1 },
});
`;

export const VALIDATOR = `export function checkName(name: string): void {
  if (name !== name.trim()) throw new Error("spaces");
  if (name.length > 9) throw new Error("long");
}
`;

/** The arguments that make a command take the three main rules. */
export const THREE_RULES = ["nested-copy", "nullable-function", "fail-fast-validation"].flatMap((id) => ["--rule", id]);

/** Three functions that an Option can pass between. */
export const CHAIN = `const userOf = (id: string) => new Map([["u", { team: "t" }]]).get(id);
const teamOf = (user: { team: string }) => new Map([["t", { lead: "l" }]]).get(user.team);
export function leadOf(id: string): string | undefined {
  const user = userOf(id);
  if (!user) return undefined;
  const team = teamOf(user);
  if (!team) return undefined;
  return team.lead;
}
`;

export const DEEP_COPY = `export function move(s: { user: { home: { city: string } } }) {
  return { ...s, user: { ...s.user, home: { ...s.user.home, city: "Oslo" } } };
}
`;
