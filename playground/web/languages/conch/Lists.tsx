import type { ConchList } from "#bindings";

/** Each list's values. Those already popped are faint, and the next one is outlined. */
export function Lists({ lists }: { lists: ConchList[] }) {
  return (
    <div class="conch-lists">
      {lists.flatMap(({ name, length, cursor, current, first, values }) => [
        <code key={name} title={`${name} reads as ${current}`}>
          {name}
        </code>,
        <div key={`${name} values`} class="values" data-list={name}>
          {first > 0 && <small>{first} more</small>}
          {[...values.entries()].map(([index, value]) => (
            <span key={first + index} data-side={Math.sign(first + index - cursor)}>
              {value}
            </span>
          ))}
          {first + values.length < length && <small>{length - first - values.length} more</small>}
          {length === 0 && <small>empty</small>}
        </div>,
      ])}
    </div>
  );
}
