/** The page is in a frame whose `sandbox` lacks `allow-same-origin`, so even its own files count as foreign. */
export const isSandboxed = () => self.origin === "null";

/** Starts the worker at an address that was imported with `?worker&url`. Throws if the browser forbids workers. */
export function spawnWorker(address: string): Worker {
  const { href } = new URL(address, location.href);
  // A worker's script must be of the page's origin or a data address, but it may import from any origin.
  const script = isSandboxed() ? `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(href)}`)}` : href;
  return new Worker(script, { type: "module" });
}
