import { messageOf } from "../core/client";
import type { Point } from "../graphviz/client";
import { baseName, download } from "../sharing/files";
import { views } from "../state/model";
import { notify } from "../state/notices";
import { drawnLabels, type Figure } from "./figure";
import type { Drawn } from "./use-figures";

/** LaTeX's small type is narrower than the screen's. */
const TEX_POINTS = 0.75;

export async function downloadTikz({ text, request, figures }: Drawn) {
  const placement = ({ automaton, vertices, arrows, corner }: Figure) => {
    const inTex = ([x, y]: Point): Point => [(x - corner[0]) * TEX_POINTS, (corner[1] - y) * TEX_POINTS];
    return {
      locations: vertices.map(({ centre }) => inTex(centre)),
      arrows: arrows.map(({ label, spline }) => [label, ...spline].map(inTex)),
      captions: vertices.map(({ caption, centre }) => inTex(caption?.centre ?? centre)),
      starts: vertices.map(({ start, centre }) => inTex(start?.[0] ?? centre)),
      labels: drawnLabels(automaton).map((label) => inTex(label.corner)),
    };
  };
  try {
    const tikz = await views.view(text, "tikz", { of: request, placements: figures.map(placement) });
    download(`${baseName()}-automata.tex`, tikz, "application/x-tex");
  } catch (error) {
    notify("export", "error", `The export failed: ${messageOf(error)}`);
  }
}
