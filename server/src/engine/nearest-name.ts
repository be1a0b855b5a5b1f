import { distance } from "fastest-levenshtein";

/** The name that was most likely meant: one that is a few letters away, or else one that contains what was typed. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const word = typed.toLowerCase();
  const letters = (text: string): string => [...text].toSorted().join("");
  const byDistance = names.toSorted((a, b) => distance(word, a) - distance(word, b));
  const isTypo = (name: string): boolean =>
    distance(word, name) <= Math.max(1, Math.floor(name.length / 3)) || letters(word) === letters(name);
  return byDistance.find(isTypo) ?? byDistance.find((name) => word.length >= 3 && name.includes(word));
}
