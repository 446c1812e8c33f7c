import { defineConfig } from "vite";
import { notices } from "./tools/notices.ts";
import { offline } from "./tools/offline.ts";

export default defineConfig({
  // Relative addresses let the site work from any sub-path.
  base: "./",
  plugins: [notices(), offline()],
  worker: { format: "es" },
  server: { fs: { allow: [".."] } },
  // Graphviz is one large file, loaded after the first answer.
  build: { chunkSizeWarningLimit: 1500, assetsInlineLimit: 0 },
});
