import type { VNode } from "preact";
import type { Details } from "../../server/src/tracing/views/queries.ts";
import { Icon, Notice, Section } from "./controls.tsx";
import { Comparison, FailureSummary } from "./failure.tsx";
import { Log } from "./log.tsx";
import { useNavigator } from "./navigator.ts";
import { Pins } from "./pins.tsx";
import { ValueTree } from "./value-tree.tsx";

/** All that is known at the selected row. */
export function DetailsPane({ details, problem }: { details: Details; problem: string | undefined }): VNode {
  const navigator = useNavigator();
  const { view, callers, code, remarks, causePlace, value, args, changed, failure, state, environments, log, pins } =
    details;
  return (
    <div class="details" role="region" aria-label="Selected step" tabIndex={0}>
      <nav aria-label="Callers">
        {callers.length < view.depth && "…"}
        {callers.map(({ row, name }) => (
          <span key={row}>
            <button type="button" class="link" onClick={() => navigator.select(row)}>
              {name}
            </button>
            <Icon name="chevron-right" />
          </span>
        ))}
        <b>{view.name}</b>
        <span class="note">{view.place}</span>
      </nav>
      {code && <code class="source">{code}</code>}
      {failure && <FailureSummary failure={failure} />}
      {causePlace !== undefined && (
        <Notice icon="debug-step-back">
          <button
            type="button"
            class="link"
            title="Go to where the failure began (B)"
            onClick={() => navigator.move("cause")}
          >
            Failure began at {causePlace || "an earlier step"}
          </button>
        </Notice>
      )}
      {[...remarks, ...[problem, navigator.originNote].filter((note) => note !== undefined)].map((remark) => (
        <Notice key={remark} icon="info">
          {remark}
        </Notice>
      ))}
      <div class="fields">
        {pins.length > 0 && <Pins pins={pins} />}
        {failure && <Comparison failure={failure} />}
        {args && (
          <Section title="Arguments">
            <ValueTree root="args" part={args} />
          </Section>
        )}
        {changed && (
          <Section title="Changed in place">
            <ValueTree root="changed" part={changed} />
          </Section>
        )}
        {value && (
          <Section title={value.title}>
            <ValueTree root="value" part={value.part} />
          </Section>
        )}
        {state && (
          <Section title="State">
            <ValueTree root="state" part={state} />
          </Section>
        )}
        {log && <Log key={`${details.run} ${log.from}`} run={details.run} log={log} />}
        {environments.length > 0 && (
          <Section title="Environment">
            {environments.map(({ row, title, part }, index) => (
              <div key={index} class="scope">
                {environments.length > 1 && (
                  <button type="button" class="link" onClick={() => navigator.select(row)}>
                    {title}
                  </button>
                )}
                <ValueTree root={`environment ${index}`} part={part} />
              </div>
            ))}
          </Section>
        )}
      </div>
    </div>
  );
}
