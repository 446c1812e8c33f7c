// Measures the drawn automata as the browser has rendered them, without any of the page's own geometry.

/** Runs in the page. Says what cannot be read in these figures. */
export function faultsOf(figures: SVGGElement[]): string[] {
  const overlap = (a: DOMRect, b: DOMRect) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const dot = ({ x, y }: DOMPoint) => new DOMRect(x - 0.6, y - 0.6, 1.2, 1.2);
  /** Whether a box reaches into a location, whose short sides are half circles. */
  const touches = (box: DOMRect, { x, y, width, height }: DOMRect) => {
    const radius = height / 2;
    const across = Math.max(0, x + radius - box.x - box.width, box.x - (x + width - radius));
    const down = Math.max(0, y + radius - box.y - box.height, box.y - y - radius);
    return Math.hypot(across, down) < radius - 2.5;
  };
  return figures.flatMap((figure) => {
    const all = <Shape extends Element>(selector: string) => [...figure.querySelectorAll<Shape>(selector)];
    const labels = all<SVGTextElement>("text:not(.name, :empty)").map((text) => {
      const { x, width } = text.getBBox();
      // From the tops of the letters to their tails. The browser's box is higher, and rounded to the screen's pixels.
      const top = text.getStartPositionOfChar(0).y - 10;
      return { name: `“${text.textContent}”`, box: new DOMRect(x, top, width, 13) };
    });
    const locations = all<SVGRectElement>(".location > rect:first-of-type").map((rect) => ({
      name: `the location ${rect.parentElement?.dataset.location}`,
      box: rect.getBBox(),
    }));
    const dots = all<SVGPathElement>(".shaft, .head").flatMap((path) =>
      Array.from({ length: path.getTotalLength() / 3 + 1 }, (_, at) => dot(path.getPointAtLength(3 * at))),
    );
    const faults = [
      ...labels
        .filter(({ box }) => dots.some((one) => overlap(one, box)))
        .map(({ name }) => `an arrow crosses ${name}`),
      ...locations
        .filter(({ box }) => dots.some((one) => touches(one, box)))
        .map(({ name }) => `an arrow runs through ${name}`),
      ...labels.flatMap(({ name, box }, at) =>
        [
          ...labels.slice(at + 1).filter((other) => overlap(box, other.box)),
          ...locations.filter((other) => touches(box, other.box)),
        ].map((other) => `${name} covers ${other.name}`),
      ),
    ];
    return faults.map((fault) => `${figure.dataset.figure}: ${fault}`);
  });
}
