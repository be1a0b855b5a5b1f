import { pipe } from "@fp-lantern/runtime";

const trim = (text: string): string => text.trim();
const words = (text: string): string[] => text.split(" ");
const count = (all: string[]): number => all.length;

export const wordCount = count(words(trim(" one two three ")));

export const tidyWords = (text: string) => words(trim(text));

export const side = pipe(49, Math.sqrt, (length) => length.toFixed(1));
