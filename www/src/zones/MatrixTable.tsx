import "./matrix.css";
import { useState } from "preact/hooks";
import type { Matrix } from "../../wasm/zonelab";
import { wholeNumber } from "../state/view";
import { clockKind, Formula, Prose } from "../ui/text";
import { columns, rows } from "./choice";

export type Place = [row: number, column: number];

const STRIDES: Record<string, Place> = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

function BlockChoice({ label, blocks, parameter }: { label: string; blocks: string[]; parameter: typeof rows }) {
  const at = wholeNumber(parameter.value) ?? 0;
  return (
    <label>
      {label}
      <select value={at < blocks.length ? at : 0} onChange={(event) => (parameter.value = event.currentTarget.value)}>
        {blocks.map((block, index) => (
          <option value={index}>{block}</option>
        ))}
      </select>
    </label>
  );
}

/** An event clock's name may break before its bracket, which keeps a small matrix within its pane. */
function ColumnName({ name }: { name: string }) {
  const [, head, event] = /^(−?(?:since|until))(\(.*)/.exec(name) ?? [];
  if (!head) return <Formula text={name} />;
  return (
    <span class={`breakable ${clockKind(name)}`}>
      <span>{head}</span>
      <wbr />
      <span>{event}</span>
    </span>
  );
}

interface Props {
  matrix: Matrix;
  /** There is little room under the table. */
  brief: boolean;
  /** The name of the zone whose bounds the marked cells differ from, unless that is the zone before an operation. */
  other?: string;
  /** Called with the clocks of the cell that has the focus. */
  onSelect(clocks: string[]): void;
}

/** A DBM. Pointing at a cell, or walking to it with the arrow keys, reads it out. */
export function MatrixTable({ matrix, brief, other, onSelect }: Props) {
  const [focused, setFocused] = useState<Place>();
  const [hovered, setHovered] = useState<Place>();
  const [row, column] = hovered ?? focused ?? [-1, -1];
  const read = matrix.cells[row]?.[column];
  const entry = focused && matrix.cells[focused[0]]?.[focused[1]] ? focused : [0, 0];
  const hasFuture = matrix.columns.some((name) => clockKind(name) === "future");
  const compared = other ? `In ${other} it is` : "Before, it was";
  const marked = matrix.cells.some((cells) => cells.some(({ other }) => other));

  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLTableElement }) => {
    const stride = STRIDES[event.key];
    if (!stride || !focused) return;
    event.preventDefault();
    event.currentTarget.tBodies[0]?.rows[focused[0] + stride[0]]
      ?.querySelectorAll("td")
      [focused[1] + stride[1]]?.focus();
  };
  const focus = (place?: Place) => {
    setFocused(place);
    setHovered(undefined);
    onSelect(place ? [matrix.rows[place[0]] ?? "", matrix.columns[place[1]] ?? ""] : []);
  };
  const header = (name: string, scope: "row" | "col", highlighted: boolean) => (
    <th scope={scope} class={highlighted ? "highlighted" : undefined}>
      {scope === "col" ? <ColumnName name={name} /> : <Formula text={name} />}
    </th>
  );

  return (
    <div class={matrix.columns.length > 7 ? "dbm dense" : "dbm"}>
      {matrix.blocks.length > 1 && (
        <div class="zone-choices">
          <BlockChoice label="Rows" blocks={matrix.blocks} parameter={rows} />
          <BlockChoice label="Columns" blocks={matrix.blocks} parameter={columns} />
        </div>
      )}
      <div class="dbm-frame">
        <table aria-label="DBM" onKeyDown={onKeyDown} onPointerLeave={() => setHovered(undefined)}>
          <thead>
            <tr>
              <td />
              {matrix.columns.map((name, at) => header(name, "col", at === column))}
            </tr>
          </thead>
          <tbody>
            {matrix.cells.map((cells, r) => (
              <tr>
                {header(matrix.rows[r] ?? "", "row", r === row)}
                {cells.map(({ bound, trivial, other }, c) => (
                  <td
                    class={`${other ? "changed" : trivial ? "trivial" : ""}${r === row && c === column ? " highlighted" : ""}`}
                    tabIndex={r === entry[0] && c === entry[1] ? 0 : -1}
                    onPointerMove={() => (r !== row || c !== column) && setHovered([r, c])}
                    onFocus={() => focus([r, c])}
                    onBlur={() => focus()}
                  >
                    {bound}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p class={read ? "dbm-reading" : "dbm-reading hint"} aria-live="polite">
        {read ? (
          <Prose text={read.other ? `${read.reading} ${compared} \`${read.other}\`.` : read.reading} />
        ) : marked ? (
          <>
            <span class="changed">
              {other ? `Marked cells are tighter in ${other}.` : "Marked cells have changed."}
            </span>{" "}
            A cell bounds <i>column − row</i>.
          </>
        ) : (
          <>
            The zone as a table, or DBM: a cell bounds <i>column − row</i>. Point at one to read it.
            {hasFuture && !brief && " Timers and predictions are negative here: they rise to 0, and −∞ is never."}
          </>
        )}
      </p>
    </div>
  );
}
