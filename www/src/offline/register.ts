import { notify, reload } from "../state/notices";

/** Starts the offline copy, and tells a tab that stays open about a new release. */
export async function keepOffline() {
  if (import.meta.env.DEV) return;
  try {
    const workers = navigator.serviceWorker;
    const ownEntry = document.querySelector<HTMLScriptElement>("script[type=module][src]")?.src ?? "";
    workers.addEventListener("controllerchange", () => workers.controller?.postMessage("which release?"));
    workers.addEventListener("message", ({ data }: MessageEvent<{ entry: string }>) => {
      if (!ownEntry.endsWith(data.entry)) notify("release", "info", "A new release of zonelab is ready.", reload);
    });
    workers.startMessages();
    const registration = await workers.register("service-worker.js", { updateViaCache: "none" });
    const update = () => void (document.hidden || registration.update().catch(() => {}));
    document.addEventListener("visibilitychange", update);
    if (workers.controller) update();
  } catch {
    // Plain http and some private windows have no service workers. All else works.
  }
}
