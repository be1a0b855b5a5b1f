import type { VNode } from "preact";
import type { Move, Only } from "../../server/src/tracing/views/queries.ts";
import { IconButton } from "./controls.tsx";
import { useNavigator } from "./navigator.ts";

const STEPS: readonly (readonly [Move, icon: string, label: string, shortcut: string])[] = [
  ["back", "debug-step-back", "Step back", "Shift+F10"],
  ["forward", "debug-step-into", "Step forward", "F11"],
  ["over", "debug-step-over", "Step over", "F10"],
  ["out", "debug-step-out", "Step out", "Shift+F11"],
];

const KINDS: Readonly<Record<Only, string>> = {
  all: "All steps",
  changes: "State changes",
  failures: "Failures",
  reader: "Reader",
  state: "State",
  writer: "Writer",
};

export function Toolbar(): VNode {
  const navigator = useNavigator();
  const { details, position } = navigator;
  const { search, isFiltered, only, isFolded } = position.listing;
  const { count = 0, current } = details?.matches ?? {};
  const onKeyDown = ({ key, shiftKey }: KeyboardEvent): void => {
    if (key === "Enter") navigator.move(shiftKey ? "previousMatch" : "nextMatch");
    if (key === "Escape") navigator.list({ search: "" });
    if (key === "Escape" || key === "ArrowDown") document.querySelector<HTMLElement>(".steps")?.focus();
  };
  return (
    <div class="toolbar">
      <div class="buttons" role="group" aria-label="Stepping">
        {STEPS.map(([move, icon, label, shortcut]) => (
          <IconButton
            key={move}
            {...{ icon, label, shortcut }}
            isDisabled={details?.moves[move] === undefined}
            onClick={() => navigator.move(move)}
          />
        ))}
        <IconButton
          icon={isFolded ? "expand-all" : "collapse-all"}
          label={isFolded ? "Unfold all calls" : "Fold all calls"}
          onClick={() => navigator.list({ isFolded: !isFolded, toggled: [] })}
        />
      </div>
      <select
        aria-label="Show"
        value={only}
        onChange={({ currentTarget }) => navigator.list({ only: currentTarget.value as Only })}
      >
        {Object.entries(KINDS).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <div class="search" role="search">
        <input
          type="text"
          aria-label="Search names, lines and values"
          placeholder="Search names, lines and values"
          spellcheck={false}
          value={search}
          onInput={({ currentTarget }) => navigator.list({ search: currentTarget.value })}
          onKeyDown={onKeyDown}
        />
        <span class="found" role="status">
          {search.trim() &&
            (count === 0
              ? "No results"
              : `${current?.toLocaleString("en-US") ?? "?"} of ${count.toLocaleString("en-US")}`)}
        </span>
        {count > 0 && (
          <IconButton
            icon="arrow-up"
            label="Previous match"
            shortcut="Shift+Enter"
            onClick={() => navigator.move("previousMatch")}
          />
        )}
        {count > 0 && (
          <IconButton
            icon="arrow-down"
            label="Next match"
            shortcut="Enter"
            onClick={() => navigator.move("nextMatch")}
          />
        )}
        <IconButton
          icon="list-filter"
          label="Show only matches"
          isPressed={isFiltered}
          onClick={() => navigator.list({ isFiltered: !isFiltered })}
        />
      </div>
    </div>
  );
}
