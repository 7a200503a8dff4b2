// A link holds its work in its fragment, which a browser sends to no server.
import { damaged, decode, encode } from "./work.js";

/** @import { Work } from "./work.js" */

const prefix = "#work=";
const maxBytes = 16 << 20;

/** @param {Work} work */
export async function linkTo(work) {
  const packed = new Blob([encode(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return location.origin + location.pathname + prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * The work in a fragment, or null if it is not that of a link.
 * @param {string} fragment
 * @throws {Error} as decode does
 */
export async function workIn(fragment) {
  if (!fragment.startsWith(prefix)) return null;
  const json = await unpack(fragment.slice(prefix.length)).catch(() => {
    throw damaged();
  });
  return decode(json);
}

/** @param {string} base64 */
async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  throw new RangeError("too long");
}
