import { baseName, download } from "./files";

/** The inherited properties that an exported file needs, with their initial values. */
const INHERITED = {
  fill: "rgb(0, 0, 0)",
  "fill-opacity": "1",
  stroke: "none",
  "stroke-width": "1px",
  "stroke-opacity": "1",
  "stroke-dasharray": "none",
  "stroke-linecap": "butt",
  "stroke-linejoin": "miter",
  "paint-order": "normal",
  "font-family": "",
  "font-size": "",
  "font-style": "normal",
  "font-weight": "400",
  "text-anchor": "start",
};

/**
 * Saves a drawing as a file that stands alone, in the light theme and with its styles written out.
 * Inline styles, which hold pan and zoom, are left behind, and so is anything marked `data-screen-only`.
 */
export function downloadSvg(svg: SVGSVGElement, what: string, size?: { width: number; height: number }) {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const root = document.documentElement;
  const { theme } = root.dataset;
  root.dataset.theme = "light";
  root.dataset.exporting = "";
  const inlineStyles = (original: Element, clone: Element, around: Record<string, string>) => {
    const style = getComputedStyle(original);
    const own = Object.fromEntries(Object.keys(INHERITED).map((name) => [name, style.getPropertyValue(name)]));
    for (const name of ["class", "style", "tabindex"]) clone.removeAttribute(name);
    for (const [name, value] of Object.entries(own)) if (value !== around[name]) clone.setAttribute(name, value);
    if (style.opacity !== "1") clone.setAttribute("opacity", style.opacity);
    for (const [at, child] of [...clone.children].entries()) inlineStyles(original.children[at] as Element, child, own);
  };
  inlineStyles(svg, copy, INHERITED);
  root.dataset.theme = theme;
  delete root.dataset.exporting;

  for (const element of copy.querySelectorAll("[data-screen-only]")) element.remove();
  if (size) {
    copy.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    copy.setAttribute("width", String(size.width));
    copy.setAttribute("height", String(size.height));
  }
  // XML has no way to write most control characters.
  const xml = new XMLSerializer().serializeToString(copy).replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, " ");
  download(`${baseName()}-${what}.svg`, `${xml}\n`, "image/svg+xml");
}
