import { signal } from "@preact/signals";

export interface Notice {
  /** A notice replaces an earlier one on its topic. */
  topic: string;
  tone: "error" | "warning" | "info";
  message: string;
  action?: { label: string; run(): void };
}

export const notices = signal<Notice[]>([]);

export const reload = { label: "Reload", run: () => location.reload() };

export function notify(topic: string, tone: Notice["tone"], message: string, action?: Notice["action"]) {
  notices.value = [...notices.peek().filter((notice) => notice.topic !== topic), { topic, tone, message, action }];
}

export function dismiss(topic: string) {
  const rest = notices.peek().filter((notice) => notice.topic !== topic);
  if (rest.length < notices.peek().length) notices.value = rest;
}
