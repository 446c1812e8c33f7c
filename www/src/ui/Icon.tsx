/** The path of each icon, on a grid of 16 by 16. */
const PATHS = {
  back: "M10 3 5 8l5 5",
  forward: "m6 3 5 5-5 5",
  first: "M12.5 3.5 8 8l4.5 4.5M4 3.5v9",
  last: "M3.5 3.5 8 8l-4.5 4.5M12 3.5v9",
  play: "M5 3.5v9L12.5 8z",
  pause: "M4.5 3.5h1.5v9H4.5zM10 3.5h1.5v9H10z",
  down: "m4.5 6.5 3.5 3.5 3.5-3.5",
  up: "m4.5 9.5 3.5-3.5 3.5 3.5",
  close: "m4 4 8 8M12 4l-8 8",
  tick: "m3 8.5 3.5 3.5L13 4.5",
  question: "M5.5 5.5a2.5 2.5 0 1 1 3.6 2.25C8.4 8.1 8 8.6 8 9.5M8 12.5v.01",
  warning: "M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.01",
  error: "M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5M8 4.75V8.5M8 11v.01",
  dots: "M3.5 8h.01M8 8h.01M12.5 8h.01",
  flag: "M4 14V2.5h8.5l-2 3 2 3H4",
  barred: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M4.2 11.8l7.6-7.6",
  loop: "M13 8a5 5 0 1 1-1.6-3.7M12 1.5v3.25H8.75",
  number: "M6.25 2.5 4.75 13.5M11.25 2.5l-1.5 11M2.75 5.75H14M2 10.25h11.25",
  stop: "M4 4h8v8H4z",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  expand: "M9.5 2.5h4v4M13.5 2.5 9.25 6.75M6.5 13.5h-4v-4M2.5 13.5l4.25-4.25",
  shrink: "M13.25 6.75h-4v-4M9.25 6.75 13.5 2.5M2.75 9.25h4v4M6.75 9.25 2.5 13.5",
  open: "M1.75 12.75v-9.5h4l1.5 2h7v7.5z",
  download: "M8 2v8M4.75 7 8 10.25 11.25 7M2.5 13.5h11",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.18 3.18 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.18 3.18 0 0 1 3.5 8l1-1",
  outward: "M9.5 2.5h4v4M13.5 2.5 8 8M11.5 9.5v4h-9v-9h4",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M9.25 2.5v11M10.5 3v10M11.75 3.75v8.5M13 5.5v5",
  trash: "M2.5 4h11M6 4V2.5h4V4M4 4l.5 9.5h7L12 4",
  pencil: "m10.5 3 2.5 2.5L5.5 13H3v-2.5z",
  redo: "m10.5 3 3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  undo: "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  /** The keys that do the same, for the tooltip. */
  keys?: string;
  onClick(): void;
  /** The button looks disabled but keeps the focus, which the `disabled` attribute would drop. */
  disabled?: boolean;
}

export function IconButton({ icon, label, keys, onClick, disabled }: IconButtonProps) {
  return (
    <button
      type="button"
      class="button square"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      aria-disabled={disabled}
      onClick={() => disabled || onClick()}
    >
      <Icon name={icon} />
    </button>
  );
}
