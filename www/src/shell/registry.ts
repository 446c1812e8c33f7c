// The views that are loaded on first use. Their ids appear in links, and so never change.

import type { Loader } from "../ui/Lazy";

export interface View {
  id: string;
  title: string;
  /** The height, in rem, that the tab keeps even when the automata need more room. The default is 22. */
  height?: number;
  load: Loader;
}

/** Beneath the automata; `view=` in a link. */
export const TABS: [View, ...View[]] = [
  { id: "run", title: "Run", load: () => import("../run/RunView") },
  { id: "zones", title: "Zone graph", height: 30, load: () => import("../zones/ZonesView") },
  { id: "simulate", title: "Simulate", load: () => import("../simulate/SimulateView") },
];

/** Beside the editor, each with a button in the header; `panel=` in a link. */
export const PANELS: View[] = [
  { id: "learn", title: "Learn", load: () => import("../learn/Learn") },
  { id: "reference", title: "Reference", load: () => import("../reference/Reference") },
];
