import type { VNode } from "preact";
import { useReducer, useState } from "preact/hooks";
import type { Gap, Part, Path } from "../../server/src/tracing/views/queries.ts";
import { Icon, IconButton } from "./controls.tsx";
import { useNavigator } from "./navigator.ts";
import { useAnswer } from "./use-answer.ts";

const SIGNS = { added: "+", removed: "−", changed: "~" } as const;

interface Props {
  /** Which of the pane's values this is a part of. Parts of "state" can be pinned. */
  readonly root: string;
  readonly part: Part;
  readonly path?: Path;
  /** The value that it is an entry of. */
  readonly holder?: number;
}

type Owner = Required<Omit<Props, "holder">>;

/** A value and how it differs from the one before. What was not sent is fetched when it is opened. */
export function ValueTree({ root, part, path = [], holder }: Props): VNode {
  const navigator = useNavigator();
  const [, redraw] = useReducer<number, void>((tick) => tick + 1, 0);
  const { key, kind, text, heading, change, was, entries } = part;
  const address = JSON.stringify([root, ...path]);
  const isOpen = heading !== undefined && (navigator.opened.get(address) ?? entries !== undefined);
  // An open group leaves the marking to its entries.
  const mark = change === "inside" ? (isOpen ? undefined : "changed") : change;
  const label = (
    <span class="content">
      {(key !== "" || path.length > 0) && <span class="key">{key}: </span>}
      {was !== undefined && (
        <>
          <del>{was}</del> →{" "}
        </>
      )}
      <span class={`${heading === undefined ? kind : "note"} ${was === undefined ? "" : "now"}`}>
        {isOpen ? heading : text}
      </span>
    </span>
  );
  const toggle = (): void => {
    navigator.opened.set(address, !isOpen);
    redraw();
  };
  return (
    <div class="part">
      <div class={`line ${mark ?? ""}`}>
        {mark && (
          <span class="sign" role="img" aria-label={mark}>
            {SIGNS[mark]}
          </span>
        )}
        {heading === undefined ? (
          label
        ) : (
          <button type="button" class="opener" aria-expanded={isOpen} onClick={toggle}>
            <Icon name={isOpen ? "chevron-down" : "chevron-right"} />
            {label}
          </button>
        )}
        {root !== "expected" && change !== "removed" && !(root === "args" && path.length === 0) && (
          <span class="origin">
            <IconButton
              icon="debug-reverse-continue"
              label={`Go to where ${path.join(".") || "this value"} came from`}
              shortcut="O"
              // An argument's name is not a field of any value.
              onClick={() =>
                navigator.moveToOrigin(
                  holder === undefined || (root === "args" && path.length === 1)
                    ? { id: part.id }
                    : { id: part.id, key, holder },
                )
              }
            />
          </span>
        )}
        {root === "state" && (
          <IconButton
            icon="pin"
            label={`Pin ${path.join(".") || "the state"}`}
            isPressed={navigator.isPinned(path)}
            onClick={() => navigator.togglePin(path)}
          />
        )}
      </div>
      {isOpen && (
        <div class="entries" role="group">
          {entries ? <Entries {...{ root, part, path, entries }} /> : <Fetched {...{ root, part, path }} />}
        </div>
      )}
    </div>
  );
}

function Entries({ entries, ...owner }: Owner & { entries: readonly (Part | Gap)[] }): VNode {
  return (
    <>
      {entries.map((entry, index) =>
        "from" in entry ? (
          <More key={`${entry.from} ${entry.to}`} gap={entry} {...owner} />
        ) : (
          <ValueTree
            key={index}
            root={owner.root}
            part={entry}
            path={[...owner.path, entry.key]}
            holder={owner.part.id}
          />
        ),
      )}
    </>
  );
}

function Fetched({ gap, ...owner }: Owner & { gap?: Gap }): VNode {
  const { id, against } = owner.part;
  const entries = useAnswer({ kind: "entries", id, against, from: gap?.from ?? 0, to: gap?.to });
  return <Entries entries={entries ?? []} {...owner} />;
}

function More({ gap, ...owner }: Owner & { gap: Gap }): VNode {
  const [isOpen, setOpen] = useState(false);
  if (isOpen) return <Fetched gap={gap} {...owner} />;
  const what =
    gap.changes > 0
      ? `more, ${gap.changes.toLocaleString("en-US")} changed`
      : owner.part.against === undefined
        ? "more"
        : "unchanged";
  return (
    <button type="button" class="link more" onClick={() => setOpen(true)}>
      … {(gap.to - gap.from).toLocaleString("en-US")} {what}
    </button>
  );
}
