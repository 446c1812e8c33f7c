type Colour = [red: number, green: number, blue: number];

/** How much of the author's colour is kept, and the grey that makes up the rest, in the light and the dark theme. */
const BLENDS = {
  area: { light: [0.45, 255], dark: [0.4, 30] },
  line: { light: [0.7, 20], dark: [0.6, 235] },
} as const;

/** The style for a part that its author has coloured, toned so that it can be read in either theme. */
export function ownColour(colour: Colour | null | undefined, part: keyof typeof BLENDS) {
  // Black, white and grey lines would vanish in one theme or the other.
  if (!colour || (part === "line" && Math.max(...colour) - Math.min(...colour) < 32)) return undefined;
  const blend = ([share, grey]: readonly [number, number]) =>
    `rgb(${colour.map((value) => Math.round(value * share + grey * (1 - share))).join()})`;
  return { "--own-light": blend(BLENDS[part].light), "--own-dark": blend(BLENDS[part].dark) };
}
