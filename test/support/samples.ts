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
