// The worker's side of the protocol.

import type { Checker, InitOutput, Playground } from "../../wasm/zonelab";
import type { Call, Calls, Reply, Slice } from "./protocol";

/** How long a search runs before it reports back, and so lets other calls in. */
const SLICE_MS = 25;

/** How the small build refuses work for which it lacks a part: see `src/small_module.rs`. */
const NEEDS_FULL = "needs the full build";

/** What wasm-bindgen generates. Each build of the module has its own. */
type Glue = Pick<typeof import("../../wasm/zonelab"), "Checker" | "Playground" | "decode" | "default">;

let glue: Glue;
let open: { text: string; playground: Playground } | undefined;
let search: { text: string; checker: Checker } | undefined;

function playground(text: string): Playground {
  if (open?.text !== text) {
    open?.playground.free();
    open = { text, playground: new glue.Playground(text) };
  }
  return open.playground;
}

function abandon() {
  search?.checker.free();
  search = undefined;
}

function advance(): Slice {
  if (!search) throw new Error("no search is running");
  const until = performance.now() + SLICE_MS;
  while (!search.checker.advance()) {
    if (performance.now() >= until) return { progress: search.checker.progress() };
  }
  const outcome = playground(search.text).keep(search.checker);
  abandon();
  return { outcome };
}

const calls: Calls = {
  view: (text, request) => playground(text).answer(request),
  decode: (bytes) => glue.decode(bytes),
  begin(text, options) {
    abandon();
    search = { text, checker: new glue.Checker(text, options) };
    return advance();
  },
  advance,
  finish() {
    search?.checker.stop();
    return advance();
  },
  abandon,
};

async function answer(started: Promise<InitOutput>, { id, name, args }: Call): Promise<Reply> {
  try {
    const { memory } = await started;
    const value = Reflect.apply(calls[name], undefined, args);
    return { id, value, memoryBytes: memory.buffer.byteLength };
  } catch (error) {
    if (error instanceof Error && error.message === NEEDS_FULL) return { id, memoryBytes: 0, needsFastBuild: true };
    // The core refuses with a plain Error. After a trap or a stack overflow its memory cannot be trusted.
    const refused = error instanceof Error && error.name === "Error";
    return { id, memoryBytes: 0, ...(refused ? { refusal: error.message } : { crash: String(error) }) };
  }
}

/** The first message brings the compiled module, and each later one is a call. */
export function serve(given: Glue) {
  glue = given;
  self.onmessage = ({ data: module }: MessageEvent<WebAssembly.Module>) => {
    const started = glue.default({ module_or_path: module });
    self.onmessage = async ({ data }: MessageEvent<Call>) => self.postMessage(await answer(started, data));
  };
}
