export function portOf(name: string): number | undefined {
  return name === "web" ? 80 : undefined;
}
