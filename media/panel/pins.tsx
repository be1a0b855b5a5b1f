import type { VNode } from "preact";
import { counted } from "../../server/src/tracing/views/counted.ts";
import type { PinView } from "../../server/src/tracing/views/queries.ts";
import { IconButton, Section } from "./controls.tsx";
import { useNavigator } from "./navigator.ts";

/** Each pinned path's value now, and the changes to it just before and after. */
export function Pins({ pins }: { pins: readonly PinView[] }): VNode {
  const navigator = useNavigator();
  return (
    <Section title="Pinned">
      {pins.map(({ path, name, text, changes, previous, next, history }, index) => {
        const jump = (direction: "previous" | "next", row: number | undefined, key: string): VNode => (
          <IconButton
            icon={direction === "next" ? "arrow-right" : "arrow-left"}
            label={`${direction === "next" ? "Next" : "Previous"} change of ${name}`}
            shortcut={index === pins.length - 1 ? key : undefined}
            isDisabled={row === undefined}
            onClick={() => navigator.moveToChange(direction, index)}
          />
        );
        return (
          <div key={name} class="pin">
            <div class="pinned">
              <span class="text">
                <span class="key">{name}: </span>
                {text}
              </span>
              <span class="note">{counted(changes, "change")}</span>
              {jump("previous", previous, "[")}
              {jump("next", next, "]")}
              <IconButton icon="close" label={`Unpin ${name}`} onClick={() => navigator.togglePin(path)} />
            </div>
            <ol aria-label={`History of ${name}`}>
              {history.map((change) => (
                <li key={change.row}>
                  <button type="button" aria-current={change.isCurrent} onClick={() => navigator.select(change.row)}>
                    <span class="note">{change.number === 0 ? "start" : `step ${change.number}`}</span>
                    <span class="text">{change.text}</span>
                    <span class="note">{change.place}</span>
                  </button>
                </li>
              ))}
            </ol>
          </div>
        );
      })}
    </Section>
  );
}
