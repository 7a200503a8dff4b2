// Keeps the two halves of the page in step: answers follow the edits, and lights follow the cursor.
import { find } from "./dom.js";
import { Pane } from "./pane.js";
import { pointedAt } from "./phrases.js";
import { problemItem } from "./problems.js";
import { recall, remember } from "./settings.js";

/**
 * @import { Diagnostic, Place, Tab } from "./api.js"
 * @import { Inputs } from "./inputs.js"
 */

const pause = 250; // milliseconds without a keystroke, before a run
const split = find("#split", HTMLButtonElement);

export class Views {
  #inputs;
  #panes;
  #timer = 0;
  /** Whether the cursor has been placed since the work was opened. Until then nothing is lit. */
  #pointing = false;

  /** @param {Inputs} inputs */
  constructor(inputs) {
    this.#inputs = inputs;
    this.#panes = [this.#pane("#upper", "result"), this.#pane("#lower", "mips")];
    this.#setSplit(recall("split") !== "false");
    split.addEventListener("click", () => {
      this.#setSplit(split.ariaPressed !== "true");
      this.#panes[1].open(inputs.language);
      if (split.ariaPressed === "true") this.#panes[1].ask(inputs.question);
      this.#answered();
    });
  }

  /**
   * @param {string} selector
   * @param {Tab} usual
   */
  #pane(selector, usual) {
    /** @type {Pane} */
    const pane = new Pane(find(selector, HTMLElement), usual, {
      answered: () => this.#answered(),
      pointed: (phrase) => pane.answer?.text && this.#light(phrase, pane),
      stepped: () => this.#followStep(pane),
    });
    return pane;
  }

  /** @param {boolean} on */
  #setSplit(on) {
    split.ariaPressed = String(on);
    document.body.classList.toggle("one-view", !on);
    remember("split", String(on));
  }

  /** Another work is in the editors. */
  opened() {
    this.#pointing &&= this.#inputs.program.view.state.selection.main.head > 0;
    for (const pane of this.#panes) pane.open(this.#inputs.language);
    document.body.classList.toggle("sole-view", this.#panes[0].isSole);
    this.#ask();
    this.#answered();
  }

  edited() {
    for (const pane of this.#panes) pane.forget();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), pause);
  }

  /** The cursor has moved in the program. */
  moved() {
    this.#pointing = true;
    const { program } = this.#inputs;
    this.#light(pointedAt(this.#phrases, program.text, program.view.state.selection.main));
  }

  #ask() {
    clearTimeout(this.#timer);
    for (const pane of this.#panes.slice(0, split.ariaPressed === "true" && !this.#panes[0].isSole ? 2 : 1)) pane.ask(this.#inputs.question);
  }

  get #phrases() {
    return this.#panes.find(({ answer }) => answer?.phrases)?.answer?.phrases ?? [];
  }

  #answered() {
    this.#report();
    const lexicon = this.#panes.find(({ answer }) => answer?.lexicon)?.answer?.lexicon;
    if (lexicon && !this.#inputs.work.calculation) this.#inputs.colour(lexicon);
    const stepping = this.#panes.find(({ step }) => step);
    if (stepping && !this.#inputs.program.view.hasFocus) this.#followStep(stepping);
    else if (this.#pointing) this.moved();
    else this.#light(-1);
  }

  /** Shows each diagnostic on its line, and in full in the first pane that met it. */
  #report() {
    const { program, equations } = this.#inputs;
    /** @param {Place} place */
    const goTo = (place) => (place.in === "program" ? program : equations).goTo(place);
    /** @type {Map<string, Diagnostic>} */
    const all = new Map();
    // A program is not wrong because its compiled code fails, say on 32 bits. So that pane goes last, and keeps its errors to itself.
    for (const pane of this.#panes.toSorted((a, b) => Number(a.ranCompiledCode) - Number(b.ranCompiledCode))) {
      const fresh = pane.answer?.diagnostics.filter((diagnostic) => !all.has(JSON.stringify(diagnostic))) ?? [];
      const items = fresh.map((diagnostic) => {
        if (pane.ranCompiledCode && diagnostic.severity === "error") return { ...diagnostic, message: `the compiled code stopped: ${diagnostic.message}` };
        all.set(JSON.stringify(diagnostic), diagnostic);
        return diagnostic;
      });
      pane.problems.replaceChildren(...items.map((diagnostic) => problemItem(diagnostic, goTo)));
    }
    // An error in one text may have its cause in the other, which a note then gives. Shipped equations are not to blame.
    /** @type {(text: string, suspect: boolean) => (Diagnostic & Place)[]} */
    const within = (text, suspect) => [...all.values()].flatMap((diagnostic) => {
      const place = [diagnostic, ...((suspect && diagnostic.notes) || [])].find(({ place }) => place?.in === text)?.place;
      return place ? { ...diagnostic, ...place } : [];
    });
    program.report(within("program", true));
    equations.report(within("equations", this.#inputs.work.equations !== null));
  }

  /** @param {Pane} pane */
  #followStep(pane) {
    const { step } = pane;
    if (!step) return;
    this.#light(this.#phrases.findIndex(({ kind, from, to }) => kind === "statement" && from === step.from && to === step.to), pane);
  }

  /**
   * Lights a phrase everywhere, and scrolls to it wherever the user is not at work.
   * @param {number} index -1 for none
   * @param {Pane} [source] where it was chosen, if not in the program
   */
  #light(index, source) {
    const { program, equations } = this.#inputs;
    const phrase = index < 0 ? undefined : this.#phrases[index];
    const step = source?.step ?? this.#panes.find(({ step }) => step)?.step;
    const firstLine = step && { from: step.from, to: step.from + program.text.slice(step.from, step.to).split("\n", 1)[0].length };
    program.light([...(firstLine ? [{ ...firstLine, style: "current" }] : []), ...(phrase && !source?.step ? [{ ...phrase, style: "lit" }] : [])]);
    const target = source && (source.step ?? phrase);
    if (target && !program.view.hasFocus) program.reveal({ from: target.from, to: target.from });
    equations.show(phrase?.equation, !equations.view.hasFocus);
    for (const pane of this.#panes) pane.listing.light(pane.answer?.text ? index : -1, pane !== source);
  }
}
