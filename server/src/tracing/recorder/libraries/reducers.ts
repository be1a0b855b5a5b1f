// A reducer is a State program whose steps are its actions. Its run goes on for as long as it is given the state that it gave.
import { types } from "node:util";
import { ownValue } from "../contents.ts";
import type { Hooks, ReducerHook, SiteAt, SourceSite } from "../contract.ts";
import { hiddenField } from "../marks.ts";
import type { Recording } from "../recording.ts";
import type { RunRecording } from "../run-recording.ts";
import { changesIn, type Change } from "./slices.ts";

type Fn = (this: unknown, ...args: unknown[]) => unknown;

/** So many stores of one reducer are told apart. */
const MAX_STORES = 8;
/** So many actions of one batch are known again when React repeats them. */
const MAX_RECENT = 32;

interface Call {
  readonly site: SourceSite;
  readonly state: unknown;
  readonly action: unknown;
  /** What the reducers that it called have changed. */
  readonly inner: Change[];
  returned?: { readonly site: SourceSite; readonly value: unknown };
  threw?: { readonly error: unknown };
}

/** An action that changed a store. A state has more than one object for it if the action was run again. */
interface Transition {
  readonly before: readonly unknown[];
  readonly action: unknown;
  readonly after: unknown[];
}

interface Store {
  readonly run: RunRecording | undefined;
  readonly test: RunRecording | undefined;
  state: unknown[];
  readonly recent: Transition[];
}

export function reducerHooks(recording: Recording, at: SiteAt): Hooks<ReducerHook> {
  const calls: Call[] = [];
  const stores = new Map<SourceSite, Store[]>();
  const wrappers = hiddenField<Fn>();

  const begin = (site: SourceSite, state: unknown, action: unknown): void =>
    void calls.push({ site, state, action, inner: [] });
  const update = (news: Pick<Call, "returned" | "threw">): void => void Object.assign(calls.at(-1) ?? {}, news);

  function end(): void {
    const [call, outer] = [calls.pop(), calls.at(-1)];
    if (!call) return;
    const { state, returned, inner } = call;
    // Redux Toolkit's cases change a draft, so all that they can tell is their line.
    if (types.isProxy(state)) return void outer?.inner.push({ site: returned?.site ?? call.site });
    if (!outer) return record(call);
    if (!returned || Object.is(returned.value, state)) return;
    const sites = inner.filter((change) => !("after" in change) || change.after === returned.value);
    const own = { site: sites.at(-1)?.site ?? returned.site, after: returned.value };
    outer.inner.push(...(inner.length > sites.length ? inner : []), own);
  }

  function record(call: Call): void {
    const { site, state, action, returned, threw, inner } = call;
    const type = Object(action) === action ? ownValue(action as object, "type") : undefined;
    const op = typeof type === "string" ? type : "action";
    const after = returned ? returned.value : state;
    // Redux probes each reducer as it starts.
    if (op.startsWith("@@") && !threw) return;
    const test = recording.currentTest();
    const known = (stores.get(site) ?? []).filter((one) => one.test === test);
    const current = known.findLast((one) => one.state.includes(state));
    // In strict mode React runs each action twice, or a whole batch of them, and may keep either result.
    const isRepeat = (one: Transition): boolean => one.action === action && one.before.includes(state);
    const repeated = current || threw ? undefined : known.flatMap(({ recent }) => recent).findLast(isRepeat);
    if (repeated) return void (repeated.after.length < MAX_RECENT && repeated.after.push(after));
    const store = current ?? {
      run: recording.startRun({ kind: "Reducer", name: site.name, site, state, isEndless: true }),
      test,
      state: [state],
      recent: [],
    };
    stores.set(site, [...known.filter((one) => one !== store).slice(1 - MAX_STORES), store]);
    if (threw) {
      const line = recording.throwSiteOf(threw.error) ?? site;
      return void store.run?.note({ op, site: line, value: threw.error, failing: { ended: "threw" } });
    }
    for (const step of changesIn(state, after, inner, returned?.site ?? site))
      store.run?.note({ op, ...step, value: action, role: "given", lane: "state" });
    if (Object.is(after, state)) return;
    if (store.recent.push({ before: store.state, action, after: (store.state = [after]) }) > MAX_RECENT)
      store.recent.shift();
  }

  /** Once for each function: React and Redux compare reducers. */
  function wrapped(site: SourceSite, reducer: Fn): Fn {
    const known = wrappers.of(reducer);
    if (known) return known;
    const wrapper: Fn = function (...args) {
      begin(site, args[0], args[1]);
      try {
        const value: unknown = Reflect.apply(reducer, this, args);
        update({ returned: { site, value } });
        return value;
      } catch (error) {
        update({ threw: { error } });
        throw error;
      } finally {
        end();
      }
    };
    for (const one of [reducer, wrapper]) wrappers.set(one, wrapper);
    return Object.defineProperties(wrapper, ownPropertiesOf(reducer));
  }

  return {
    reducer: (number, given: unknown) => (typeof given === "function" ? wrapped(at(number), given as Fn) : given),
    slice(number, given: unknown) {
      const isSlice = Object(given) === given && ownValue(given as object, "caseReducers") !== undefined;
      const reducer = isSlice ? ownValue(given as object, "reducer") : undefined;
      if (typeof reducer === "function") Reflect.set(given as object, "reducer", wrapped(at(number), reducer as Fn));
      return given;
    },
    reducing: (number, [state, action]: readonly unknown[]) => begin(at(number), state, action),
    reduced(number, value: unknown) {
      update({ returned: { site: at(number), value } });
      return value;
    },
    reducerThrew(_number, error: unknown) {
      update({ threw: { error } });
      return error;
    },
    reducerEnded: end,
  };
}

function ownPropertiesOf(fn: Fn): PropertyDescriptorMap {
  const all = Object.entries(Object.getOwnPropertyDescriptors(fn));
  return Object.fromEntries(all.filter(([key, { enumerable }]) => enumerable || key === "name" || key === "length"));
}
