import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useState } from "preact/hooks";
import type { Summary } from "../../server/src/tracing/views/queries.ts";
import { Notice } from "./controls.tsx";
import { DetailsPane } from "./details.tsx";
import { listen } from "./host.ts";
import { Navigator, NavigatorContext } from "./navigator.ts";
import { StepTree } from "./step-tree.tsx";
import { TimelinePane } from "./timeline.tsx";
import { Toolbar } from "./toolbar.tsx";

interface Props {
  readonly trace: string;
  readonly subject: string;
  readonly summary: Summary;
}

export function Debugger({ trace, subject, summary }: Props): VNode {
  const [, redraw] = useReducer<number, void>((tick) => tick + 1, 0);
  const [navigator] = useState(() => new Navigator(trace, subject, summary, () => redraw()));
  const [source, setSource] = useState<{ row: number; problem: string | undefined }>();
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => void (pressed(event, navigator) && event.preventDefault());
    document.addEventListener("keydown", onKeyDown);
    const stop = listen((message) => {
      if (message.type === "move") navigator.move(message.move);
      else if (message.type === "source") setSource(message);
    });
    return () => {
      document.removeEventListener("keydown", onKeyDown);
      stop();
    };
  }, [navigator]);
  const { details, error } = navigator;
  return (
    <NavigatorContext.Provider value={navigator}>
      {error && <Notice icon="error">{error}</Notice>}
      <Toolbar />
      {details && summary.hasTimeline && <TimelinePane details={details} />}
      <div class="panes">
        <StepTree digits={String(summary.steps).length} />
        {details && (
          <DetailsPane details={details} problem={source?.row === details.view.row ? source.problem : undefined} />
        )}
      </div>
    </NavigatorContext.Provider>
  );
}

/** Of the value that has the focus or the pointer, or else of what a failed test got wrong. */
function goToOrigin(focused: EventTarget | null, navigator: Navigator): void {
  const line = (focused instanceof Element && focused.closest(".line")) || document.querySelector(".line:hover");
  const button = line?.querySelector<HTMLElement>(":scope > .origin button");
  if (button) button.click();
  else navigator.move("origin");
}

function pressed({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent, navigator: Navigator): boolean {
  // These are the editor's keybindings, which the user can change. The browser must not act on them as well.
  if (key === "F10" || key === "F11") return true;
  const isTyping = target instanceof HTMLInputElement && target.type === "text";
  // AltGr, which some layouts need for brackets, counts as Ctrl with Alt.
  const isPlain = !isTyping && !metaKey && (!ctrlKey || altKey);
  if ((isPlain && key === "/") || ((ctrlKey || metaKey) && key === "f"))
    document.querySelector<HTMLElement>(".search input")?.focus();
  else if (isPlain && (key === "[" || key === "]")) navigator.moveToChange(key === "[" ? "previous" : "next");
  else if (isPlain && key === "b") navigator.move("cause");
  else if (isPlain && key === "o") goToOrigin(target, navigator);
  else return false;
  return true;
}
