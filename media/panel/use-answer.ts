import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Query } from "../../server/src/tracing/views/queries.ts";
import type { Answer } from "./host.ts";
import { useNavigator } from "./navigator.ts";

/** The latest answer, which stays until the next has come. One question is out at a time, so scrolling builds no backlog. */
export function useAnswer<Q extends Query>(query: Q): Answer<Q> | undefined {
  const navigator = useNavigator();
  const [answer, setAnswer] = useState<Answer<Q>>();
  const asking = useRef<{ wanted?: Q | undefined; isBusy: boolean }>({ isBusy: false }).current;
  useLayoutEffect(() => {
    asking.wanted = query;
    if (asking.isBusy) return;
    asking.isBusy = true;
    const work = async (): Promise<void> => {
      for (let next = asking.wanted; next; next = asking.wanted) {
        asking.wanted = undefined;
        await navigator.ask(next).then(setAnswer, (error: unknown) => navigator.report(error));
      }
      asking.isBusy = false;
    };
    void work();
  }, [JSON.stringify(query)]);
  return answer;
}
