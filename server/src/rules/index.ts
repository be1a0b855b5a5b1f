import { callsToPipe } from "./composition/calls-to-pipe.ts";
import { lambdaToFlow } from "./composition/lambda-to-flow.ts";
import { pipeToCalls } from "./composition/pipe-to-calls.ts";
import { curryFunction } from "./currying/curry-function.ts";
import { uncurryFunction } from "./currying/uncurry-function.ts";
import { extractLens } from "./extract-lens.ts";
import { failFastValidation } from "./fail-fast-validation/index.ts";
import { lensToSpread } from "./lens-to-spread/index.ts";
import { liftCall } from "./lift-call.ts";
import { memoizeFunction } from "./memoize-function.ts";
import { mismatchedCopy } from "./mismatched-copy.ts";
import { bareYield } from "./monads/bare-yield.ts";
import { chainToGenerator } from "./monads/chain-to-generator.ts";
import { chainedValidations } from "./monads/chained-validations.ts";
import { droppedProgram } from "./monads/dropped-program.ts";
import { generatorToChain } from "./monads/generator-to-chain.ts";
import { mapThenSequence } from "./monads/map-then-sequence.ts";
import { mixedMonads } from "./monads/mixed-monads.ts";
import { nestedMap } from "./monads/nested-map.ts";
import { nestedCopy } from "./nested-copy/index.ts";
import { nonEmptyParameter } from "./non-empty-parameter.ts";
import { nullableFunction } from "./nullable-function/index.ts";
import { writeOnlyImplementation } from "./only-implementation.ts";
import { contextToReader } from "./programs/context-to-reader.ts";
import { statePassing } from "./programs/state-passing.ts";
import { valueWithLog } from "./programs/value-with-log.ts";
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
  callsToPipe,
  pipeToCalls,
  lambdaToFlow,
  curryFunction,
  uncurryFunction,
  memoizeFunction,
  writeOnlyImplementation,
  nonEmptyParameter,
  chainToGenerator,
  generatorToChain,
  nestedMap,
  mapThenSequence,
  contextToReader,
  statePassing,
  valueWithLog,
  mixedMonads,
  droppedProgram,
  bareYield,
  chainedValidations,
];
