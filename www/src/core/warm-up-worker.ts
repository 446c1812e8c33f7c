import init, { check } from "../../wasm/zonelab";
import { WARM_UP } from "./warm-up";

// What the browser optimises here belongs to the compiled module, and so serves every other worker.
self.onmessage = async ({ data: module }: MessageEvent<WebAssembly.Module>) => {
  await init({ module_or_path: module });
  for (const model of WARM_UP.models) check(model, WARM_UP.options);
  self.close();
};
