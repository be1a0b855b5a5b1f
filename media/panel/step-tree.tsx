import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { RowView } from "../../server/src/tracing/views/queries.ts";
import { Icon } from "./controls.tsx";
import { useNavigator } from "./navigator.ts";
import { useAnswer } from "./use-answer.ts";
import { ROW_HEIGHT, useVirtualRows } from "./virtual-rows.ts";

/** Rows are fetched in blocks, with one to spare on each side of the view. */
const BLOCK = 16;
const INDENT = 12;
const MAX_LEVELS = 8;

/** Fetches and draws only the rows in view. */
export function StepTree({ digits }: { digits: number }): VNode {
  const navigator = useNavigator();
  const { details, position, reveals } = navigator;
  const [total, setTotal] = useState(0);
  const rows = useVirtualRows(total);
  const inView = Math.ceil(rows.viewHeight / ROW_HEIGHT);
  const from = Math.max(Math.floor(rows.offset / ROW_HEIGHT / BLOCK) - 1, 0) * BLOCK;
  const page = useAnswer({ kind: "rows", listing: position.listing, from, count: inView + 3 * BLOCK });
  useLayoutEffect(() => setTotal(page?.total ?? 0), [page?.total]);
  useLayoutEffect(() => {
    if (!details || rows.viewHeight === 0) return;
    // The tree grows as its rows come in. A trace that opens at an assertion must not have lost the test above it.
    rows.reveal(reveals <= 1 && details.index < inView - 1 ? 0 : details.index);
  }, [reveals, position.listing.toggled.length > 0 || total, rows.viewHeight]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const shifts: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: inView - 1,
      PageUp: 1 - inView,
      End: total,
      Home: -total,
      Enter: 0,
    };
    const shift = shifts[event.key];
    if (shift !== undefined) navigator.shift(shift);
    else if (event.key === "ArrowLeft" || event.key === "ArrowRight")
      navigator.foldOrMove(event.key === "ArrowLeft" ? "out" : "in");
    else if (event.key === " ") navigator.toggle(position.row);
    else return;
    event.preventDefault();
  };

  const shown = page?.rows ?? [];
  const selected = details?.view.row;
  // Deep in a recursion, the rows in view keep their shape and lose the indent that they share.
  const depths = shown.map(({ depth }) => depth);
  const shared = Math.max(...depths) > MAX_LEVELS ? Math.min(...depths) : 0;
  return (
    <div
      class="steps"
      ref={rows.scroller}
      role="tree"
      aria-label="Steps"
      aria-activedescendant={shown.some(({ row }) => row === selected) ? `row-${selected}` : undefined}
      tabIndex={0}
      style={{ "--digits": digits }}
      onKeyDown={onKeyDown}
      onScroll={rows.onScroll}
      onWheel={rows.onWheel}
    >
      <div role="none" style={{ height: `${rows.scrollHeight}px` }}>
        <div class="window" role="none" style={{ height: `${Math.min(rows.viewHeight, rows.scrollHeight)}px` }}>
          {shown.map((view, index) => (
            <Row
              key={view.row}
              view={view}
              top={((page?.from ?? 0) + index) * ROW_HEIGHT - rows.offset}
              level={Math.min(view.depth - shared, MAX_LEVELS)}
              isSelected={view.row === selected}
            />
          ))}
        </div>
      </div>
      {page?.total === 0 && <p class="nothing">No step passes this filter.</p>}
    </div>
  );
}

function Row({
  view,
  top,
  level,
  isSelected,
}: {
  view: RowView;
  top: number;
  level: number;
  isSelected: boolean;
}): VNode {
  const navigator = useNavigator();
  const { row, kind, isOpen, lane, isFailure, verdict } = view;
  const fold = (event: MouseEvent): void => {
    if (isOpen === undefined) return;
    event.stopPropagation();
    navigator.toggle(row);
  };
  return (
    <div
      id={`row-${row}`}
      class={`row ${kind} ${view.isCall ? "function" : ""} ${verdict ? "test" : ""} ${lane ?? ""} ${isFailure ? "failure" : ""} ${view.isMatch ? "match" : ""}`}
      role="treeitem"
      aria-level={view.depth + 1}
      aria-expanded={isOpen}
      aria-selected={isSelected}
      title={`${view.name}  ${view.text}`}
      style={{ top: `${top}px`, height: `${ROW_HEIGHT}px` }}
      onClick={() => navigator.select(row)}
      onDblClick={fold}
    >
      <span class="count">{view.number}</span>
      <span class="twistie" style={{ marginLeft: `${level * INDENT}px` }} onClick={fold}>
        {isOpen === undefined ? <span class="dot" /> : <Icon name={isOpen ? "chevron-down" : "chevron-right"} />}
      </span>
      <span class="name">{verdict ? <bdi>{view.name}</bdi> : view.name}</span>
      {verdict === "passed" && <span class="codicon codicon-pass" role="img" aria-label="passed" />}
      {isFailure && <span class="codicon codicon-error" role="img" aria-label="failure" />}
      {view.tags.map((tag) => (
        <span key={tag} class="tag">
          {tag}
        </span>
      ))}
      <span class="text">{view.text}</span>
      <span class="place">
        <span class="owner">{view.owner} </span>
        <span class="file">{view.place.replace(/:\d+$/, "")}</span>
        {/:\d+$/.exec(view.place)?.[0]}
      </span>
    </div>
  );
}
