import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Details, Timeline } from "../../server/src/tracing/views/queries.ts";
import { useNavigator } from "./navigator.ts";
import { useAnswer } from "./use-answer.ts";

const LANES = { reader: "Reader", state: "State", writer: "Writer" } as const;

type Plot = NonNullable<Timeline["plots"][number]>;

/** The selected run from start to end. Slot 0 is its start, and each later slot is a slice of its steps. */
export function TimelinePane({ details: { run, position, steps, pins } }: { details: Details }): VNode {
  const navigator = useNavigator();
  const timeline = useAnswer({ kind: "timeline", run, pins: pins.map(({ path }) => path) });
  /** While the scrubber is held, it goes where the hand is and does not wait for answers. */
  const [held, setHeld] = useState<number>();
  const slots = (timeline?.failures.length ?? 0) + 1;
  const inset = `${50 / slots}%`;
  return (
    <div class="timeline" role="group" aria-label="Timeline">
      {Object.entries(LANES).map(([lane, name]) => (
        <div class="track" key={lane}>
          <span>{name}</span>
          <Lane name={name} kind={lane} slices={timeline?.lanes[lane as keyof typeof LANES] ?? []} />
        </div>
      ))}
      {timeline?.failures.some(Boolean) && (
        <div class="track">
          <span>Failures</span>
          <Lane name="Failures" kind="failure" slices={timeline.failures} />
        </div>
      )}
      {pins.map(({ name }, index) => {
        const plot = timeline?.plots[index];
        return plot && <PlotTrack key={name} name={name} plot={plot} />;
      })}
      <div class="scrubber">
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={position === 0 ? "the start" : `step ${position} of ${steps}`}
          title={`Step ${position.toLocaleString("en-US")} of ${steps.toLocaleString("en-US")}`}
          min={0}
          max={steps}
          value={held ?? position}
          style={{ left: inset, width: `calc(100% - 2 * ${inset})` }}
          onInput={({ currentTarget: { valueAsNumber } }) => {
            setHeld(valueAsNumber);
            navigator.scrub(run, valueAsNumber, () => setHeld((now) => (now === valueAsNumber ? undefined : now)));
          }}
        />
      </div>
    </div>
  );
}

function Lane({ name, kind, slices }: { name: string; kind: string; slices: readonly number[] }): VNode {
  const gap = slices.length <= 60 ? 0.06 : 0;
  const marks = (level: number, top: number): string =>
    slices
      .map((one, slice) =>
        one === level ? `M${slice + 1 + gap} ${top}h${1 - 2 * gap}V${1 - top}H${slice + 1 + gap}z` : "",
      )
      .join("");
  return (
    <svg
      class={`lane ${kind}`}
      role="img"
      aria-label={`${name} lane`}
      viewBox={`0 0 ${slices.length + 1} 1`}
      preserveAspectRatio="none"
    >
      <path class="read" d={marks(1, 0.3)} />
      <path class="changed" d={marks(2, 0)} />
    </svg>
  );
}

function PlotTrack({ name, plot }: { name: string; plot: Plot }): VNode {
  const known = plot.filter((range) => range !== null);
  const [least, most] = [Math.min(...known.map(([low]) => low)), Math.max(...known.map(([, high]) => high))];
  // Halved, as the difference of two finite numbers need not be finite.
  const y = (value: number): number => (most === least ? 0.5 : (most / 2 - value / 2) / (most / 2 - least / 2));
  const line = plot.map((range, slot) => {
    if (!range) return "";
    const [low, high, last] = range;
    return `${plot[slot - 1] ? `H${slot + 0.5}` : `M${slot + 0.5} ${y(last)}`}V${y(low)}V${y(high)}V${y(last)}H${slot + 1}`;
  });
  const span = `${least.toLocaleString("en-US")} to ${most.toLocaleString("en-US")}`;
  return (
    <div class="track plotted">
      <span title={`${name}: ${span}`}>
        {name}
        <small>{span}</small>
      </span>
      <svg
        class="plot"
        role="img"
        aria-label={`${name}, from ${span}`}
        viewBox={`0 -0.08 ${plot.length} 1.16`}
        preserveAspectRatio="none"
      >
        <path d={line.join("")} />
      </svg>
    </div>
  );
}
