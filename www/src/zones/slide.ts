// How a zone shares a slide with the graph. Lengths are in pixels at the usual size of type.

import type { Matrix } from "../../wasm/zonelab";
import type { Size } from "../ui/use-size";

/** What the plot and the margins take beside the table. */
const BESIDE = 270;
/** The type of the table: the least, what the graph gives up room for, and the most. */
const [SMALLEST, WANTED, LARGEST] = [9, 14, 20];

const clamp = (least: number, value: number, most: number) => Math.max(least, Math.min(most, value));

/** About how large the table of a DBM is, in units of the size of its type. */
export function tableSize({ columns, rows }: Matrix): Size {
  const width = (name: string) => Math.max(3.3, name.length * 0.5 + 1);
  // The heading of an event clock breaks before its bracket.
  const headings = columns.map((name) => /^(−?(?:since|until))(\(.*)/.exec(name)?.slice(1) ?? [name]);
  const lines = rows.length + Math.max(...headings.map((parts) => (parts.length > 1 ? 1.7 : 1)));
  const widths = [rows, ...headings].map((names) => Math.max(...names.map(width)));
  return { width: widths.reduce((sum, each) => sum + each), height: lines * 1.85 };
}

/** The shares of the slide's width that the zone and its figures take, and the size of the type in its table. */
export function slideLayout(slide: Size, table: Size, aspect: string | undefined) {
  const wanted = WANTED * table.width;
  if (aspect === "why") {
    const figures = clamp(0.28, wanted / slide.width, 0.38);
    const size = Math.min((figures * slide.width) / table.width, (0.26 * slide.height) / table.height);
    return { zone: figures + 0.44, figures, size: clamp(SMALLEST, size, LARGEST) };
  }
  const zone = clamp(0.55, (wanted + BESIDE) / slide.width, 0.75);
  const figures = zone - BESIDE / slide.width;
  const height = slide.height - (aspect === "edge" ? 392 : 370);
  return {
    zone,
    figures,
    size: clamp(SMALLEST, Math.min((figures * slide.width) / table.width, height / table.height), LARGEST),
  };
}
