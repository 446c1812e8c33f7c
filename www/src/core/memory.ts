// The page's limits on memory. docs/hosting.md lists them.

/** A worker's memory never shrinks. Past this size, replacing the worker is worth its cost. */
export const BLOATED_BYTES = 256 << 20;

/** A limit for devices that would end the tab before a search reached the core's default. Undefined on others. */
export function searchMegabytes(): number | undefined {
  // Only Chromium reports the device's memory. Elsewhere a touch screen is taken for a phone.
  const { deviceMemory: gigabytes = matchMedia("(pointer: coarse)").matches ? 2 : 8 } = navigator as {
    deviceMemory?: number;
  };
  return gigabytes < 8 ? Math.ceil(200 * gigabytes) : undefined;
}
