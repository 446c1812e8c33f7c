// The core is built twice from one source. The small build gives the first answer after a short download.
// The fast one follows soon after, or at once if a search turns out to be long or the small one lacks a part.

import smallAddress from "../../wasm/small/zonelab_bg.wasm?url";
import fastAddress from "../../wasm/zonelab_bg.wasm?url";
import fastWorker from "./fast-worker.ts?worker&url";
import smallWorker from "./small-worker.ts?worker&url";
import { spawnWorker } from "./spawn";
import warmUpWorker from "./warm-up-worker.ts?worker&url";

export interface Build {
  /** Compiled once, so that a new worker is ready in a moment. */
  module(): Promise<WebAssembly.Module>;
  spawn(): Worker;
}

function build(address: string, workerAddress: string): Build {
  let compiled: Promise<WebAssembly.Module> | undefined;
  const compile = async () => {
    try {
      const response = await fetch(address);
      // Streaming compilation needs this content type, which not every file server sends.
      return await (response.headers.get("content-type") === "application/wasm"
        ? WebAssembly.compileStreaming(response)
        : WebAssembly.compile(await response.arrayBuffer()));
    } catch (error) {
      compiled = undefined;
      throw error;
    }
  };
  return {
    spawn: () => spawnWorker(workerAddress),
    module() {
      compiled ??= compile();
      return compiled;
    },
  };
}

const small = build(smallAddress, smallWorker);
const fast = build(fastAddress, fastWorker);

let best = small;

let announceFastBuild: () => void;
/** For work that needs the fast build, but is not worth fetching it early. */
export const fastBuildArrived = new Promise<void>((resolve) => {
  announceFastBuild = resolve;
});

/** The build for a worker that starts now. */
export const bestBuild = () => best;

/** Fetches the fast build, and says whether it is here. If not, the small one goes on with what it can answer. */
export async function fetchFastBuild(): Promise<boolean> {
  best = await fast.module().then(
    () => fast,
    () => best,
  );
  if (best === fast) announceFastBuild();
  return best === fast;
}

/** Fetches the fast build and warms it up, before any search needs it. */
export async function prepareFastBuild() {
  if (!(await fetchFastBuild())) return;
  try {
    spawnWorker(warmUpWorker).postMessage(await fast.module());
  } catch {
    // Without the warm-up, the first long search is only slower.
  }
}
