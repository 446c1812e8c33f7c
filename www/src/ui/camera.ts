// Which part of a drawing is in view.

import type { Size } from "./use-size";

/** A point of the drawing shows at `scale × point + (x, y)`. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

export type Box = Size & { x: number; y: number };

const MARGIN = 16;

/** The whole drawing in the middle of the room, at no more than the largest scale. */
export function fitting(room: Size, { width, height }: Size, largest: number): Camera {
  const scale = Math.min(largest, room.width / width, room.height / height) || 1;
  return { scale, x: (room.width - width * scale) / 2, y: (room.height - height * scale) / 2 };
}

/** The nearest offset along one axis at which a part of the drawing is visible. */
function shiftToShow(offset: number, scale: number, room: number, whole: number, start: number, length: number) {
  if (whole * scale <= room) return (room - whole * scale) / 2;
  const margin = Math.min(MARGIN, (room - length * scale) / 2);
  const showing = Math.max(margin - start * scale, Math.min(room - margin - (start + length) * scale, offset));
  return Math.max(room - whole * scale, Math.min(0, showing));
}

/** The nearest camera of the same scale that shows this part. */
export function showing(from: Camera, room: Size, whole: Size, part?: Box): Camera {
  if (!part) return from;
  return {
    scale: from.scale,
    x: shiftToShow(from.x, from.scale, room.width, whole.width, part.x, part.width),
    y: shiftToShow(from.y, from.scale, room.height, whole.height, part.y, part.height),
  };
}

/** The nearest camera that shows the whole drawing. */
export function containing(from: Camera, room: Size, whole: Size): Camera {
  const { scale } = fitting(room, whole, from.scale);
  const within = (offset: number, spare: number) => Math.max(0, Math.min(spare, offset));
  return {
    scale,
    x: within(from.x, room.width - whole.width * scale),
    y: within(from.y, room.height - whole.height * scale),
  };
}
