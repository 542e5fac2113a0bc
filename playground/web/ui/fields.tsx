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
  const isTyped = useRef(false);
  // A value that arrives late must neither undo what is being typed nor become its first digits.
  const show = () => {
    const [input, text] = [field.current, value?.toString() ?? ""];
    if (!input || isTyped.current || input.value === text) return;
    input.value = text;
    if (input === document.activeElement) input.select();
  };
  useLayoutEffect(show, [value]);
  return (
    <label class="field">
      {label}
      <input
        ref={field}
        type="number"
        required={!limits.placeholder}
        {...limits}
        onInput={() => {
          isTyped.current = true;
        }}
        onBlur={() => {
          // Typing that ends with the text that it began with gives no change.
          if (!isTyped.current) return;
          isTyped.current = false;
          show();
        }}
        onChange={({ currentTarget: input }) => {
          isTyped.current = false;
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
