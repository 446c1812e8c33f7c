import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Box, type Camera, containing, fitting, showing } from "./camera";
import { IconButton } from "./Icon";
import { type Size, useSize } from "./use-size";

interface Props extends Size {
  /** What the drawing shows, for those who cannot see it. */
  label: string;
  /** When this changes, the whole drawing comes back into view. */
  subject?: unknown;
  /** A part to keep in view. Given one, a drawing too large to be read whole is shown around it. */
  focus?: Box;
  /** Another part, of which as much is shown as the focus allows. */
  related?: Box;
  /** The largest scale at which the whole drawing is shown. The scale around a focus grows with it. */
  largest?: number;
  /** A point that keeps its place on the screen while the drawing is edited, as far as all stays in view. */
  anchor?: { of: string; x: number; y: number };
  /** The drawing holds controls, and a finger on it does not scroll the page. */
  interactive?: boolean;
  svgRef?: RefObject<SVGSVGElement | null>;
  /** Called for a click, but not at the end of a drag. */
  onPick?(target: Element): void;
  children: ComponentChildren;
}

const LARGEST_FIT = 1.25;
/** As shares of the largest scale: the least that can be read, and the scale around a focus. */
const SMALLEST_READABLE = 0.64;
const FOLLOWING = 0.72;
/** The width of the buttons, which stand to the right of the drawing. */
export const BUTTONS = matchMedia("(pointer: coarse)").matches ? 42 : 34;
const PAN_STEP = 40;
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [PAN_STEP, 0],
  ArrowRight: [-PAN_STEP, 0],
  ArrowUp: [0, PAN_STEP],
  ArrowDown: [0, -PAN_STEP],
};

/** A drawing that fills its pane. Drag or use the arrow keys to pan; pinch, Ctrl and the wheel, or + and − to zoom. */
export function PanZoom(props: Props) {
  const { label, subject, focus, related, largest = LARGEST_FIT, anchor, interactive, svgRef, onPick } = props;
  const frame = useRef<HTMLDivElement>(null);
  const outer = useSize(frame);
  const room = { width: Math.max(0, outer.width - BUTTONS), height: outer.height };
  const [moved, setMoved] = useState<Camera>();
  const pointers = useRef(new Map<number, { x: number; y: number }>()).current;
  const press = useRef<{ target: Element; travel: number }>(undefined);
  useEffect(() => setMoved(undefined), [subject]);

  const fit = fitting(room, props, largest);
  const showingFocus = (from: Camera) => showing(showing(from, room, props, related), room, props, focus);
  const follows = focus !== undefined && fit.scale < SMALLEST_READABLE * largest;
  const home = useRef(fit);
  const setting = JSON.stringify([subject, room]);
  const before = useRef({ anchor, setting });
  const last = before.current;
  before.current = { anchor, setting };
  const slip = anchor && last.anchor?.of === anchor.of ? [last.anchor.x - anchor.x, last.anchor.y - anchor.y] : [];
  const [dx = 0, dy = 0] = slip;
  const anchored = (from: Camera) => ({ ...from, x: from.x + dx * from.scale, y: from.y + dy * from.scale });
  if (anchor && last.setting === setting) home.current = containing(anchored(home.current), room, props);
  else if (!follows) home.current = fit;
  else {
    const scale = FOLLOWING * largest;
    home.current = showingFocus(home.current.scale === scale ? home.current : { x: 0, y: 0, scale });
  }
  if (moved && (dx || dy)) setMoved(anchored(moved));
  useEffect(() => setMoved((from) => from && showingFocus(from)), [focus?.x, focus?.y]);
  const camera = moved ? anchored(moved) : home.current;
  const isFitted = !moved && JSON.stringify(camera) === JSON.stringify(fit);

  const pan = (dx: number, dy: number) =>
    setMoved((from = home.current) => ({ ...from, x: from.x + dx, y: from.y + dy }));
  const zoom = (factor: number, client?: { x: number; y: number }) => {
    const corner = frame.current?.getBoundingClientRect() ?? { x: 0, y: 0 };
    const [x, y] = client ? [client.x - corner.x, client.y - corner.y] : [room.width / 2, room.height / 2];
    setMoved((from = home.current) => {
      const ratio = Math.max(fit.scale / 2, Math.min(3.2 * largest, from.scale * factor)) / from.scale;
      return { scale: from.scale * ratio, x: x - (x - from.x) * ratio, y: y - (y - from.y) * ratio };
    });
  };

  const onPointerMove = ({ pointerId, x, y }: PointerEvent) => {
    const from = pointers.get(pointerId);
    if (!from || !press.current) return;
    pointers.set(pointerId, { x, y });
    press.current.travel += Math.hypot(x - from.x, y - from.y);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other)
      zoom(Math.hypot(x - other.x, y - other.y) / (Math.hypot(from.x - other.x, from.y - other.y) || 1), other);
    else if (press.current.travel > 4) pan(x - from.x, y - from.y);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    // While all is in view the arrow keys are left to the stepper.
    const stride = moved && PANS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (stride) pan(...stride);
    else if (event.key === "+" || event.key === "=") zoom(1.25);
    else if (event.key === "-") zoom(0.8);
    else if (event.key === "0") setMoved(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <div class="pan-zoom" ref={frame}>
      <svg
        ref={svgRef}
        class={moved || interactive ? "moved" : undefined}
        style={{ width: `${room.width}px` }}
        role={interactive ? "group" : "img"}
        aria-label={label}
        tabindex={0}
        onKeyDown={onKeyDown}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          press.current = { target: event.target as Element, travel: 0 };
          pointers.set(event.pointerId, { x: event.x, y: event.y });
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={onPointerMove}
        onPointerUp={() => {
          if (press.current && press.current.travel <= 4) onPick?.(press.current.target);
          if (pointers.size <= 1) press.current = undefined;
        }}
        onLostPointerCapture={(event) => pointers.delete(event.pointerId)}
        onWheel={(event) => {
          // A plain wheel scrolls the page, until the drawing has been zoomed.
          if (event.ctrlKey || event.metaKey) zoom(2 ** (-Math.max(-40, Math.min(40, event.deltaY)) / 120), event);
          else if (moved) pan(-event.deltaX, -event.deltaY);
          else return;
          event.preventDefault();
        }}
      >
        <g style={{ transform: `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})` }}>{props.children}</g>
      </svg>
      <div class="pan-zoom-buttons">
        <IconButton icon="plus" label="Zoom in" onClick={() => zoom(1.25)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => zoom(0.8)} />
        <IconButton
          icon="fit"
          label="Fit"
          disabled={isFitted}
          onClick={() => {
            home.current = fit;
            setMoved(moved ? undefined : fit);
          }}
        />
      </div>
    </div>
  );
}
