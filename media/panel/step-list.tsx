import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from "@tanstack/virtual-core";
import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import type { Run, Trace } from "../../server/src/tracing/format.ts";
import { preview } from "../../server/src/tracing/preview.ts";
import { placeOf, siteOfRow, summaryOf } from "./rows.ts";

const ROW_HEIGHT = 24;
const LANES: Readonly<Record<string, string>> = {
  ask: "reader",
  local: "reader",
  get: "state",
  put: "state",
  modify: "state",
  transition: "state",
  tell: "writer",
};

interface Props {
  readonly trace: Trace;
  readonly run: Run;
  readonly selected: number;
  readonly onSelect: (row: number) => void;
}

/** Draws only the rows in view. */
export function StepList({ trace, run, selected, onSelect }: Props): VNode {
  const count = run.steps.length + 1;
  const scroller = useRef<HTMLDivElement>(null);
  const [, redraw] = useReducer<number, void>((tick) => tick + 1, 0);
  const [rows] = useState(
    () =>
      new Virtualizer<HTMLDivElement, HTMLDivElement>({
        count,
        overscan: 10,
        estimateSize: () => ROW_HEIGHT,
        getScrollElement: () => scroller.current,
        scrollToFn: elementScroll,
        observeElementRect,
        observeElementOffset,
        onChange: () => redraw(),
      }),
  );
  useLayoutEffect(() => {
    // oxlint-disable no-underscore-dangle -- the library's names for its framework hooks
    const unmount = rows._didMount();
    rows._willUpdate();
    return unmount;
  }, [rows]);
  useLayoutEffect(() => rows.scrollToIndex(selected), [rows, selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: count,
      Home: -count,
      Enter: 0,
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    onSelect(Math.min(Math.max(selected + move, 0), count - 1));
  };

  return (
    <div
      class="steps"
      ref={scroller}
      role="listbox"
      aria-label="Steps"
      aria-activedescendant={`row-${selected}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${rows.getTotalSize()}px` }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const step = run.steps[index];
          const { result } = run;
          const site = siteOfRow(run, index);
          const op = step?.op ?? result?.ended ?? "result";
          return (
            <div
              key={index}
              id={`row-${index}`}
              class="step"
              role="option"
              aria-selected={index === selected}
              aria-posinset={index + 1}
              aria-setsize={count}
              title={trace.sites[site ?? -1]?.code}
              style={{ top: `${start}px`, height: `${ROW_HEIGHT}px` }}
              onClick={() => onSelect(index)}
            >
              <span class="count" style={{ minWidth: `${String(count).length + 1}ch` }}>
                {step && index + 1}
              </span>
              <span class={`op ${step ? (LANES[op] ?? "") : op}`}>{op}</span>
              <span class="summary">
                {step
                  ? summaryOf(step, trace.values)
                  : result
                    ? preview(trace.values, result.value, 120)
                    : "did not finish"}
              </span>
              <span class="place">
                <span class="owner">{step && trace.sites[site ?? -1]?.owner} </span>
                {placeOf(trace, site)}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}
