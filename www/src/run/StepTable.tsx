import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Cell, Moment, Timeline } from "../../wasm/zonelab";
import { counted, Formula } from "../ui/text";
import { useSize } from "../ui/use-size";
import { lapOf } from "./lasso";

interface Props {
  stretch: Timeline;
  /** What the row at which the check is decided is marked with. */
  mark?: string;
  at: number;
  /** The clock or integer whose cell was clicked. */
  variable?: string;
  onSelect(moment: number, variable?: string): void;
}

/** Past this many processes or integers, those that do not change are left out until the user asks for them. */
const FEW_COLUMNS = 10;
/** Past this many columns of any kind, they are left out for good. */
const COLUMNS = 300;
/** In a table narrower than this, one column tells what moves, in place of one for each process. */
const NARROW = 448;
const MOVES = 6;

/** The processes that take part in a step, or at the start all of them. */
function Moves({ moment, processes }: { moment?: Moment; processes: string[] }) {
  const lines =
    moment?.number === 0
      ? processes.map((process, column) => [process, moment.locations[column]])
      : (moment?.edges.map(({ process, source, target }) => [process, `${source} → ${target}`]) ?? []);
  return (
    <>
      {lines.slice(0, MOVES).map(([process, change]) => (
        <span class="move">
          <span class="before">{process}:</span> {change}
        </span>
      ))}
      {lines.length > MOVES && <span class="move before">and {lines.length - MOVES} more</span>}
    </>
  );
}

function Change({ before, value }: Cell) {
  if (before === undefined) return <>{value}</>;
  return (
    <>
      <span class="before">{before} → </span>
      <b>{value}</b>
    </>
  );
}

export function StepTable({ stretch, mark, at, variable, onSelect }: Props) {
  const { processes, ints, clocks, moments, decided, lasso } = stretch;
  const [showsAll, setShowsAll] = useState(false);
  const frame = useRef<HTMLElement>(null);
  const { width } = useSize(frame);
  const isNarrow = width > 0 && width < NARROW;
  const hasEvents = isNarrow || moments.some(({ events }) => events.length > 0);
  const read = new Set(decided?.values.map(([name]) => name));
  const place = (moment: Moment, column: number): Cell => ({
    before: moment.edges.find(({ process, source, target }) => process === processes[column] && source !== target)
      ?.source,
    value: moment.locations[column] ?? "",
  });
  const columnsOf = (
    kind: string,
    names: string[],
    cell: (moment: Moment, column: number) => Cell | undefined,
    few = FEW_COLUMNS,
  ) => {
    const all = names.map((name, column) => ({ kind, name, cells: moments.map((moment) => cell(moment, column)) }));
    const changing = all.filter(({ name, cells }) => read.has(name) || cells.some((one) => one?.before !== undefined));
    return all.length <= (showsAll ? COLUMNS : few) ? all : changing.slice(0, COLUMNS);
  };
  const columns = [
    ...(isNarrow ? [] : columnsOf("process", processes, place)),
    ...columnsOf(
      "number",
      clocks.map(({ name }) => name),
      (moment, column) => moment.clocks[column],
      COLUMNS,
    ),
    ...columnsOf("number", ints, (moment, column) => moment.ints[column]),
  ];
  const omitted = (isNarrow ? 0 : processes.length) + clocks.length + ints.length - columns.length;

  /** A heading above the first row of each lap. */
  const heading = (number: number, row: number) => {
    const lap = lapOf(lasso, number);
    if (!lasso || lasso.kind === "waiting" || lap < 0 || (row > 0 && lap === lapOf(lasso, number - 1))) return null;
    return (
      <tr class="lap">
        <td colSpan={columns.length + (hasEvents ? 4 : 3)}>
          <span>{lasso.laps.length > 1 ? `Lap ${lap + 1}` : "The loop"}</span>
        </td>
      </tr>
    );
  };

  const [overflows, setOverflows] = useState(false);
  useLayoutEffect(() => setOverflows((frame.current?.scrollWidth ?? 0) > width + 1), [width, stretch, showsAll]);
  const titleOf = (name: string) => clocks.find((clock) => clock.name === name)?.title ?? name;
  useLayoutEffect(() => {
    const [pane, row] = [frame.current, frame.current?.querySelector<HTMLElement>("[aria-current]")];
    if (!pane || !row) return;
    // One row's height is kept clear for the heading.
    const lowest = row.offsetTop + row.offsetHeight - pane.clientHeight;
    pane.scrollTop = Math.min(row.offsetTop - row.offsetHeight, Math.max(pane.scrollTop, lowest));
  }, [at, stretch]);

  const onClick = ({ target }: MouseEvent) => {
    const cell = (target as Element).closest<HTMLElement>("[data-moment] > *");
    if (cell) onSelect(Number(cell.parentElement?.dataset.moment), cell.dataset.variable);
  };
  return (
    <>
      {overflows && <p class="hint table-cue">The table scrolls sideways →</p>}
      <section ref={frame} class={isNarrow ? "step-table narrow" : "step-table"} aria-label="Steps" tabIndex={0}>
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the arrow keys select a row */}
        <table class="data" onClick={onClick}>
          <thead>
            <tr>
              <th scope="col">Step</th>
              <th scope="col" class="number delay">
                Delay
              </th>
              <th scope="col" class="number">
                Time
              </th>
              {hasEvents && <th scope="col">{isNarrow ? "What moves" : "Event"}</th>}
              {columns.map(({ kind, name }) => (
                <th scope="col" class={kind}>
                  {kind === "process" ? name : <Formula text={titleOf(name)} />}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {moments.map(({ number, delay, time, edges, events }, row) => (
              <>
                {heading(number, row)}
                <tr
                  data-moment={number}
                  class={lapOf(lasso, number) >= 0 ? "in-loop" : undefined}
                  aria-current={number === at ? "step" : undefined}
                >
                  <th scope="row">
                    {number === 0 ? "start" : edges.length > 0 ? number : lasso ? "wait" : "end"}{" "}
                    {number === decided?.moment && mark && <span class="decides">{mark}</span>}
                  </th>
                  <td class="number delay">{number > 0 && delay}</td>
                  <td class="number">{time}</td>
                  {hasEvents && (
                    <td class={events.length > 0 ? "event" : "before"}>
                      {events.join(", ") || (edges.length > 0 && !isNarrow && "none")}
                      {isNarrow && <Moves moment={moments[row]} processes={processes} />}
                    </td>
                  )}
                  {columns.map(({ kind, name, cells }) => (
                    <td
                      class={name === variable && number === at ? `${kind} picked` : kind}
                      data-variable={kind === "number" ? name : undefined}
                    >
                      {cells[row] && <Change {...cells[row]} />}
                    </td>
                  ))}
                </tr>
              </>
            ))}
          </tbody>
        </table>
      </section>
      <p class="hint table-note">
        An arrow leads from the value just before a step to the value just after it.
        {omitted > 0 && ` Left out, unchanging ones first: ${counted(omitted, "column")}.`}{" "}
        {(omitted > 0 || showsAll) && (
          <button type="button" class="link" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Show only what changes" : "Show more"}
          </button>
        )}
      </p>
    </>
  );
}
