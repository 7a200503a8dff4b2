// The works that this browser has saved, each under a key of its own, so that opening one never
// overwrites another. An entry that cannot be read is left as it is.
import { warn } from "./notice.js";
import { decode, encode } from "./work.js";

/** @import { Work } from "./work.js" */

const prefix = "lsem.work.";

/**
 * What the browser refused to store. It lasts as long as the page.
 * @type {Map<string, string>}
 */
const unsaved = new Map();

/**
 * The text under each key when this page last read or wrote it.
 * @type {Map<string, string>}
 */
const seen = new Map();

/** @param {string} key */
function stored(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

function keys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...unsaved.keys()])].filter(isKey);
  } catch {
    return [...unsaved.keys()];
  }
}

/** @param {string} key */
export function isKey(key) {
  return key.startsWith(prefix);
}

/** The saved works, the newest first. */
export function list() {
  return keys().sort().reverse().map((key) => ({ key, name: nameOf(key), started: new Date(parseInt(key.slice(prefix.length))) }));
}

/** @param {string} key */
function nameOf(key) {
  try {
    return decode(stored(key) ?? "").name;
  } catch {
    return "(unreadable)";
  }
}

/**
 * @param {string} key
 * @returns {Work | null} null if there is no such entry
 * @throws {Error} as decode does
 */
export function take(key) {
  const json = stored(key);
  if (json === null) return null;
  seen.set(key, json);
  return decode(json);
}

/**
 * The key of a saved work that equals this one.
 * @param {Work} work
 */
export function keyOf(work) {
  const json = encode(work);
  return keys().find((key) => stored(key) === json);
}

/**
 * Saves a work, and gives its key. That is a new one if the old is not a key of the shelf, or if
 * another tab has written there since.
 * @param {Work} work
 * @param {string} key
 */
export function put(work, key = "") {
  if (stored(key) !== seen.get(key)) key = freshKey();
  const json = encode(work);
  seen.set(key, json);
  try {
    localStorage.setItem(key, json);
    unsaved.delete(key);
  } catch {
    if (!unsaved.has(key)) warn("This browser's storage is full or switched off, so your work is not saved. Copy a link to keep it.");
    unsaved.set(key, json);
  }
  return key;
}

function freshKey() {
  let time = Date.now();
  while (stored(prefix + time) !== null) time++;
  return prefix + time;
}

/** @param {string} key */
export function remove(key) {
  unsaved.delete(key);
  if (stored(key) !== null) localStorage.removeItem(key);
}

addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());
