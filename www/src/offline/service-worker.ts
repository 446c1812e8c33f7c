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
const SERVER_TIMEOUT_MS = 3000;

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

const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

async function activate() {
  // The release before this one stays, for tabs that still show it.
  const earlier = (await ownCaches()).filter((name) => name !== CACHE);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** A file of the copy. A cache that cannot be read counts as empty, so that the server is asked. */
const cached = (request: RequestInfo, cacheName?: string) =>
  caches.match(request, { cacheName, ignoreVary: true }).catch(() => undefined);

const isMissing = ({ status }: Response) => status === 404 || status === 410;
const isPassingError = ({ status }: Response) => status >= 500 || status === 408 || status === 429;

/** Deletes the copy and retires this worker if the server no longer has the worker's script. True if it did. */
async function retireIfRemoved(): Promise<boolean> {
  const script = await fetch(self.location.href, { cache: "no-store" }).catch(() => undefined);
  if (!script || !isMissing(script)) return false;
  await self.registration.unregister();
  await Promise.all((await ownCaches()).map((name) => caches.delete(name)));
  return true;
}

/** The server's answer, or undefined where the copy should stand in for it. */
async function serverPage(address: string): Promise<Response | undefined> {
  // The browser follows a redirect itself, so that a site that has moved leads to its new address.
  const response = await fetch(address, { cache: "no-cache", redirect: "manual" });
  if (isPassingError(response)) return undefined;
  // The page alone may be missing for a moment during an upload.
  if (isMissing(response)) return (await retireIfRemoved()) ? response : undefined;
  // Reading the whole page here lets a connection that breaks halfway fall back on the copy.
  if (response.ok && !(await response.clone().text()).includes(RELEASE.entry)) await retireIfRemoved();
  return response;
}

/** What the server has at the page's address, or the copy if the server is out of reach, failing or slow. */
async function page(event: FetchEvent): Promise<Response> {
  const copy = await cached("index.html", CACHE);
  if (!copy) return fetch(event.request);
  const fresh = serverPage(event.request.url).catch(() => undefined);
  // A slow server's word that the site is gone still counts for the next visit.
  event.waitUntil(fresh);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, SERVER_TIMEOUT_MS));
  return (await Promise.race([fresh, late])) ?? copy;
}

async function file(request: Request): Promise<Response> {
  return (await cached(request, CACHE)) ?? (await cached(request)) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.source?.postMessage({ entry: RELEASE.entry }));
self.addEventListener("fetch", (event) => {
  const { scope } = self.registration;
  const address = event.request.url.split(/[?#]/)[0] ?? "";
  if (event.request.method !== "GET" || !address.startsWith(scope)) return;
  const path = address.slice(scope.length);
  if (path === "" || path === "index.html") event.respondWith(page(event));
  else if (path.startsWith("assets/") || RELEASE.files.includes(path)) event.respondWith(file(event.request));
});
