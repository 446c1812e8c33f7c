import { createHash } from "node:crypto";
import type { Plugin } from "vite";
import { classicScript } from "./classic-script.ts";

/** Emits the service worker, with the list of this release's files at its top. */
export function offline(): Plugin {
  return {
    name: "offline",
    apply: "build",
    enforce: "post",
    async generateBundle(_, bundle) {
      const page = bundle["index.html"];
      const entry = Object.values(bundle).find((file) => file.type === "chunk" && file.isEntry);
      if (page?.type !== "asset" || !entry) throw new Error("the build has no page");
      const files = Object.keys(bundle).filter((name) => name !== "index.html");
      // The name of every script and module holds a hash of its content.
      const id = createHash("sha256").update(files.sort().join()).update(page.source).digest("hex").slice(0, 16);
      const RELEASE = { id, entry: entry.fileName, files };
      const source = await classicScript("src/offline/service-worker.ts", { RELEASE });
      this.emitFile({ type: "asset", fileName: "service-worker.js", source });
    },
  };
}
