import { minify, type Plugin } from "vite";
import { classicScript } from "./classic-script.ts";

/** The oldest browsers that have every feature in `src/preflight.ts`. docs/hosting.md says what sets each. */
const OLDEST = { chrome: 111, firefox: 121, safari: 16.4 };

export const BUILD_TARGETS = Object.entries({ ...OLDEST, edge: OLDEST.chrome, ios: OLDEST.safari }).map(
  ([browser, version]) => `${browser}${version}`,
);

/** Puts `src/preflight.ts` into the page, where it runs before any module. */
export function preflight(): Plugin {
  return {
    name: "preflight",
    async transformIndexHtml() {
      const OLDEST_BROWSERS = `Chrome or Edge ${OLDEST.chrome}, Firefox ${OLDEST.firefox}, Safari ${OLDEST.safari}`;
      const script = await classicScript("src/preflight.ts", { OLDEST_BROWSERS });
      // The block keeps the script's names out of the global scope. Compressing would bring back newer syntax.
      const { code } = await minify("preflight.js", `{${script}}`, { compress: false });
      return [{ tag: "script", children: code, injectTo: "body" }];
    },
  };
}
