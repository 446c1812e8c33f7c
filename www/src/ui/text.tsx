// Model text, with each clock in the colour of its kind. It only ever becomes text nodes.

import { computed } from "@preact/signals";
import { model } from "../state/model";

export type ClockKind = "history" | "future";

const kinds = computed(() => {
  const clocks = model.value?.outline.clocks ?? [];
  return new Map<string, ClockKind>(
    clocks.map(({ name, future }) => [name.replace(/\[.*/, ""), future ? "future" : "history"]),
  );
});

/** An event clock, or a name such as `x` or `P(1).x`. */
const NAME =
  /(\b(?:since|until)\((?:[^()]|\([^()]*\))*\)|[\p{L}_][\p{L}\p{N}_]*(?:\([-−\d, ]+\)(?=\.))?(?:\.[\p{L}\p{N}_]+)*)/u;

/** In a model of one process, the core calls its clocks by their short names. */
export function onlyProcess(): string | undefined {
  const processes = model.value?.outline.processes;
  return processes?.length === 1 ? processes[0]?.name : undefined;
}

/** `process` is the one whose own clocks may go by their short names. */
export function clockKind(name: string, process?: string): ClockKind | undefined {
  const bare = name.replace(/^[-−]/, "");
  if (bare.startsWith("since(")) return "history";
  if (bare.startsWith("until(")) return "future";
  const array = bare.replace(/\[.*/, "");
  return (
    kinds.value.get(`${process}.${array}`) ?? kinds.value.get(array) ?? kinds.value.get(`${onlyProcess()}.${array}`)
  );
}

/** A formula. With `svg` it fits inside a `<text>`. */
export function Formula({ text, process, svg }: { text: string; process?: string; svg?: boolean }) {
  const Piece = svg ? "tspan" : "span";
  const pieces = text.split(NAME).map((piece, at) => {
    const kind = at % 2 === 1 && clockKind(piece, process);
    return kind ? <Piece class={kind}>{piece}</Piece> : piece;
  });
  return <>{pieces}</>;
}

/** The class that keeps a formula on one line, if it is no longer than this. */
export const unbroken = (formula: string, longest = 24) => (formula.length <= longest ? "unbroken" : undefined);

/** A sentence from the core, in which model text stands in backticks. */
export function Prose({ text }: { text: string }) {
  const pieces = text.split(/`([^`]+)`/).map((piece, at) =>
    at % 2 === 1 ? (
      <code class={unbroken(piece)}>
        <Formula text={piece} />
      </code>
    ) : (
      piece
    ),
  );
  return <>{pieces}</>;
}

export const capitalised = (sentence: string) => sentence.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

/** A message from the core, with a capital and a full stop. */
export const asSentence = (message: string) => capitalised(/[.?!]$/.test(message) ? message : `${message}.`);

/** `1 zone`, `12,345 zones`. */
export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Drawings use a font that every system has at the same widths, so that an exported file looks the same. */
export const DRAWING_FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';

let ruler: CanvasRenderingContext2D | null | undefined;

/** The width of a line in a drawing. */
export function textWidth(text: string, size: number, weight = 400): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px ${DRAWING_FONT}`;
  return ruler.measureText(text).width;
}

/** The text, cut with an ellipsis if it is wider than this. */
export function fitted(text: string, width: number, size: number, weight = 400): string {
  const letters = [...text.slice(0, 200)];
  if (textWidth(text, size, weight) <= width) return text;
  while (letters.length > 0 && textWidth(`${letters.join("")}…`, size, weight) > width) letters.pop();
  return `${letters.join("")}…`;
}
