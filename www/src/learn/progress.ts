// What has been passed and typed, by lesson. docs/lessons.md gives the stored format.

import { signal } from "@preact/signals";
import { requestPersistence } from "../sharing/persistence";

export interface Progress {
  passed?: boolean;
  /** A check or a DBM. A mended model is a draft like any other. */
  answer?: string;
}

const PREFIX = "zonelab.lesson.";
const VERSION = 1;

/** What this tab has changed, which lasts even where storage is full or forbidden. */
const changed = signal<Record<string, Progress>>({});

function stored(id: string): Progress {
  try {
    const { version, passed, answer } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    return version === VERSION ? { passed: passed === true, answer: typeof answer === "string" ? answer : "" } : {};
  } catch {
    return {};
  }
}

export const progressOf = (id: string): Progress => ({ ...stored(id), ...changed.value[id] });

export function remember(id: string, change: Progress) {
  changed.value = { ...changed.value, [id]: { ...changed.value[id], ...change } };
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, ...progressOf(id) }));
    void requestPersistence();
  } catch {
    // The progress then lasts for this visit.
  }
}
