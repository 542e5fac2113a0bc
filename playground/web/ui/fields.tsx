import { useLayoutEffect, useRef } from "preact/hooks";

interface NumberProps {
  label: string;
  value: number | undefined;
  min: number;
  max: number;
  /** What an empty field means, if it may be empty. */
  placeholder?: string;
  onChange(value: number | undefined): void;
}

/** A whole number. A value out of range is not passed on, and the browser says why. */
export function NumberField({ label, value, onChange, ...limits }: NumberProps) {
  const field = useRef<HTMLInputElement>(null);
  // Only a new value is written, so that a render does not undo what is being typed.
  useLayoutEffect(() => {
    if (field.current) field.current.value = value?.toString() ?? "";
  }, [value]);
  return (
    <label class="field">
      {label}
      <input
        ref={field}
        type="number"
        required={!limits.placeholder}
        {...limits}
        onChange={({ currentTarget: input }) => {
          if (input.reportValidity()) onChange(input.value ? input.valueAsNumber : undefined);
        }}
      />
    </label>
  );
}

interface SwitchProps {
  label: string;
  value: boolean;
  onChange(value: boolean): void;
}

export function Switch({ label, value, onChange }: SwitchProps) {
  return (
    <label class="field">
      <input type="checkbox" checked={value} onChange={() => onChange(!value)} />
      {label}
    </label>
  );
}
