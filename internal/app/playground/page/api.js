// The server's two routes, or on the static site a file and an engine. ../views/api.go explains each field.
import { messageOf } from "./dom.js";
import { Engine } from "./site/engine.js";

/**
 * @typedef {"result" | "steps" | "tree" | "derivation" | "term" | "core" | "mips" | "normal-form" | "verdict"} Tab
 * @typedef {Tab | "equations" | "equations-latex" | "derivation-latex"} View
 * @typedef {{ name: string, extension: string, views: View[], arguments: boolean }} Language
 * @typedef {{ open: string, close?: string, nested?: boolean }} Comment
 * @typedef {{ language: string, keywords?: string[], anyCase?: boolean, comments?: Comment[] }} Lexicon
 * @typedef {{ name: string, language: string, equations: string, file: string, lexicon: Lexicon }} Semantics
 * @typedef {{ name: string, group: string, language: string, program: string, semantics: string, equations: string,
 *   arguments: string[] | null, input: string, calculation?: boolean }} Example
 * @typedef {{ languages: Language[], semantics: Semantics[], signs: Record<string, string>, examples: Example[] }} Catalog
 *
 * @typedef {{ language: string, program: string, equations: string, arguments: string[], input: string }} Question
 * @typedef {{ from: number, to: number }} Span
 * @typedef {Span & { in: string, line: number }} Place
 * @typedef {{ place: Place | null, message: string }} Note
 * @typedef {Note & { severity: "error" | "warning", hint?: string, notes?: Note[] }} Diagnostic
 * @typedef {Span & { function: string, kind: "statement" | "sequence" | "other", parent: number, equation: Place }} Phrase
 * @typedef {Span & { phrase: number }} Mark
 * @typedef {{ name: string, kind: string, value?: string, address?: number }} Binding
 * @typedef {{ address: number, name?: string, value: string }} Cell
 * @typedef {Span & { resumed?: boolean, printed: number, environment: Binding[] | null, memory: Cell[] | null,
 *   changes?: Cell[], value?: string }} Step
 * @typedef {{ result: string, diagnostics: Diagnostic[], text: string, output: string, cut?: boolean, instructions?: number,
 *   lexicon?: Lexicon, phrases?: Phrase[], marks?: Mark[], folds?: Mark[], steps?: Step[] }} Answer
 */

/** A failure that may pass: the server is busy, or stopped. */
export class Unavailable extends Error {}

const engineBytes = document.querySelector("meta[name=engine-bytes]")?.getAttribute("content");
const engine = engineBytes ? new Engine(Number(engineBytes)) : null;

/**
 * @param {string} route
 * @param {RequestInit} [request]
 * @returns {Promise<unknown>}
 */
async function call(route, request) {
  const stopped = () => Promise.reject(new Unavailable(engine ? "The site cannot be reached." : "The server does not answer. Is lsem --serve still running?"));
  const response = await fetch(`api/v1/${route}`, request).catch(stopped);
  if (response.status === 503) throw new Unavailable("The server is busy.");
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.json().catch(stopped);
}

export async function fetchCatalog() {
  return /** @type {Catalog} */ (await call("catalog"));
}

/**
 * @param {View} view
 * @param {Question} question
 * @param {AbortSignal} [signal] stops the run too
 * @param {(output: string) => void} [printing] may be told the output so far
 */
export async function ask(view, question, signal, printing) {
  const body = JSON.stringify({ view, ...question });
  if (engine) {
    await engine.load().catch((/** @type {unknown} */ error) => Promise.reject(new Unavailable(`lsem cannot be loaded: ${messageOf(error)}.`)));
    return engine.ask(body, signal, printing);
  }
  return /** @type {Answer} */ (await call("view", { method: "POST", headers: { "Content-Type": "application/json" }, body, signal }));
}

/**
 * The text of a view that is of use only if it is whole.
 * @param {View} view
 * @param {Question} question
 */
export async function askText(view, question) {
  const answer = await ask(view, question);
  if (answer.cut) throw new Error("it is too long for the playground; use the lsem command");
  if (!answer.text) throw new Error(answer.diagnostics.find((d) => d.severity === "error")?.message ?? answer.result);
  return answer.text;
}
