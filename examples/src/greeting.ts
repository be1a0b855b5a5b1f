import { findUser } from "./users";

export function greeting(id: number): string {
  return `Hello, ${findUser(id)?.name ?? "stranger"}`;
}

export function isKnown(id: number): boolean {
  return findUser(id) !== undefined;
}
