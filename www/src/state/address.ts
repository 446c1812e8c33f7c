// Keeps the address and the history in step with the model, so that Reload and Back lead where they should.

import { computed, effect, untracked } from "@preact/signals";
import { messageOf } from "../core/client";
import { allDrafts, findDraft } from "../sharing/drafts";
import { checksum, formatLink, pack, parseFragment, unpack } from "../sharing/link";
import { arriving, draft, type Opening, opened, replaceModel, save, text } from "./document";
import { offerEarlierEdit, original } from "./embed";
import { notify } from "./notices";
import { asksForEmbed, currentKeys, embedded, type Keys } from "./view";

/** Browsers limit how often the address may change. */
const PAUSE_MS = 150;
/** The wait before another try, after the browser has refused to change the address. */
const RETRY_MS = 2000;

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
let retryTimer: ReturnType<typeof setTimeout> | undefined;

const pageAddress = () => location.href.replace(/#.*/, "");

/** A link to the model as it is now. Throws, with a message for the user, if browsers would not open it. */
export async function linkTo(keys: Keys): Promise<string> {
  const source = text.peek();
  const known = packed?.text === source ? packed : { text: source, value: await pack(source) };
  packed = known;
  return formatLink(pageAddress(), known.value, keys);
}

/** Safari throws once the history changes too often. The page then carries on, and the address catches up later. */
function writeHistory(method: "pushState" | "replaceState", entry: Entry | null, address?: string) {
  clearTimeout(retryTimer);
  try {
    history[method](entry, "", address);
  } catch {
    retryTimer = setTimeout(record, RETRY_MS);
  }
}

/** Opens a model as a new entry of the history. Whatever was typed stays among the drafts. */
export function openModel(opening: Opening) {
  void record();
  navigation++;
  bare = false;
  // An embedded playground must not fill its host's history.
  if (!embedded.peek()) writeHistory("pushState", null, pageAddress());
  replaceModel(opening, "model");
  void record();
}

/** Makes the current entry of the history lead back to what is on screen. */
async function record() {
  if (arriving.peek()) return;
  save();
  const [started, source, keys, id] = [navigation, text.peek(), currentKeys(), draft.peek()?.id];
  // An embed keeps the address that its host gave it, so that the host's model can always be opened again.
  if (embedded.peek()) return writeHistory("replaceState", { draft: id, keys });
  if (id || bare) return writeHistory("replaceState", { draft: id, keys }, pageAddress());
  // A model that is too large for a link and is no draft came by an older link, which stays in the address.
  const link = await linkTo(keys).catch(() => undefined);
  if (link && started === navigation && source === text.peek()) writeHistory("replaceState", null, link);
}

/** Opens the entry's draft, or else the newest draft, or else the model for a first visit. */
function openStored(entry: Entry, keys: Keys, firstVisit: Opening) {
  const own = entry.draft ? findDraft(entry.draft) : undefined;
  const latest = own ?? (entry.keys && !entry.draft ? undefined : allDrafts().find((other) => other.text.trim()));
  bare = !latest;
  replaceModel(latest ? { ...latest, draft: latest, keys } : { ...firstVisit, keys }, "link");
}

function openLink(entry: Entry, keys: Keys, source: string) {
  bare = false;
  if (!asksForEmbed(keys)) return replaceModel({ text: source, keys }, "link");
  const opening = { text: source, keys, origin: checksum(source) };
  original.value = opening;
  const edited = entry.draft ? findDraft(entry.draft) : undefined;
  if (edited) return replaceModel({ ...edited, draft: edited, keys: entry.keys }, "link");
  replaceModel(opening, "link");
  offerEarlierEdit(opening, openModel);
}

async function arrive(firstVisit: Opening) {
  const started = ++navigation;
  const link = parseFragment(location.hash);
  const entry: Entry = history.state ?? {};
  clearTimeout(retryTimer);
  original.value = undefined;
  arriving.value = true;
  save();

  if (link.packed === undefined) {
    const entryFits = !entry.draft || findDraft(entry.draft);
    return openStored(entry, { ...(entryFits ? entry.keys : {}), ...link.keys }, firstVisit);
  }
  try {
    const source = await unpack(link.packed, link.crc);
    if (started !== navigation) return;
    packed = { text: source, value: link.packed };
    openLink(entry, link.keys, source);
  } catch (error) {
    if (started !== navigation) return;
    if (opened.peek() === 0) openStored(entry, {}, firstVisit);
    arriving.value = false;
    const instead = draft.peek() ? "Your draft is untouched." : "What you see below is another model.";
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
