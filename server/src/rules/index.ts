import { callsToPipe } from "./functions/composition/calls-to-pipe.ts";
import { lambdaToFlow } from "./functions/composition/lambda-to-flow.ts";
import { pipeToCalls } from "./functions/composition/pipe-to-calls.ts";
import { curryFunction } from "./functions/currying/curry-function.ts";
import { uncurryFunction } from "./functions/currying/uncurry-function.ts";
import { memoizeFunction } from "./functions/memoize-function.ts";
import { nonEmptyParameter } from "./functions/non-empty-parameter.ts";
import { writeOnlyImplementation } from "./functions/only-implementation.ts";
import { droppedResult } from "./misuse/dropped-result.ts";
import { droppedUpdate } from "./misuse/dropped-update.ts";
import { swallowedFailure } from "./misuse/swallowed-failure.ts";
import { thrownWrapper } from "./misuse/thrown-wrapper.ts";
import { wrappedCondition } from "./misuse/wrapped-condition.ts";
import { wrappedText } from "./misuse/wrapped-text.ts";
import { bareYield } from "./monads/bare-yield.ts";
import { chainToGenerator } from "./monads/chain-to-generator.ts";
import { droppedProgram } from "./monads/dropped-program.ts";
import { generatorToChain } from "./monads/generator-to-chain.ts";
import { ladderToGenerator } from "./monads/ladder-to-generator.ts";
import { mapThenSequence } from "./monads/map-then-sequence.ts";
import { mixedMonads } from "./monads/mixed-monads.ts";
import { nestedMap } from "./monads/nested-map.ts";
import { extractLens } from "./optics/extract-lens.ts";
import { lensToSpread } from "./optics/lens-to-spread/index.ts";
import { mismatchedCopy } from "./optics/mismatched-copy.ts";
import { nestedCopy } from "./optics/nested-copy/index.ts";
import { liftCall } from "./option/lift-call.ts";
import { nullableFunction } from "./option/nullable-function/index.ts";
import { throwingFunction } from "./option/throwing-function.ts";
import { contextToReader } from "./programs/context-to-reader.ts";
import { statePassing } from "./programs/state-passing.ts";
import { valueWithLog } from "./programs/value-with-log.ts";
import type { Rule } from "./rule.ts";
import { manualUnwrap } from "./unwrapping/manual-unwrap.ts";
import { roundTrip } from "./unwrapping/round-trip.ts";
import { chainedValidations } from "./validation/chained-validations.ts";
import { failFastValidation } from "./validation/fail-fast-validation/index.ts";
import { reportEveryError } from "./validation/report-every-error.ts";

export const rules: readonly Rule[] = [
  nestedCopy,
  extractLens,
  lensToSpread,
  mismatchedCopy,
  nullableFunction,
  throwingFunction,
  liftCall,
  failFastValidation,
  reportEveryError,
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
  ladderToGenerator,
  manualUnwrap,
  roundTrip,
  nestedMap,
  mapThenSequence,
  contextToReader,
  statePassing,
  valueWithLog,
  mixedMonads,
  droppedProgram,
  bareYield,
  chainedValidations,
  wrappedCondition,
  wrappedText,
  thrownWrapper,
  swallowedFailure,
  droppedResult,
  droppedUpdate,
];
