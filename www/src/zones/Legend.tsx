import "./legend.css";
import type { ComponentChildren } from "preact";
import type { Zones } from "../../wasm/zonelab";
import { Menu } from "../ui/Menu";

/** A node in small, in the style that the graph gives to this kind. */
function Swatch({ kind, round }: { kind: string; round?: boolean }) {
  return (
    <svg class="swatch zone-graph" viewBox="0 0 20 20" aria-hidden="true">
      <g class={kind}>
        {kind === "found" && <rect x={0.6} y={0.6} width={18.8} height={18.8} rx={6} />}
        <rect x={3} y={3} width={14} height={14} rx={round ? 7 : 4} />
        {kind === "empty" && <path class="slash" d="M4 16 16 4" />}
      </g>
    </svg>
  );
}

function Line({ kind }: { kind: string }) {
  return (
    <svg class="swatch zone-graph" viewBox="0 0 20 20" aria-hidden="true">
      <g class={kind}>
        <path class="shaft" d="M0 10h14" />
        <path class="head" d="M20 10l-7-3.2v6.4z" />
      </g>
    </svg>
  );
}

function Entry({ mark, name, children }: { mark?: ComponentChildren; name: string; children: ComponentChildren }) {
  return (
    <li>
      <span>{mark}</span>
      <span>
        <b>{name}</b> {children}
      </span>
    </li>
  );
}

/** The marks of the graph by name, and on request with their meanings. */
export function Legend({ zones: { merges, observer } }: { zones: Zones }) {
  return (
    <div class="zones-legend">
      <Menu label="Legend">
        <ul class="legend-sheet" aria-label="Legend">
          <Entry name="A node">
            is a location for each process, the values of the integers, and a zone: a set of clock values. Nodes are
            numbered as the search finds them.
          </Entry>
          <Entry mark={<Swatch kind="waiting" />} name="Waiting:">
            the search has yet to try its moves.
          </Entry>
          <Entry mark={<Swatch kind="passed" />} name="Passed:">
            the search has taken it up, to try its moves.
          </Entry>
          <Entry mark={<Line kind="arrow" />} name="A move:">
            an edge is taken, and then time passes. The label is its event, or else its process.
          </Entry>
          <Entry mark={<Swatch kind="covered" round />} name={merges ? "Merged:" : "Covered:"}>
            {merges
              ? "an earlier node allows exactly the same steps, so the move leads there."
              : "another node allows all the same steps, so the search drops it."}
          </Entry>
          <Entry mark={<Line kind="covering" />} name="A dashed arrow">
            leads to that other node. In a large graph only the selected one is drawn.
          </Entry>
          <Entry mark={<Swatch kind="empty" round />} name="Empty:">
            no clock values allow the move.
          </Entry>
          {merges ? (
            <Entry mark={<Swatch kind="in-component" />} name="Heavy lines">
              mark the cycle that was found, and the nodes that lead to it and back.
            </Entry>
          ) : (
            <Entry mark={<Swatch kind="found" />} name="Found:">
              it has what the search looks for.
            </Entry>
          )}
          {observer.length > 0 && (
            <Entry name="The observer">is an automaton that the check adds to watch the model. Its own moves:</Entry>
          )}
          {observer.map(([label, meaning]) => (
            <Entry name={`“${label}”`}>{meaning}.</Entry>
          ))}
        </ul>
      </Menu>
      <div class="keys">
        {["covered", "empty", "waiting", "passed"].map((kind, at) => (
          <span>
            <Swatch kind={kind} round={at < 2} />
            {merges && at === 0 ? "merged" : kind}
          </span>
        ))}
      </div>
    </div>
  );
}
