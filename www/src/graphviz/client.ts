// Graphviz, loaded on first use into a worker of its own. It is given no text, and only suggests where locations go.

import type { Graph } from "@viz-js/viz";
import { Interrupted } from "../core/client";
import { spawnWorker } from "../core/spawn";
import workerAddress from "./worker.ts?worker&url";

export type Point = [x: number, y: number];

/** Graphviz's `json0`: every attribute as a string. Lengths are in points, and y grows upward. */
export interface Layout {
  objects?: Record<string, string>[];
}

let worker: Worker | undefined;
const waiting: { resolve(layout: Layout): void; reject(error: Error): void }[] = [];

function end(cause: Error) {
  worker?.terminate();
  worker = undefined;
  for (const { reject } of waiting.splice(0)) reject(cause);
}

export async function layOut(graph: Graph): Promise<Layout> {
  if (!worker) {
    worker = spawnWorker(workerAddress);
    worker.onerror = () => end(new Error("The layout engine could not be loaded."));
    worker.onmessage = ({ data }: MessageEvent<{ layout?: Layout }>) => {
      if (data.layout) return waiting.shift()?.resolve(data.layout);
      // After a failure its memory cannot be trusted.
      waiting.shift()?.reject(new Error("Graphviz could not lay this out."));
      end(new Interrupted());
    };
  }
  worker.postMessage(graph);
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
}

/** Gives up the running layout unless it is done within this time. */
export function terminateLayoutIfLate(milliseconds: number) {
  const [first] = waiting;
  if (first) setTimeout(() => waiting[0] === first && end(new Interrupted()), milliseconds);
}

/** The points of an attribute such as `pos`, with y negated so that it grows downward. */
export function points(attribute = ""): Point[] {
  const pairs = attribute.split(/[ ;]/).filter((pair) => /^-?[\d.]/.test(pair));
  return pairs.map((pair) => pair.split(",").map(Number)).map(([x = 0, y = 0]) => [x, -y]);
}
