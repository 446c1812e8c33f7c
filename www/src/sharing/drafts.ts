// Drafts in the browser's storage, one entry each. docs/interface.md gives the format.

import { signal } from "@preact/signals";
import { requestPersistence } from "./persistence";

export interface Draft {
  id: string;
  text: string;
  /** The name of the file that it came from. */
  file?: string;
  /** The checksum of the embedded model that it began as. */
  origin?: string;
  /** Milliseconds since 1970. */
  saved: number;
}

const PREFIX = "zonelab.draft.";
const VERSION = 1;

/** The drafts that storage would not take. They last as long as the tab. */
export const unstored = signal<Draft[]>([]);

const asString = (value: unknown) => (typeof value === "string" ? value : undefined);

function stored(id: string): Draft | undefined {
  try {
    const { version, text, file, origin, saved } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    // An entry of a later version is left alone for the release that wrote it.
    if (version !== VERSION || typeof text !== "string") return undefined;
    return { id, text, file: asString(file), origin: asString(origin), saved: Number(saved) || 0 };
  } catch {
    return undefined;
  }
}

function storedIds(): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

export function findDraft(id: string): Draft | undefined {
  return unstored.peek().find((draft) => draft.id === id) ?? stored(id);
}

/** Newest first. */
export function allDrafts(): Draft[] {
  const ids = new Set([...storedIds(), ...unstored.peek().map((draft) => draft.id)]);
  return [...ids].flatMap((id) => findDraft(id) ?? []).sort((a, b) => b.saved - a.saved);
}

export function storeDraft(draft: Draft) {
  const { id, text, file, origin, saved } = draft;
  const others = unstored.peek().filter((other) => other.id !== id);
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, text, file, origin, saved }));
    unstored.value = others;
    void requestPersistence();
  } catch {
    unstored.value = [...others, draft];
  }
}

/** Saves a new version of `previous`, or beside it if another tab has changed it meanwhile. */
export function saveDraft(previous: Draft | undefined, content: Omit<Draft, "id" | "saved">): Draft {
  const untouched = previous && findDraft(previous.id)?.text === previous.text;
  const id = untouched ? previous.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const draft = { ...content, id, saved: Date.now() };
  storeDraft(draft);
  return draft;
}

export function deleteDraft(id: string) {
  unstored.value = unstored.peek().filter((draft) => draft.id !== id);
  try {
    localStorage.removeItem(PREFIX + id);
  } catch {
    // Forbidden storage holds nothing.
  }
}
