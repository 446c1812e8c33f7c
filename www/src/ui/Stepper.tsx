import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { IconButton } from "./Icon";

const PLAY_MS = 900;

/** The elements that handle the arrow keys themselves, so that the stepper must not. */
const OWN_ARROWS = "input, select, textarea, [contenteditable], [role=tab], [role=separator], .menu";
/** A presenter's clicker sends Page Up and Page Down, so only where one types are they left alone. */
const OWN_PAGING = "textarea, [contenteditable], input:not([type=range], [type=checkbox], [type=radio])";

/** For each key, the steps that it takes and the elements that it is left to. */
const KEYS: Record<string, [number, string]> = {
  ArrowLeft: [-1, OWN_ARROWS],
  ArrowRight: [1, OWN_ARROWS],
  PageUp: [-1, OWN_PAGING],
  PageDown: [1, OWN_PAGING],
};

interface Props {
  /** From 0 to `last`. */
  value: number;
  last: number;
  onChange(value: number): void;
  /** What a screen reader says for the slider's position. */
  valueText?: string;
}

/** First, back, play, forward, last and a slider. While it is shown, the arrow keys, Page Up and Page Down step. */
export function Stepper({ value, last, onChange, valueText }: Props) {
  const [playing, setPlaying] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const go = (wanted: number) => {
    setPlaying(false);
    onChange(Math.max(0, Math.min(last, wanted)));
  };

  useEffect(() => {
    if (!playing) return;
    if (value >= last) return setPlaying(false);
    const timer = setTimeout(onChange, PLAY_MS, value + 1);
    return () => clearTimeout(timer);
  }, [playing, value, last]);

  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const [stride, owners] = KEYS[event.key] ?? [0, ""];
      const taken = event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey;
      if (!stride || taken || !root.current?.offsetParent || (event.target as Element).closest?.(owners)) return;
      event.preventDefault();
      go(value + stride * (event.shiftKey ? 10 : 1));
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });

  const toggle = () => {
    if (!playing && value >= last) onChange(0);
    setPlaying(!playing);
  };
  return (
    <div class="stepper" ref={root}>
      <IconButton icon="first" label="First step" disabled={value <= 0} onClick={() => go(0)} />
      <IconButton icon="back" label="Back" keys="Page Up or ←" disabled={value <= 0} onClick={() => go(value - 1)} />
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? "Pause" : "Play"}
        disabled={last === 0}
        onClick={toggle}
      />
      <IconButton
        icon="forward"
        label="Forward"
        keys="Page Down or →"
        disabled={value >= last}
        onClick={() => go(value + 1)}
      />
      <IconButton icon="last" label="Last step" disabled={value >= last} onClick={() => go(last)} />
      <input
        type="range"
        title="Page Down and Page Up, or a presenter’s clicker, step too"
        aria-label="Step"
        aria-valuetext={valueText}
        min={0}
        max={last}
        value={value}
        onInput={(event) => go(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}
