// One of the panes on the right: a row of tabs, and the answer for the chosen one.
import { Unavailable, ask } from "./api.js";
import { counted, find, instantiate, messageOf } from "./dom.js";
import { Listing } from "./listing.js";
import { recall, remember } from "./settings.js";
import { Stepper } from "./stepper.js";
import { tabs } from "./tabs.js";

/**
 * @import { Answer, Language, Question, Tab } from "./api.js"
 * @typedef {{ answered: () => void, pointed: (phrase: number) => void, stepped: () => void }} Listeners
 */

/** @type {[Tab, string][]} */
const titles = [
  ["result", "Result"], ["steps", "Steps"], ["tree", "Tree"], ["derivation", "Derivation"],
  ["term", "Term"], ["normal-form", "Normal form"], ["core", "Core"], ["mips", "MIPS"], ["verdict", "Verdict"],
];

const retryDelay = 1500; // milliseconds

export class Pane {
  /**
   * The answer to the present question, once it has come.
   * @type {Answer | null}
   */
  answer = null;
  /** Whether the work has only one view. */
  isSole = false;
  /** @type {Question | null} */
  #question = null;
  /** @type {Tab} */
  #tab = "result";
  #request = new AbortController();
  #root;
  #panel;
  #usual;
  #on;
  #stepper;

  /**
   * @param {HTMLElement} root
   * @param {Tab} usual the tab to show until the user chooses
   * @param {Listeners} on
   */
  constructor(root, usual, on) {
    root.append(instantiate("#pane"));
    this.#root = root;
    this.#usual = usual;
    this.#on = on;
    this.#panel = Object.assign(this.#part("[role=tabpanel]"), { id: `${root.id}-view` });
    this.problems = this.#part(".problems");
    this.listing = new Listing(this.#part(".listing"), on.pointed);
    this.#stepper = new Stepper(this.#part(".stepper"), on.stepped);
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, HTMLElement, this.#root);
  }

  /** The step that is shown, if one is. */
  get step() {
    return this.answer && this.#tab === "steps" ? this.#stepper.step : undefined;
  }

  get ranCompiledCode() {
    return this.#tab === "mips" && Boolean(this.answer?.text);
  }

  /**
   * Empties the pane, and offers a language's views.
   * @param {Language} language
   */
  open({ views }) {
    this.forget();
    const offered = titles.filter(([tab]) => views.includes(tab));
    this.isSole = offered.length === 1;
    const wanted = [recall(this.#root.id), this.#usual, "derivation"].map((name) => offered.find(([tab]) => tab === name));
    this.#turnTo((wanted.find(Boolean) ?? offered[0])[0]);
    tabs(this.#part("[role=tablist]"), this.#panel, offered, this.#tab, (tab) => {
      remember(this.#root.id, tab);
      this.#turnTo(tab);
      if (this.#question) this.ask(this.#question);
      this.#on.answered();
    });
  }

  /** @param {Tab} tab */
  #turnTo(tab) {
    this.#tab = tab;
    this.listing.clear();
    this.#stepper.clear();
    this.#display("", "");
  }

  /** Drops the question, which is out of date. Its run stops, and its answer will never be shown. */
  forget() {
    this.#request.abort();
    this.answer = this.#question = null;
    this.#panel.ariaBusy = "true";
  }

  /** @param {Question} question */
  async ask(question) {
    this.forget();
    this.#question = question;
    const { signal } = (this.#request = new AbortController());
    /** @param {string} output */
    const printing = (output) => {
      this.#part(".output").textContent = output;
      this.#display("output", "");
    };
    const reply = await ask(this.#tab, question, signal, this.#tab === "result" ? printing : undefined).catch((/** @type {unknown} */ error) => ({ error }));
    if (signal.aborted) return;
    if ("error" in reply) {
      const passing = reply.error instanceof Unavailable;
      this.#display("", messageOf(reply.error) + (passing ? " Trying again…" : ""));
      if (passing) setTimeout(() => signal.aborted || this.ask(question), retryDelay);
    } else {
      this.#show((this.answer = reply), question);
    }
    this.#panel.ariaBusy = "false";
    this.#on.answered();
  }

  /**
   * @param {Answer} answer
   * @param {Question} question
   */
  #show(answer, question) {
    const failed = answer.result !== "done";
    if (this.#tab === "result" || this.#tab === "verdict") {
      this.#part(".output").textContent = answer.output;
      this.#display(answer.output && "output", failed || answer.output ? "" : "The program ran, and printed nothing.");
    } else if (this.#tab === "steps") {
      if (answer.steps) this.#stepper.show(answer, question.program);
      else this.#stepper.clear();
      this.#display(answer.steps ? "stepper" : "", answer.steps || failed ? "" : "This run has no steps to show.");
    } else if (answer.text) {
      this.#display("listing", "");
      this.listing.show(this.#tab, answer);
    } else if (this.#panel.dataset.shows === "listing") {
      // Half-typed programs are refused, and the last listing is better company than a blank.
      this.#panel.classList.add("outdated");
      this.#part(".summary").textContent = "out of date";
      return;
    } else {
      this.#display("", "Nothing to show yet.");
    }
    this.#part(".summary").textContent = summary(answer);
  }

  /**
   * @param {string} part the class of the one to show, if any
   * @param {string} message
   */
  #display(part, message) {
    this.#panel.dataset.shows = part;
    this.#panel.classList.remove("outdated");
    this.#part(".empty").textContent = message;
    this.#part(".summary").textContent = "";
  }
}

/** @param {Answer} answer */
function summary({ result, cut, instructions }) {
  if (cut) return "only the start";
  if (instructions === undefined) return "";
  return `${counted(instructions, "instruction")}${result === "done" ? " run" : ", then stopped"}`;
}
