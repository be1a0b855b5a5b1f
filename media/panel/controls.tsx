import type { ComponentChildren, VNode } from "preact";

export function Icon({ name }: { name: string }): VNode {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

interface ButtonProps {
  readonly icon: string;
  readonly label: string;
  /** The key that does the same, for the tooltip. */
  readonly shortcut?: string;
  readonly isPressed?: boolean;
  readonly isDisabled?: boolean;
  readonly onClick: () => void;
}

/** It keeps the focus when it is disabled, so that stepping to the end of a trace does not lose the keyboard. */
export function IconButton({ icon, label, shortcut, isPressed, isDisabled, onClick }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon"
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-pressed={isPressed}
      aria-disabled={isDisabled}
      onClick={() => isDisabled || onClick()}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Notice({ icon, children }: { icon: string; children: ComponentChildren }): VNode {
  return (
    <p class="notice" role={icon === "error" ? "alert" : "status"}>
      <Icon name={icon} />
      <span>{children}</span>
    </p>
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}
