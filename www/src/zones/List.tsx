import type { NodeList } from "../../wasm/zonelab";
import { pick } from "./choice";
import { walkButtons } from "./walk";

interface Props {
  name: string;
  hint: string;
  list: NodeList;
  selected?: number | null;
}

/** The waiting or the passed list. */
export function List({ name, hint, list: { count, first }, selected }: Props) {
  const entry = first.find((node) => node === selected) ?? first[0];
  return (
    <fieldset class={`node-list ${name.toLowerCase()}`} aria-label={name} onKeyDown={walkButtons}>
      <span class="hint" title={hint}>
        {name} ({count.toLocaleString("en")})
      </span>
      <div>
        {first.map((node) => (
          <button
            type="button"
            key={node}
            aria-pressed={node === selected}
            tabIndex={node === entry ? 0 : -1}
            title={`Show node ${node}`}
            onClick={() => pick({ node })}
          >
            {node}
          </button>
        ))}
        {count > first.length && <span class="hint">…</span>}
      </div>
    </fieldset>
  );
}
