import { Monad, Option } from "@fp-lantern/runtime";

const parse = (text: string): Option<number> => Option.some(Number(text)).filter(Number.isFinite);

export const nested = Option.some("80").map(parse);

export const ports = Monad.option.sequence(["80", "443"].map(parse));
