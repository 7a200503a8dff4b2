// The static site's service worker, which keeps every file so that the site works offline.
// make site puts the manifest before this text: see ../site.go.

/**
 * @typedef {Event & { waitUntil: (work: Promise<unknown>) => void }} Lasting
 * @typedef {Event & { request: Request, respondWith: (response: Promise<Response>) => void }} Fetching
 */

const service = /** @type {{ registration: { scope: string }, skipWaiting: () => Promise<void>, clients: { claim: () => Promise<void> } }} */ (
  /** @type {unknown} */ (self)
);
// Several sites may share a host, and so its caches.
const family = `lsem ${service.registration.scope} `;
const store = family + manifest.version;

async function install() {
  const cache = await caches.open(store);
  await cache.addAll(["./", ...manifest.files.filter((file) => file !== "index.html")].map((file) => new Request(file, { cache: "no-cache" })));
  await service.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(family) && name !== store);
  await Promise.all([...old.map((name) => caches.delete(name)), service.clients.claim()]);
}

/** @param {Request} request */
async function answer(request) {
  const cache = await caches.open(store);
  return (await cache.match(request.url.replace(/\/index\.html(?=$|[?#])/, "/"), { ignoreSearch: true })) ?? fetch(request);
}

addEventListener("install", (event) => /** @type {Lasting} */ (event).waitUntil(install()));
addEventListener("activate", (event) => /** @type {Lasting} */ (event).waitUntil(activate()));
addEventListener("fetch", (event) => {
  const fetching = /** @type {Fetching} */ (event);
  if (fetching.request.method === "GET") fetching.respondWith(answer(fetching.request));
});
