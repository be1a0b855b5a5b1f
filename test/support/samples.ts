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
  if (name === "") throw new Error("empty");
  if (name.length > 9) throw new Error("long");
}
`;

/** The arguments that make a command take the three main rules. */
export const THREE_RULES = ["nested-copy", "nullable-function", "fail-fast-validation"].flatMap((id) => ["--rule", id]);
