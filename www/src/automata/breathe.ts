const BREATH_MS = 20;
let since: number | undefined;

/** Lets the page answer keys and paint, if a layout has kept it busy for a while. */
export async function breathe() {
  if (since === undefined) {
    since = performance.now();
    setTimeout(() => (since = undefined));
  } else if (performance.now() - since > BREATH_MS && !document.hidden) {
    // A hidden page has nothing to paint, and its timers are slow.
    await new Promise((resume) => setTimeout(resume));
  }
}
