// Explains why the page cannot start, so that it is never blank. The build puts this script into the page itself,
// because it must run where modules do not: from file://, in a sandboxed frame, and in old browsers.

export {};

/** Written by the build. */
declare const OLDEST_BROWSERS: string;

/** A module whose one function returns a vector. */
const SIMD_MODULE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

/** The newest features that the page relies on, and those that a user can turn off. */
const FEATURES: [name: string, test: () => unknown][] = [
  ["WebAssembly with SIMD", () => WebAssembly.validate(new Uint8Array(SIMD_MODULE))],
  ["web workers", () => Worker],
  ["compression streams", () => new CompressionStream("deflate-raw") && new DecompressionStream("deflate-raw")],
  ["Array.toSorted", () => [].toSorted],
  ["the CSS selector :has()", () => CSS.supports("selector(:has(a))")],
  ["CSS container queries", () => CSS.supports("container-type: inline-size")],
  ["the CSS function color-mix()", () => CSS.supports("color: color-mix(in srgb, red, blue)")],
];

const FROM_FILE =
  "Browsers do not run zonelab from a file. In this folder, run “python3 -m http.server” (any file server will do), " +
  "then open http://localhost:8000.";
const SANDBOXED =
  "zonelab cannot load in this frame. The author of the page around it can mend that by adding “allow-same-origin” " +
  "to the frame's “sandbox” attribute. Until then, copy this link into a new tab:";
const NOT_LOADED = "zonelab could not be loaded. Check the connection, then reload. Your drafts are kept.";

function passes(test: () => unknown): boolean {
  try {
    return Boolean(test());
  } catch {
    return false;
  }
}

function explain(text: string, link?: string) {
  const message = document.createElement("p");
  message.setAttribute("role", "alert");
  message.style.cssText = "max-width: 36rem; margin: 20vh auto 0; padding: 1rem; font: 1rem/1.5 system-ui, sans-serif";
  message.textContent = text;
  if (link) {
    // A sandbox may forbid new tabs, so the link is offered as text to copy.
    const field = Object.assign(document.createElement("input"), { readOnly: true, value: link });
    field.setAttribute("aria-label", "Link to this model");
    field.style.cssText = "box-sizing: border-box; width: 100%; margin-top: 0.75rem; padding: 0.4rem; font: inherit";
    field.onfocus = () => field.select();
    message.append(field);
  }
  document.getElementById("app")?.replaceWith(message);
}

const missing = FEATURES.filter(([, test]) => !passes(test)).map(([name]) => name);
if (location.protocol === "file:") {
  explain(FROM_FILE);
} else if (missing.length > 0) {
  const cause = `zonelab needs ${missing.join(" and ")}, which this browser lacks or has turned off.`;
  explain(`${cause} Use ${OLDEST_BROWSERS}, or anything newer.`);
} else {
  // By the time of this event the page's module has either run or failed.
  addEventListener("load", () => {
    if (document.getElementById("app")?.hasChildNodes()) return;
    if (self.origin === "null") explain(SANDBOXED, location.href.replace("&embed=1", ""));
    else explain(NOT_LOADED);
  });
}
