// Which part of a graph is shown, when all of it would be too small to read.

import { type Box, LINE, STEM, type Tree } from "./tree";

/** Boxes within this distance fit into any pane together. */
const NEAR = 170;
/** The room for the words under a selected dot. */
const FATE = 90;

/** The rectangle around some boxes. */
function extent(boxes: Box[]) {
  const x = Math.min(...boxes.map(({ x, width }) => x - width / 2));
  const y = Math.min(...boxes.map(({ y }) => y));
  const right = Math.max(...boxes.map(({ x, width }) => x + width / 2));
  return { x, y, width: right - x, height: Math.max(...boxes.map(({ y, height }) => y + height)) - y };
}

/** The part that must be in view, and one of which as much is shown as that allows. */
export function framing(tree: Tree, selected: Box, covering: Box | undefined, cycle: Box[]) {
  const { x, y, width, height, parent } = selected;
  const isNear = (box?: Box): box is Box => !!box && Math.abs(box.x - x) < NEAR && Math.abs(box.y - y) < NEAR;
  const withLabels = { ...selected, y: y - STEM, width: Math.max(width, FATE), height: height + STEM + 2 * LINE };
  const focus = extent([withLabels, ...[parent, covering].filter(isNear)]);
  if (cycle.length > 0) return { focus, related: extent(cycle) };
  if (covering && !isNear(covering)) return { focus, related: extent([covering]) };
  // With the successors that it will get, the camera is in place before they appear.
  const family = extent([selected, ...tree.boxes.filter((box) => box.parent === selected)]);
  // The levels of a graph of numbers share one middle.
  return { focus, related: tree.density === "numbers" ? { ...family, x: 0, width: tree.width } : family };
}
