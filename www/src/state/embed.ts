// An embed opens on its host's model every time, so it must lead the user back to the edits made there.

import { signal } from "@preact/signals";
import { allDrafts, findDraft } from "../sharing/drafts";
import type { Opening } from "./document";
import { notify } from "./notices";

/** The model and the view that the host page embedded. */
export const original = signal<Opening | undefined>(undefined);

/** Offers the newest draft that began as this embedded model, if there is one. */
export function offerEarlierEdit({ text, origin }: Opening, open: (opening: Opening) => void) {
  const earlier = allDrafts().find((draft) => draft.origin === origin && draft.text !== text);
  if (!earlier) return;
  const run = () => {
    const latest = findDraft(earlier.id) ?? earlier;
    open({ ...latest, draft: latest });
  };
  notify("open", "info", "You edited this model earlier.", { label: "Open your version", run });
}
