import type { ComponentChild, RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Timeline as Stretch } from "../../wasm/zonelab";
import { typeScale } from "../shell/fill";
import { DRAWING_FONT, fitted, Prose, textWidth } from "../ui/text";
import { useSize } from "../ui/use-size";
import { LABEL_WIDTH, placeMoments, TEXT_SIZE } from "./axis";
import {
  CURVE_BOTTOM,
  CURVE_HEIGHT,
  CURVE_TOP,
  CurveLane,
  MEASURE_HEIGHT,
  MeasureLane,
  PROCESS_HEIGHT,
  StaysLane,
} from "./lanes";
import { startOf } from "./lasso";
import { AwaitedLane, awaitedTitle, LASSO_HEIGHT, LoopLane, titleShare } from "./lasso-lanes";

interface Props {
  stretch: Stretch;
  /** The clocks whose curves are drawn. */
  clocks: string[];
  at: number;
  variable?: string;
  svgRef: RefObject<SVGSVGElement | null>;
  onSelect(moment: number): void;
}

interface Row {
  height: number;
  title?: string;
  tone?: string;
  /** The values at the top and at the bottom. */
  scale?: [string, string];
  highlighted?: boolean;
  content: ComponentChild;
}

/** The events and the times, above the rows. */
const HEAD = 36;
const INDENT = 16;
/** With more processes than this, those that stand still get no lane. */
const LANES = 12;
/** The integers that get a lane: those that the check reads, and then those that change. */
const INTEGERS = 6;

