// Keeps a copy of the site. Every file but the page has a hash of its content in its name, so a page
// can only ever load the scripts and the module of its own release.

export {};

declare const self: ServiceWorkerGlobalScope;
/** Written by the build. */
declare const RELEASE: { id: string; entry: string; files: string[] };

/** Several sites may share one origin, and with it the caches. */
const PREFIX = `zonelab ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;
/** How long a poor connection may hold up the page. */
const PATIENCE_MS = 3000;

async function install() {
  const page = await fetch("index.html", { cache: "no-cache" });
  const html = await page.text();
  // Halfway through an upload the page may be another release's. The browser tries again on the next visit.
  if (!html.includes(RELEASE.entry)) throw new Error("the page is not of this release");
  const cache = await caches.open(CACHE);
  try {
    await cache.addAll(RELEASE.files);
    await cache.put("index.html", new Response(html, { headers: { "content-type": "text/html; charset=utf-8" } }));
  } catch (error) {
    await caches.delete(CACHE);
    throw error;
  }
  await self.skipWaiting();
}

async function activate() {
  // The release before this one stays, for tabs that still show it.
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The newest page if the server has one, else the copy. */
async function page(): Promise<Response> {
  const copy = await caches.match("index.html", { cacheName: CACHE });
  const fresh = fetch("index.html", { cache: "no-cache" }).then(async (response) =>
    // A navigation cannot take a response that was redirected.
    response.ok || !copy ? new Response(await response.blob(), response) : copy,
  );
  if (!copy) return fresh;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, copy));
  return Promise.race([fresh.catch(() => copy), late]);
}

async function file(request: Request): Promise<Response> {
  const options = { ignoreVary: true };
  const own = await caches.match(request, { ...options, cacheName: CACHE });
  return own ?? (await caches.match(request, options)) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.source?.postMessage({ entry: RELEASE.entry }));
self.addEventListener("fetch", (event) => {
  const { scope } = self.registration;
  const address = event.request.url.split(/[?#]/)[0] ?? "";
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const path = address.slice(scope.length);
  if (path === "" || path === "index.html") event.respondWith(page());
  else if (path.startsWith("assets/") || RELEASE.files.includes(path)) event.respondWith(file(event.request));
});
