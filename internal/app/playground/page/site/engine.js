// What stands for the server on the static site: lsem itself, compiled to WebAssembly, in workers.
import { find } from "../dom.js";

/**
 * @import { Answer } from "../api.js"
 * @typedef {{ printed?: Uint8Array, json?: string, refusal?: string, died?: string }} Reply what a worker sends
 */

/** The time limit is longer than the server's: the engine is several times slower, and nobody else waits for it. */
const asked = Number(new URLSearchParams(location.search).get("seconds"));
const seconds = asked >= 1 ? Math.min(asked, 3600) : 15;
/** The engine stops a run itself, if it is at a point where it looks at the clock. Otherwise the page ends its worker. */
const patience = (seconds + 5) * 1000; // milliseconds
/** A run that is no longer wanted may take this long to end, which spares starting another worker. */
const grace = 250;
/** A worker's memory never shrinks, so one that has run for this long is not used again. */
const longRun = 2000;

/**
 * Fetches and compiles the engine, and shows how far it has got.
 * @param {number} size in bytes, compressed
 */
async function load(size) {
  const bar = Object.assign(find("#loading progress", HTMLProgressElement), { max: size, value: 0 });
  const notice = Object.assign(find("#loading", HTMLElement), { hidden: false });
  try {
    const response = await fetch(new URL("engine.wasm.gzip", import.meta.url));
    if (!response.ok || !response.body) throw new Error(`the host answers ${response.status}`);
    const counted = new TransformStream({
      transform(chunk, next) {
        bar.value += chunk.length;
        next.enqueue(chunk);
      },
    });
    const unpacked = response.body.pipeThrough(counted).pipeThrough(new DecompressionStream("gzip"));
    return await WebAssembly.compileStreaming(new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }));
  } finally {
    notice.hidden = true;
  }
}

/**
 * The answer to a run whose worker had to be ended, or died.
 * @param {string} result
 * @param {string} message
 * @param {string} output
 * @returns {Answer}
 */
function stopped(result, message, output) {
  return { result, diagnostics: [{ place: null, severity: "error", message }], text: "", output };
}

export class Engine {
  #size;
  /** @type {Promise<WebAssembly.Module> | null} */
  #module = null;
  /** @type {Worker[]} */
  #idle = [];

  /** @param {number} size */
  constructor(size) {
    this.#size = size;
  }

  /** After a failure, the next call tries again. */
  load() {
    this.#module ??= load(this.#size).then(keepOffline, (/** @type {unknown} */ error) => {
      this.#module = null;
      throw error;
    });
    return this.#module;
  }

  /**
   * @param {string} question as JSON
   * @param {AbortSignal} [signal]
   * @param {(output: string) => void} [printing] is told all that has been printed, as it grows
   * @returns {Promise<Answer>}
   */
  async ask(question, signal, printing) {
    const module = await this.load();
    signal?.throwIfAborted();
    const worker = this.#idle.pop() ?? startWorker(module);
    const began = performance.now();
    const decoder = new TextDecoder();
    let output = "";
    return new Promise((resolve, reject) => {
      /** @param {boolean} sound whether the worker can take another question */
      const release = (sound) => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
        worker.onmessage = worker.onerror = null;
        if (sound && performance.now() - began < longRun) this.#idle.push(worker);
        else worker.terminate();
      };
      /** @type {(result: string, message: string) => void} */
      const end = (result, message) => {
        release(false);
        resolve(stopped(result, message, output));
      };
      const abort = () => {
        clearTimeout(timer);
        timer = setTimeout(() => release(false), grace);
        reject(signal?.reason);
      };
      let timer = setTimeout(() => end("limit", "time limit reached"), patience);
      signal?.addEventListener("abort", abort);
      worker.onerror = ({ message }) => end("internal", `the engine stopped: ${message ?? "it cannot be loaded"}`);
      worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data: { printed, json, refusal, died } }) => {
        if (printed) {
          output += decoder.decode(printed, { stream: true });
          if (!signal?.aborted) printing?.(output);
        } else if (died) end("internal", `the engine stopped: ${died}`);
        else {
          release(true);
          if (json) resolve(JSON.parse(json));
          else reject(new Error(refusal));
        }
      };
      worker.postMessage([question, seconds]);
    });
  }
}

/** @param {WebAssembly.Module} module */
function startWorker(module) {
  const worker = new Worker(new URL("worker.js", import.meta.url));
  worker.postMessage(module);
  return worker;
}

/**
 * Starts the service worker once the engine has come, so that it is not fetched twice at once.
 * Browsers allow one only over HTTPS or on localhost, and the site works without it.
 * @param {WebAssembly.Module} module
 */
function keepOffline(module) {
  navigator.serviceWorker?.register(new URL("../offline.js", import.meta.url), { updateViaCache: "none" }).catch(() => {});
  return module;
}
