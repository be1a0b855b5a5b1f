import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

export const ROW_HEIGHT = 22;
/** A browser cannot lay out a million rows' height, so beyond this a pixel of the scroll bar stands for several. */
const TALLEST = 2_000_000;

export interface VirtualRows {
  readonly scroller: RefObject<HTMLDivElement | null>;
  /** How far down the list the view is, as if the list had its full height. */
  readonly offset: number;
  readonly viewHeight: number;
  readonly scrollHeight: number;
  readonly onScroll: () => void;
  readonly onWheel: (event: WheelEvent) => void;
  readonly reveal: (index: number) => void;
}

export function useVirtualRows(total: number): VirtualRows {
  const scroller = useRef<HTMLDivElement>(null);
  const [wanted, setWanted] = useState(0);
  const [viewHeight, setViewHeight] = useState(0);
  /** The scroll position that was set last, to tell it from one that the user chose. */
  const placed = useRef(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setViewHeight(scroller.current?.clientHeight ?? 0));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const scrollHeight = Math.min(total * ROW_HEIGHT, TALLEST);
  const furthest = Math.max(total * ROW_HEIGHT - viewHeight, 0);
  const scale = furthest > 0 ? furthest / (scrollHeight - viewHeight) : 1;
  const offset = Math.min(wanted, furthest);
  const moveTo = (to: number): void => {
    const next = Math.max(Math.min(to, furthest), 0);
    setWanted(next);
    if (!scroller.current) return;
    scroller.current.scrollTop = next / scale;
    placed.current = scroller.current.scrollTop;
  };
  return {
    scroller,
    offset,
    viewHeight,
    scrollHeight,
    onScroll() {
      const top = scroller.current?.scrollTop ?? 0;
      if (top !== placed.current) setWanted((placed.current = top) * scale);
    },
    onWheel(event) {
      if (scale === 1) return;
      event.preventDefault();
      moveTo(offset + event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT));
    },
    reveal(index) {
      const top = index * ROW_HEIGHT;
      const isFar = top < offset - 2 * ROW_HEIGHT || top > offset + viewHeight + 2 * ROW_HEIGHT;
      moveTo(
        isFar ? top - (viewHeight - ROW_HEIGHT) / 2 : Math.min(Math.max(offset, top + ROW_HEIGHT - viewHeight), top),
      );
    },
  };
}
