import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface Props {
  icon?: LucideIcon;
  /** The name of a button that shows only its icon. */
  label?: string;
  /** Its key, for the tooltip. */
  shortcut?: string;
  kind?: "primary" | "outlined";
  pressed?: boolean;
  disabled?: boolean;
  onClick(): void;
  children?: ComponentChildren;
}

export function Button({ icon: Icon, label, shortcut, kind, pressed, children, ...rest }: Props) {
  return (
    <button
      type="button"
      class={`button ${kind ?? ""}`}
      aria-label={label}
      aria-pressed={pressed}
      title={[label, shortcut && `(${shortcut})`].filter(Boolean).join(" ") || undefined}
      {...rest}
    >
      {Icon && <Icon size={16} />}
      {children && <span>{children}</span>}
    </button>
  );
}
