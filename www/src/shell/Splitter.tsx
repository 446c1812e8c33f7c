import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  /** That of the line itself. */
  orientation: "vertical" | "horizontal";
}

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -4,
  ArrowUp: -4,
  ArrowRight: 4,
  ArrowDown: 4,
  Home: -100,
  End: 100,
};

/** The line between two panes. Once moved it sets `--share` on the first; a double click undoes that. */
export function Splitter({ label, orientation }: Props) {
  const line = useRef<HTMLHRElement>(null);
  const [share, setShare] = useState<number>();
  const [measured, setMeasured] = useState(0);
  const move = (percent: number) => setShare(Math.max(0, Math.min(85, percent)));
  useLayoutEffect(() => {
    const pane = line.current?.previousElementSibling as HTMLElement;
    pane.style.setProperty("--share", share === undefined ? "" : `${share}%`);
    pane.toggleAttribute("data-resized", share !== undefined);
    const measure = () => {
      const side = orientation === "vertical" ? "offsetWidth" : "offsetHeight";
      setMeasured((100 * pane[side]) / (pane.parentElement?.[side] || 1));
    };
    const sizes = new ResizeObserver(measure);
    sizes.observe(pane);
    return () => sizes.disconnect();
  }, [share]);
  return (
    <hr
      ref={line}
      class={`splitter ${orientation}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(share ?? measured)}
      onDblClick={() => setShare(undefined)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, x, y }) => {
        const box = currentTarget.parentElement?.getBoundingClientRect();
        if (!box || !currentTarget.hasPointerCapture(pointerId)) return;
        move(100 * (orientation === "vertical" ? (x - box.x) / box.width : (y - box.y) / box.height));
      }}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        move((share ?? measured) + step);
      }}
    />
  );
}
