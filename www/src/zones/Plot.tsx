import "./plot.css";
import { useRef } from "preact/hooks";
import type { Corner, Plot as Geometry, PlotAxis } from "../../wasm/zonelab";
import { typeScale } from "../shell/fill";
import { clockKind, DRAWING_FONT, fitted, textWidth } from "../ui/text";
import { type Size, useSize } from "../ui/use-size";
import { axes as chosenAxes } from "./choice";

const TEXT_SIZE = 11;
/** The room for ±∞: the break in the axis, then the band. */
const BREAK = 12;
const BAND = 16;
const TOP = 22;
const BOTTOM = 36;
const RIGHT = 12;
/** In a filled window, the plot grows by this much more than the type. */
const LARGER = 1.25;

const numeral = (value: number) =>
  (Math.abs(value) < 1e6 ? String(value) : value.toExponential().replace("+", "")).replace("-", "−");

/** Where the values of an axis go, in pixels from its lower end. */
function scaleOf({ end, band }: PlotAxis, length: number) {
  const extra = band ? BREAK + BAND : 0;
  const [size, future] = [Math.abs(end), end < 0];
  const finite = length - extra;
  const outward = (distance: number) => (future ? length - distance : distance);
  const place = (value: number) =>
    outward(Math.abs(value) > size ? length - BAND / 2 : (Math.abs(value) / size) * finite);
  const least = (size / finite) * Math.max(18, textWidth(numeral(end), TEXT_SIZE) + 8);
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  const stride = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const values = Array.from({ length: Math.floor(size / stride) + 1 }, (_, at) => at * stride * Math.sign(end) || 0);
  const ticks = values.map((value) => ({ at: place(value), text: numeral(value) }));
  const infinity = { at: outward(length - BAND / 2), text: future ? "−∞" : "∞" };
  return {
    place,
    ticks,
    infinity: band ? infinity : undefined,
    zero: outward(0),
    end: outward(finite),
    gap: outward(finite + BREAK / 2),
  };
}

function Part({ corners, at }: { corners: Corner[]; at(corner: Corner): [number, number] }) {
  const points = corners.map(at);
  // A line segment is drawn as a polygon of no width.
  const sides = corners.slice(0, corners.length > 2 ? undefined : corners.length - 1);
  return (
    <g class={corners.length > 2 ? "part" : "part thin"}>
      {corners.length > 2 && <polygon points={points.join(" ")} />}
      {sides.map(({ side }, index) => (
        <path class={side} d={`M${points[index]}L${points[(index + 1) % points.length]}`} />
      ))}
      {corners.length <= 2 &&
        corners.map(
          (corner) =>
            corner.point !== "unbounded" && (
              <circle class={corner.point} cx={at(corner)[0]} cy={at(corner)[1]} r={3.5} />
            ),
        )}
    </g>
  );
}

/** An example as a disc, and its stand-in as a diamond at the end of a line. */
function Points({ points: [example, standIn] }: { points: [number, number][] }) {
  if (!example) return null;
  return (
    <g class="points">
      {standIn && <path class="shift" d={`M${example}L${standIn}`} />}
      {standIn && <path d={`M${standIn}m0-6.5 6.5 6.5-6.5 6.5-6.5-6.5z`} />}
      <circle cx={example[0]} cy={example[1]} r={5} />
    </g>
  );
}

