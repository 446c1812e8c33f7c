import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { IconButton } from "./Icon";
import { type Size, useSize } from "./use-size";

/** A point of the drawing shows at `scale × point + (x, y)`. */
interface Camera {
  x: number;
  y: number;
  scale: number;
}

type Part = Size & { x: number; y: number };

interface Props extends Size {
  /** What the drawing shows, for those who cannot see it. */
  label: string;
  /** When this changes, the whole drawing comes back into view. */
  subject?: unknown;
  /** A part to keep in view. Given one, a drawing too large to be read whole is shown around it. */
  focus?: Part;
  /** Another part, of which as much is shown as the focus allows. */
  related?: Part;
  svgRef?: RefObject<SVGSVGElement | null>;
  /** Called for a click, but not at the end of a drag. */
  onPick?(target: Element): void;
  children: ComponentChildren;
}

const LARGEST_FIT = 1.25;
const SMALLEST_READABLE = 0.8;
/** Where the camera is when it begins to follow a focus. */
const START: Camera = { x: 0, y: 0, scale: 0.9 };
/** The room kept free for the buttons, on the right. */
export const BUTTONS = 28;
const MARGIN = 16;
const PAN_STEP = 40;
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [PAN_STEP, 0],
  ArrowRight: [-PAN_STEP, 0],
  ArrowUp: [0, PAN_STEP],
  ArrowDown: [0, -PAN_STEP],
};

/** The nearest offset along one axis at which a part of the drawing is visible. */
function shiftToShow(offset: number, scale: number, room: number, whole: number, start: number, length: number) {
  if (whole * scale <= room) return (room - whole * scale) / 2;
  const margin = Math.min(MARGIN, (room - length * scale) / 2);
  const showing = Math.max(margin - start * scale, Math.min(room - margin - (start + length) * scale, offset));
  return Math.max(room - whole * scale, Math.min(0, showing));
}

/** A drawing that fills its pane. Drag or use the arrow keys to pan; pinch, Ctrl and the wheel, or + and − to zoom. */
export function PanZoom({ width, height, label, subject, focus, related, svgRef, onPick, children }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const room = useSize(frame);
  const [moved, setMoved] = useState<Camera>();
  const pointers = useRef(new Map<number, { x: number; y: number }>()).current;
  const press = useRef<{ target: Element; travel: number }>(undefined);
  useEffect(() => setMoved(undefined), [subject]);

  const scale = Math.min(LARGEST_FIT, Math.max(0, room.width - BUTTONS) / width, room.height / height) || 1;
  const fit = { scale, x: (room.width - BUTTONS - width * scale) / 2, y: (room.height - height * scale) / 2 };
  const showing = (from: Camera, part?: Part): Camera =>
    !part
      ? from
      : {
          scale: from.scale,
          x: shiftToShow(from.x, from.scale, room.width - BUTTONS, width, part.x, part.width),
          y: shiftToShow(from.y, from.scale, room.height, height, part.y, part.height),
        };
  const showingFocus = (from: Camera) => showing(showing(from, related), focus);
  const home = useRef(fit);
  const follows = focus !== undefined && scale < SMALLEST_READABLE;
  home.current = follows ? showingFocus(home.current.scale === START.scale ? home.current : START) : fit;
  useEffect(() => setMoved((from) => from && showingFocus(from)), [focus?.x, focus?.y]);
  const camera = moved ?? home.current;

  const pan = (dx: number, dy: number) =>
    setMoved((from = home.current) => ({ ...from, x: from.x + dx, y: from.y + dy }));
  const zoom = (factor: number, client?: { x: number; y: number }) => {
    const corner = frame.current?.getBoundingClientRect() ?? { x: 0, y: 0 };
    const [x, y] = client ? [client.x - corner.x, client.y - corner.y] : [room.width / 2, room.height / 2];
    setMoved((from = home.current) => {
      const ratio = Math.max(fit.scale / 2, Math.min(4, from.scale * factor)) / from.scale;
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
        class={moved ? "moved" : undefined}
        role="img"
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
        onPointerUp={() => press.current && press.current.travel <= 4 && onPick?.(press.current.target)}
        onLostPointerCapture={(event) => pointers.delete(event.pointerId)}
        onWheel={(event) => {
          // A plain wheel scrolls the page, until the drawing has been zoomed.
          if (event.ctrlKey || event.metaKey) zoom(2 ** (-Math.max(-40, Math.min(40, event.deltaY)) / 120), event);
          else if (moved) pan(-event.deltaX, -event.deltaY);
          else return;
          event.preventDefault();
        }}
      >
        <g style={{ transform: `translate(${camera.x}px, ${camera.y}px) scale(${camera.scale})` }}>{children}</g>
      </svg>
      <div class="pan-zoom-buttons">
        <IconButton icon="plus" label="Zoom in" onClick={() => zoom(1.25)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => zoom(0.8)} />
        <IconButton
          icon="fit"
          label="Fit"
          disabled={!moved && !follows}
          onClick={() => setMoved(moved ? undefined : fit)}
        />
      </div>
    </div>
  );
}
