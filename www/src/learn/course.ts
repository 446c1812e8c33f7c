// The lessons of `lessons/`. The core reads their files and marks their exercises.

import type { Lesson, Mark } from "../../wasm/zonelab";
import { Core, messageOf } from "../core/client";

export interface Entry {
  /** The file's name without its number, as links and stored progress have it. */
  id: string;
  file: string;
  /** Absent if the file is no lesson. */
  lesson?: Lesson;
  error?: string;
}

/** The time limit for marking. The core bounds its searches, but not the time to parse a huge answer. */
const MARKING_MS = 20_000;

/** A worker of its own, so that the views keep what they have computed. */
const core = new Core();

const files = import.meta.glob<string>("../../../lessons/*.md", { query: "?raw", import: "default", eager: true });

export function readCourse(): Promise<Entry[]> {
  const inOrder = Object.entries(files).sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return Promise.all(
    inOrder.map(async ([path, file]) => {
      const id = path.replace(/.*\/[\d.-]*|\.md$/g, "");
      try {
        return { id, file, lesson: await core.view("", "lesson", { file }) };
      } catch (error) {
        return { id, file, error: messageOf(error) };
      }
    }),
  );
}

export function mark({ file }: Entry, answer: string): Promise<Mark> {
  const timer = setTimeout(() => core.terminateIfLate(0), MARKING_MS);
  return core.view("", "mark", { file, answer }).finally(() => clearTimeout(timer));
}