function Drawing({ plot, label, frame }: { plot: Geometry; label: string; frame: Size }) {
  const zoom = typeScale.value > 1 ? LARGER * typeScale.value : 1;
  const room = { width: frame.width / zoom, height: frame.height / zoom };
  const [across, up] = plot.axes as [PlotAxis, PlotAxis?];
  const left = up ? Math.max(textWidth(numeral(up.end), TEXT_SIZE), 18) + 10 : RIGHT;
  const height = up ? Math.max(60, Math.min(room.height - TOP - BOTTOM, room.width - left - RIGHT, 340)) : 24;
  const width = Math.max(80, Math.min(room.width - left - RIGHT, up ? height * 1.35 : 340));
  const [horizontal, vertical] = [scaleOf(across, width), up && scaleOf(up, height)];
  const x = (distance: number) => left + distance;
  const y = (distance: number) => TOP + height - distance;
  const at = (corner: { x: number; y: number }): [number, number] => [
    x(horizontal.place(corner.x)),
    y(vertical ? vertical.place(corner.y) : height / 2),
  ];
  const [fullWidth, fullHeight] = [left + width + RIGHT, TOP + height + BOTTOM];
  const title = (axis: PlotAxis) => fitted(axis.title, fullWidth - 8, 12);
  return (
    <svg
      class="zone-plot"
      role="img"
      aria-label={label}
      width={zoom * fullWidth}
      height={zoom * fullHeight}
      viewBox={`0 0 ${fullWidth} ${fullHeight}`}
      font-family={DRAWING_FONT}
      font-size={TEXT_SIZE}
    >
      {horizontal.infinity && (
        <rect class="band" x={x(horizontal.infinity.at) - BAND / 2} y={TOP} width={BAND} height={height} />
      )}
      {vertical?.infinity && (
        <rect class="band" x={left} y={y(vertical.infinity.at) - BAND / 2} width={width} height={BAND} />
      )}
      {horizontal.ticks.map((tick) => (
        <path class="grid" d={`M${x(tick.at)} ${TOP}v${height}`} />
      ))}
      {vertical?.ticks.map((tick) => (
        <path class="grid" d={`M${left} ${y(tick.at)}h${width}`} />
      ))}
      <path class="axis" d={`M${left} ${y(0)}h${width}${vertical ? `M${left} ${TOP}v${height}` : ""}`} />
      {horizontal.infinity && <Break x={x(horizontal.gap)} y={y(0)} angle={0} />}
      {vertical?.infinity && <Break x={left} y={y(vertical.gap)} angle={90} />}
      {[...horizontal.ticks, horizontal.infinity].map(
        (tick) =>
          tick && (
            <text class="tick" x={x(tick.at)} y={y(0) + 16} text-anchor="middle">
              {tick.text}
            </text>
          ),
      )}
      {[...(vertical?.ticks ?? []), vertical?.infinity].map(
        (tick) =>
          tick && (
            <text class="tick" x={left - 7} y={y(tick.at) + 4} text-anchor="end">
              {tick.text}
            </text>
          ),
      )}
      <text class={clockKind(across.clock)} x={left + width} y={fullHeight - 5} font-size={12} text-anchor="end">
        {title(across)}
      </text>
      {up && (
        <text class={clockKind(up.clock)} x={4} y={13} font-size={12}>
          {title(up)}
        </text>
      )}
      {plot.layers.map((parts, index) => (
        <g class={index === plot.layers.length - 1 ? "layer own" : "layer other"}>
          {parts.map((corners) => (
            <Part corners={corners} at={at} />
          ))}
        </g>
      ))}
      <Points points={plot.points.map(([x, y]) => at({ x, y }))} />
    </svg>
  );
}

function Break({ x, y, angle }: { x: number; y: number; angle: number }) {
  return (
    <g transform={`translate(${x} ${y}) rotate(${angle})`}>
      <rect class="gap" x={-2} y={-2} width={4} height={4} />
      <path class="axis" d="M-4 4 0-4M0 4 4-4" />
    </g>
  );
}

interface Props {
  plot: Geometry;
  clocks: string[];
  /** Of the zone, and of the one that it is compared with. */
  names: string[];
}

/** A zone over two of its clocks. */
export function Plot({ plot, clocks, names }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const room = useSize(frame);
  const shown = plot.axes.map(({ clock }) => clock);
  const choose = (axis: number, clock: string) => {
    const wanted = shown.includes(clock) ? [...shown].reverse() : shown.map((old, at) => (at === axis ? clock : old));
    chosenAxes.value = wanted.join(",");
  };
  const corners = plot.layers.flat(2);
  return (
    <div class="plot">
      <div class="plot-frame" ref={frame}>
        {room.width > 0 && (
          <Drawing plot={plot} frame={room} label={`Plot of ${names[0]} over ${shown.join(" and ")}`} />
        )}
      </div>
      <div class="zone-choices">
        {clocks.length > 2 &&
          ["Across", "Up"].map((label, axis) => (
            <label>
              {label}
              <select value={shown[axis]} onChange={(event) => choose(axis, event.currentTarget.value)}>
                {clocks.map((clock) => (
                  <option value={clock}>{clock}</option>
                ))}
              </select>
            </label>
          ))}
        {plot.layers.length > 1 &&
          names.map((name, at) => <span class={at === 0 ? "key own" : "key other"}>{name}</span>)}
        {corners.some(({ side, point }) => side === "strict" || point === "strict") && (
          <span>Dashed or hollow: not in the zone</span>
        )}
      </div>
    </div>
  );
}
