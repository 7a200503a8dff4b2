// A worker of the static site, which holds lsem's engine: see ../../engine/main.go.
// It is first sent the compiled module, and then one question at a time.

/**
 * @typedef {{ importObject: WebAssembly.Imports, run: (instance: WebAssembly.Instance) => Promise<void> }} GoRuntime
 * @typedef {(question: string, seconds: number, printed: (bytes: Uint8Array) => void, answered: (json: string, refusal?: string) => void) => void} Answerer
 */

const scope = /** @type {{ importScripts: (url: string) => void, Go: new () => GoRuntime, lsemAnswer: Answerer }} */ (/** @type {unknown} */ (self));
scope.importScripts("wasm_exec.js");

/** @type {(reply: import("./engine.js").Reply) => void} */
const reply = (message) => postMessage(message);

/** @param {unknown} error */
const died = (error) => reply({ died: String(error) });

/** @param {WebAssembly.Module} module */
async function start(module) {
  const go = new scope.Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(() => died("it has run out of memory"), died);
}

/** @type {Promise<void>} */
let started;

addEventListener("message", (/** @type {MessageEvent<WebAssembly.Module | [question: string, seconds: number]>} */ { data }) => {
  if (!Array.isArray(data)) started = start(data);
  else started.then(() => scope.lsemAnswer(data[0], data[1], (printed) => reply({ printed }), (json, refusal) => reply({ json, refusal }))).catch(died);
});
