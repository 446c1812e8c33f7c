// The views that are loaded on first use. Their ids appear in links, and so never change.

import type { Loader } from "../ui/Lazy";

export interface View {
  id: string;
  title: string;
  /** How the Run tab offers this one when it has no run to show. */
  invitation?: string;
  /** The height, in rem, that a tab keeps however much the automata want; 22 unless given. */
  height?: number;
  load: Loader;
}

/** Beneath the automata; `view=` in a link. */
export const TABS: [View, ...View[]] = [
  { id: "run", title: "Run", load: () => import("../run/RunView") },
  {
    id: "zones",
    title: "Zone graph",
    invitation: "Step through the search",
    height: 29,
    load: () => import("../zones/ZonesView"),
  },
  {
    id: "simulate",
    title: "Simulate",
    invitation: "Drive the model yourself",
    load: () => import("../simulate/SimulateView"),
  },
];

/** Beside the editor, each with a button in the header; `panel=` in a link. */
export const PANELS: View[] = [
  { id: "learn", title: "Learn", load: () => import("../learn/Learn") },
  { id: "reference", title: "Reference", load: () => import("../reference/Reference") },
];
