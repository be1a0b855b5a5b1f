import { failFastValidation } from "./fail-fast-validation/index.ts";
import { nestedCopy } from "./nested-copy/index.ts";
import { nullableFunction } from "./nullable-function/index.ts";
import type { Rule } from "./rule.ts";

export const rules: readonly Rule[] = [nestedCopy, nullableFunction, failFastValidation];
