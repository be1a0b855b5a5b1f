import { extractLens } from "./extract-lens.ts";
import { failFastValidation } from "./fail-fast-validation/index.ts";
import { lensToSpread } from "./lens-to-spread/index.ts";
import { liftCall } from "./lift-call.ts";
import { mismatchedCopy } from "./mismatched-copy.ts";
import { nestedCopy } from "./nested-copy/index.ts";
import { nullableFunction } from "./nullable-function/index.ts";
import type { Rule } from "./rule.ts";
import { throwingFunction } from "./throwing-function.ts";

export const rules: readonly Rule[] = [
  nestedCopy,
  extractLens,
  lensToSpread,
  mismatchedCopy,
  nullableFunction,
  throwingFunction,
  liftCall,
  failFastValidation,
];
