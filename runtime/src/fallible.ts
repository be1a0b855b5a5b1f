/*! FP Lantern runtime: fallible. MIT licence. */

import type { Transform } from "./program.js";
import { Program } from "./program.js";

/** What the async programs share: a failure side. */
export class FallibleProgram extends Program {
  recover(f: unknown): Program {
    return this.wrap("recover", f);
  }
  mapError(f: Transform): Program {
    return this.recover((error: unknown) => new Program("fail", f(error)));
  }
  ensure(test: Transform, onFalse: Transform): Program {
    return this.flatMap((value: unknown) =>
      test(value) ? new Program("of", value) : new Program("fail", onFalse(value)),
    );
  }
}
