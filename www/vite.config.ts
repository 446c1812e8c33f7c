import { defineConfig } from "vite";
import { notices } from "./tools/notices.ts";
import { offline } from "./tools/offline.ts";
import { BUILD_TARGETS, preflight } from "./tools/preflight.ts";

export default defineConfig({
  // Relative addresses let the site work from any sub-path.
  base: "./",
  plugins: [notices(), preflight(), offline()],
  worker: { format: "es" },
  server: { fs: { allow: [".."] } },
  build: {
    target: BUILD_TARGETS,
    assetsInlineLimit: 0,
    // Graphviz is one large file, loaded after the first answer.
    chunkSizeWarningLimit: 1500,
  },
});
