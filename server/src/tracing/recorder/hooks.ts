import { types } from "node:util";
import type { Tracer } from "../../../../runtime/src/tracer.ts";
import { classOf, hasParts, type Class } from "./contents.ts";
import type { Hooks, RuntimeHook, SiteAt, SourceSite } from "./contract.ts";
import { Marks, type Mark, type Origin } from "./marks.ts";
import type { Recording } from "./recording.ts";

function classOfAny(value: unknown): Class | undefined {
  return typeof value === "object" && value !== null && !types.isProxy(value) ? classOf(value) : undefined;
}

/** A function that a library made, such as a memoized one, has no instrumented `return`. It is known by its call. */
function unseenFunction(program: object, call: SourceSite): Origin | undefined {
  if (!call.isPlain || !hasParts(program)) return undefined;
  return { kind: "function", name: call.callee ?? "", definition: call, call, inner: undefined };
}

/** What instrumented code calls for the bundled runtime, and the tracer that goes with it. */
export function hooksFor(recording: Recording, at: SiteAt): { hooks: Hooks<RuntimeHook>; tracer: Tracer } {
  let runningAt: SourceSite | undefined;
  /** The function that has just returned a program, and does not yet know where it was called. */
  let returning: Origin | undefined;

  const markOf = (site: number, value: unknown): Mark | undefined =>
    Marks.of(value) ?? (classOfAny(value)?.isProgram ? Marks.put(value as object, at(site)) : undefined);

  const addOrigin = (kind: Origin["kind"], site: number, value: unknown): Origin | undefined => {
    const mark = markOf(site, value);
    if (!mark) return undefined;
    const definition = at(site);
    // A constant or a remembered program is shared, and would gather the name of every function that passes it on.
    for (let origin = mark.origin; origin; origin = origin.inner)
      if (origin.kind === "constant" || origin.definition === definition) return undefined;
    return (mark.origin = { kind, name: definition.name ?? "", definition, call: undefined, inner: mark.origin });
  };

  const hooks: Record<RuntimeHook, (site: number, value: unknown) => unknown> = {
    built(site, value) {
      runningAt = undefined;
      if (typeof value !== "object" || value === null) return value;
      const mark = Marks.of(value);
      if (mark) {
        if (returning && mark.origin === returning) returning.call = at(site);
        returning = undefined;
        return value;
      }
      const found = classOfAny(value);
      if (found?.isProgram) Marks.put(value, at(site), unseenFunction(value, at(site)));
      else if (found?.failure) recording.active.at(-1)?.sawFailure(found.failure, value, at(site));
      return value;
    },
    returned(site, value) {
      returning = addOrigin("function", site, value);
      return value;
    },
    named(site, value) {
      addOrigin("constant", site, value);
      return value;
    },
    running(site, value) {
      runningAt = at(site);
      return value;
    },
    into(site, value) {
      const run = recording.active.at(-1);
      run?.safely(() => {
        if (markOf(site, value)) run.scopes.use(value, at(site));
        else if (at(site).callee && types.isGeneratorObject(value)) run.scopes.enterGenerator(at(site));
      });
      return value;
    },
    back(site, value) {
      const run = recording.active.at(-1);
      run?.safely(() => run.scopes.leaveGenerator(at(site), value));
      return value;
    },
    thrown(site, value) {
      recording.thrown = { site: at(site), value };
      return value;
    },
  };

  const tracer: Tracer = (kind, environment, state) => {
    const site = runningAt;
    runningAt = undefined;
    return recording.start(kind, environment, state, site);
  };
  return { hooks, tracer };
}