export function Timeline({ stretch, clocks, at, variable, svgRef, onSelect }: Props) {
  const { moments, processes, decided, lasso } = stretch;
  const frame = useRef<HTMLElement>(null);
  const zoom = typeScale.value;
  const room = useSize(frame).width / zoom;
  const [scrolled, setScrolled] = useState(0);
  const first = moments[0]?.number ?? 0;

  const curves = stretch.clocks.filter(({ name }) => clocks.includes(name));
  const moving = new Set(moments.flatMap(({ edges }) => edges.map(({ process }) => process)));
  const lanes = [...processes.entries()].filter(([, name]) => processes.length <= LANES || moving.has(name));
  const isRead = (name: string) => decided?.values.some(([read]) => read === name) ?? false;
  const ints = [...stretch.ints.entries()]
    .filter(([column, name]) => isRead(name) || moments.some(({ ints }) => ints[column]?.before !== undefined))
    .sort(([, one], [, other]) => Number(isRead(other)) - Number(isRead(one)));
  const values = ints.slice(0, INTEGERS);
  const widest = (texts: string[]) => Math.max(0, ...texts.map((text) => textWidth(text, TEXT_SIZE, 700)));
  const titleWidth = Math.min(
    room / 3,
    widest(["event", "check", ...[...lanes, ...values].map(([, name]) => name), ...curves.map(({ title }) => title)]),
  );
  const gutter = Math.ceil(INDENT + titleWidth + 12 + Math.min(48, widest(curves.map(({ extreme }) => extreme))));
  const lead = Math.max(6, Math.min(LABEL_WIDTH, widest(moments[0]?.events ?? [])) / 2);
  const finale = moments.at(-1);
  const unset = curves.filter(({ points }) => points.at(-1)?.[1] === null).map((curve) => curve.undefined);
  const tail = Math.max(
    36,
    Math.min(LABEL_WIDTH, widest([...(finale?.locations ?? []), ...(finale?.events ?? []), ...unset])) + 14,
  );
  const span = Math.floor(room - gutter - lead - tail - INDENT);
  const places = useMemo(() => placeMoments(moments, span, (moment) => titleShare(lasso, moment)), [moments, span]);
  const end = (places.at(-1) ?? 0) + tail;

  const measures = decided?.measures.filter(({ from, to }) => to >= first && from <= (finale?.number ?? 0)) ?? [];
  const axis = { places, first, end };
  const last = finale?.number ?? 0;
  const loop = lasso && startOf(lasso) < last ? lasso : undefined;
  const awaited = lasso?.awaited && lasso.awaited.from <= last ? lasso.awaited : undefined;
  const rows: Row[] = [
    ...(loop ? [{ height: LASSO_HEIGHT, content: <LoopLane lasso={loop} {...axis} /> }] : []),
    ...lanes.map(([column, process]) => ({
      height: PROCESS_HEIGHT,
      title: process,
      content: (
        <StaysLane
          {...axis}
          name={process}
          at={at}
          changes={moments.map(({ edges, locations }, index) =>
            index === 0 || edges.some((edge) => edge.process === process) ? locations[column] : undefined,
          )}
        />
      ),
    })),
    ...values.map(([column, name]) => ({
      height: PROCESS_HEIGHT,
      title: name,
      highlighted: name === variable,
      content: (
        <StaysLane
          {...axis}
          name={name}
          changes={moments.map(({ ints }, index) =>
            index === 0 || ints[column]?.before !== undefined ? ints[column]?.value : undefined,
          )}
        />
      ),
    })),
    ...(awaited
      ? [{ height: LASSO_HEIGHT, title: "check", tone: "soft", content: <AwaitedLane awaited={awaited} {...axis} /> }]
      : []),
    ...measures.map((measure) => ({
      height: MEASURE_HEIGHT,
      title: "check",
      tone: "soft",
      content: <MeasureLane {...{ measure, places, first }} />,
    })),
    ...curves.map((curve): Row => {
      const extreme = curve.extreme === "0" ? "" : curve.extreme;
      return {
        height: CURVE_HEIGHT,
        title: curve.title,
        tone: curve.future ? "future" : "history",
        scale: curve.negative ? ["0", extreme] : [extreme, "0"],
        highlighted: curve.name === variable,
        content: <CurveLane curve={curve} places={places} end={end} cursor={at - first} />,
      };
    }),
  ];
  const tops = [HEAD];
  for (const { height } of rows) tops.push((tops.at(-1) ?? 0) + height);
  const measured = Math.max(
    widest(awaited ? [awaitedTitle(awaited)] : []),
    ...measures.map(({ label }) => textWidth(label, TEXT_SIZE)),
  );
  const [width, height] = [Math.floor(gutter + lead + Math.max(end, measured) + INDENT), (tops.at(-1) ?? 0) + 4];
  const cursor = places[at - first];

  useLayoutEffect(() => {
    const pane = frame.current;
    if (!pane || cursor === undefined) return;
    const visible = room - gutter - lead;
    const left = pane.scrollLeft / zoom;
    if (cursor < left || cursor + tail > left + visible) pane.scrollLeft = (cursor - visible / 2) * zoom;
  }, [cursor, room]);

  const pick = (event: MouseEvent) => {
    const x = (event.x - (svgRef.current?.getBoundingClientRect().x ?? 0)) / zoom - gutter - lead;
    const distances = places.map((place) => Math.abs(place - x));
    onSelect(first + distances.indexOf(Math.min(...distances)));
  };
  const instants = moments.flatMap(({ delay }, index) => (index > 0 && delay === "0" ? [index] : []));
  const meanings = curves.flatMap(({ meaning }) => meaning ?? []);
  const kindOf = (meaning: string) => meaning.replace(/`[^`]*`/g, "");
  const notes = [
    meanings.length === 0 && "Orange marks the step in view.",
    instants.length > 0 && "No time passes in a grey band.",
    // Each kind of clock is explained on its first.
    ...meanings.filter((one, index) => meanings.findIndex((other) => kindOf(other) === kindOf(one)) === index),
    ints.length > INTEGERS && "More integers change: see the table.",
    lanes.length < processes.length && "Processes that do not move here have no lane.",
  ].filter(Boolean);

  return (
    <figure class="timeline">
      <section
        ref={frame}
        class="scrolls"
        aria-label="Timeline"
        tabIndex={0}
        style={{ "--hidden": `${scrolled / zoom - lead}px` }}
        onScroll={(event) => setScrolled(event.currentTarget.scrollLeft)}
      >
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the arrow keys select a step */}
        <svg
          ref={svgRef}
          class="timeline-drawing"
          role="img"
          aria-label="The run along a time axis. The table of steps has the same values."
          width={width * zoom}
          height={height * zoom}
          viewBox={`0 0 ${width} ${height}`}
          font-family={DRAWING_FONT}
          font-size={TEXT_SIZE}
          onClick={pick}
        >
          <g transform={`translate(${gutter + lead} 0)`}>
            {instants.map((index) => {
              const [from = 0, to = 0] = [places[index - 1], places[index]];
              return <rect class="instant" x={from} y={HEAD - 2} width={to - from} height={height - HEAD} />;
            })}
            {moments.map(({ events, time }, index) => (
              <g class="moment" transform={`translate(${places[index]} 0)`}>
                <text class="event" y={13}>
                  {fitted(events.join(", "), LABEL_WIDTH, TEXT_SIZE)}
                </text>
                <text y={28}>{time}</text>
                <path d={`M0 ${HEAD - 4}V${height - 2}`} />
              </g>
            ))}
            {[...new Set(loop?.kind === "waiting" ? [] : loop?.laps.flat())].map((moment) => {
              const x = places[moment - first];
              return (
                x !== undefined && <path class="lap-boundary" d={`M${x} ${HEAD + LASSO_HEIGHT - 8}V${height - 2}`} />
              );
            })}
            {cursor !== undefined && (
              <path class="cursor" d={`M${cursor} ${HEAD - 4}V${height - 2}`} data-screen-only />
            )}
            {rows.map(({ content }, index) => (
              <g transform={`translate(0 ${tops[index]})`}>{content}</g>
            ))}
          </g>
          <g style={{ transform: `translateX(${scrolled / zoom}px)` }}>
            <rect class="gutter" x={-1} width={gutter + 1} height={height} data-screen-only />
            <text class="soft" x={INDENT} y={13}>
              {moments.some(({ events }) => events.length > 0) && "event"}
            </text>
            <text class="soft" x={INDENT} y={28}>
              time
            </text>
            {rows.map(({ height, title = "", tone = "", scale, highlighted }, index) => (
              <g transform={`translate(0 ${tops[index]})`}>
                {highlighted && (
                  <rect
                    class="picked"
                    x={INDENT - 4}
                    y={height / 2 - 10}
                    width={titleWidth + 8}
                    height={20}
                    rx={4}
                    data-screen-only
                  />
                )}
                <text class={`title ${tone}`} x={INDENT} y={height / 2 + 4}>
                  {fitted(title, titleWidth, TEXT_SIZE, 700)}
                </text>
                {scale?.map((value, side) => (
                  <text class="scale soft" x={gutter} y={side === 0 ? CURVE_TOP + 4 : CURVE_BOTTOM + 3}>
                    {fitted(value, 48, TEXT_SIZE - 1)}
                  </text>
                ))}
              </g>
            ))}
          </g>
        </svg>
      </section>
      {notes.length > 0 && (
        <figcaption class="hint">
          <Prose text={notes.join(" ")} />
        </figcaption>
      )}
    </figure>
  );
}
