import { type Graph, instance } from "@viz-js/viz";

const started = instance();

self.onmessage = async ({ data }: MessageEvent<Graph>) => {
  try {
    self.postMessage({ layout: JSON.parse((await started).renderString(data, { format: "json0" })) });
  } catch (error) {
    self.postMessage({ error: String(error) });
  }
};
