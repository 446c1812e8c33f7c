// Keeps the address and the history in step with the model, so that Reload and Back lead where they should.

import { computed, effect, untracked } from "@preact/signals";
import { messageOf } from "../core/client";
import { allDrafts, findDraft } from "../sharing/drafts";
import { formatFragment, pack, parseFragment, unpack } from "../sharing/link";
import { arriving, draft, type Opening, opened, replaceModel, save, text } from "./document";
import { notify } from "./notices";
import { currentKeys, embedded, type Keys } from "./view";

/** Browsers limit how often the address may change. */
const PAUSE_MS = 150;

/** What an entry of the history holds in place of a link. */
interface Entry {
  draft?: string;
  keys?: Keys;
}

let packed: { text: string; value: string } | undefined;
/** Counts navigations, so that slow work for an earlier one is dropped. */
let navigation = 0;
/** The first visit has no link, and gets none until something else is opened. */
let bare = false;

const pageAddress = () => location.href.replace(/#.*/, "");

/** A link to the model as it is now. */
export async function linkTo(keys: Keys): Promise<string> {
  const source = text.peek();
  const known = packed?.text === source ? packed : { text: source, value: await pack(source) };
  packed = known;
  return pageAddress() + formatFragment(known.value, keys);
}

/** Opens a model as a new entry of the history. Whatever was typed stays among the drafts. */
export function openModel(opening: Opening) {
  void record();
  navigation++;
  bare = false;
  // An embedded playground must not fill its host's history.
  if (!embedded.peek()) history.pushState(null, "", pageAddress());
  replaceModel(opening, "model");
  void record();
}

async function record() {
  if (arriving.peek()) return;
  save();
  const [started, source, keys, id] = [navigation, text.peek(), currentKeys(), draft.peek()?.id];
  if (id || bare) return history.replaceState({ draft: id, keys } satisfies Entry, "", pageAddress());
  const link = await linkTo(keys);
  if (started === navigation && source === text.peek()) history.replaceState(null, "", link);
}

async function arrive(firstVisit: Opening) {
  const started = ++navigation;
  const link = parseFragment(location.hash);
  const entry: Entry = history.state ?? {};
  arriving.value = true;
  save();

  const openOwn = (keys: Keys) => {
    const own = entry.draft ? findDraft(entry.draft) : undefined;
    const latest = own ?? (entry.keys && !entry.draft ? undefined : allDrafts().find((other) => other.text.trim()));
    bare = !latest;
    replaceModel(latest ? { ...latest, draft: latest, keys } : { ...firstVisit, keys }, "link");
  };
  if (link.packed === undefined) {
    const entryFits = !entry.draft || findDraft(entry.draft);
    return openOwn({ ...(entryFits ? entry.keys : {}), ...link.keys });
  }
  try {
    const source = await unpack(link.packed);
    if (started !== navigation) return;
    bare = false;
    packed = { text: source, value: link.packed };
    replaceModel({ text: source, keys: link.keys }, "link");
  } catch (error) {
    if (started !== navigation) return;
    if (opened.peek() === 0) openOwn({});
    arriving.value = false;
    const instead = draft.peek() ? "Your draft is untouched." : "The model below is not the link's.";
    notify("open", "error", `${messageOf(error)} ${instead}`);
  }
}

export function followAddress(firstVisit: Opening) {
  void arrive(firstVisit);
  addEventListener("popstate", () => void arrive(firstVisit));

  const draftId = computed(() => draft.value?.id);
  effect(() => {
    if (draftId.value) void untracked(record);
  });

  let settled = false;
  effect(() => {
    // A link stays as it was given until something changes, even a damaged one.
    const changed = settled;
    settled = !arriving.value;
    currentKeys();
    if (!settled || (!changed && location.hash)) return;
    const timer = setTimeout(record, PAUSE_MS);
    return () => clearTimeout(timer);
  });

  addEventListener("beforeunload", save);
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
}
