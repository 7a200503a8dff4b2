// The left half of the page, where a work is edited.
import { askText } from "./api.js";
import { splitArguments } from "./arguments.js";
import { find, messageOf } from "./dom.js";
import { Editor } from "./editor.js";
import { EquationsEditor } from "./equations.js";
import { warn } from "./notice.js";
import { typingSigns } from "./signs.js";
import { highlighter } from "./syntax.js";

/**
 * @import { Catalog, Lexicon, Question, Semantics } from "./api.js"
 * @import { Work } from "./work.js"
 * @typedef {(change: Partial<Work>) => void} Changer
 * @typedef {{ edited: () => void, moved: () => void, switched: Changer, recast: Changer }} Listeners
 */

const languages = find("#language", HTMLSelectElement);
const kinds = find("#kind", HTMLSelectElement);
const variants = find("#semantics", HTMLSelectElement);
const argumentsField = find("#arguments", HTMLInputElement);
const inputField = find("#input", HTMLTextAreaElement);
const reset = find("#reset", HTMLButtonElement);
const expand = find("#expand", HTMLButtonElement);

export class Inputs {
  #catalog;
  #name = "";
  #colouring = "";

  /**
   * @param {Catalog} catalog
   * @param {Listeners} on switched is asked to open a changed copy of the work, and recast to change the work itself
   */
  constructor(catalog, on) {
    this.#catalog = catalog;
    this.language = catalog.languages[0];
    /** @type {Semantics | undefined} */
    this.semantics = undefined;
    this.program = new Editor(find("#program", HTMLElement), "Program", on, typingSigns(catalog.signs, () => this.language.name === "lambda" || this.work.calculation));
    this.equations = new EquationsEditor(catalog, () => {
      this.#followEquations();
      on.edited();
    });
    languages.append(...catalog.languages.map(({ name }) => new Option(name)));
    languages.addEventListener("change", () => on.switched({ language: languages.value, semantics: languages.value, equations: null }));
    kinds.addEventListener("change", () => on.recast({ calculation: kinds.value === "calculation" }));
    variants.addEventListener("change", () => on.switched({ semantics: variants.value, equations: null }));
    reset.addEventListener("click", () => {
      on.switched({ equations: null });
      variants.focus();
    });
    expand.addEventListener("click", () => this.#expand());
    argumentsField.addEventListener("input", on.edited);
    inputField.addEventListener("input", on.edited);
  }

  /**
   * @param {Work} work
   * @throws {Error} as decode does, and before any change, if this lsem lacks what it names
   */
  open(work) {
    const language = this.#catalog.languages.find(({ name }) => name === work.language);
    const offered = this.#catalog.semantics.filter((semantics) => semantics.language === work.language);
    const semantics = offered.find(({ name }) => name === work.semantics);
    if (!language) throw new Error(`is in a language that this lsem lacks, ${work.language}`);
    if (!semantics && offered.length > 0) throw new Error(`needs equations that this lsem lacks, ${work.semantics}`);

    const calculation = work.calculation && language.views.includes("verdict");
    const views = language.views.filter((view) => (view === "verdict" ? calculation : !calculation || view.startsWith("equations")));
    const shown = calculation ? { ...language, extension: ".steps", arguments: false, views } : { ...language, views };
    [this.#name, this.language, this.semantics] = [work.name, shown, semantics];
    kinds.hidden = !semantics;
    kinds.value = calculation ? "calculation" : "program";
    languages.value = language.name;
    variants.replaceChildren(...offered.map(({ name }) => new Option(name, name, false, name === work.semantics)));
    document.body.classList.toggle("no-equations", !semantics);
    document.body.classList.toggle("no-arguments", !shown.arguments);
    if (work.program !== this.program.text) this.program.load(work.program);
    this.equations.load(work.equations ?? semantics?.equations ?? "");
    argumentsField.value = work.arguments;
    inputField.value = work.input;
    this.colour(calculation ? "derivation" : (semantics?.lexicon ?? language.name));
    this.#followEquations();
  }

  /** @returns {Work} */
  get work() {
    const equations = this.equations.text;
    return {
      name: this.#name,
      language: this.language.name,
      program: this.program.text,
      semantics: this.semantics?.name ?? this.language.name,
      equations: equations === (this.semantics?.equations ?? "") ? null : equations,
      arguments: argumentsField.value,
      input: inputField.value,
      calculation: kinds.value === "calculation",
    };
  }

  /** @returns {Question} */
  get question() {
    const { language, program, input } = this.work;
    const words = this.language.arguments ? splitArguments(argumentsField.value) : [];
    return { language, program, equations: this.equations.text, arguments: words, input };
  }

  #followEquations() {
    const { text } = this.equations;
    reset.hidden = this.work.equations === null;
    expand.hidden = !/^extends\s/m.test(text);
  }

  /**
   * Colours the program. Edited equations may have changed its language, which each answer tells.
   * @param {Lexicon | string} lexicon
   */
  colour(lexicon) {
    const read = typeof lexicon === "string" || lexicon.language === this.language.name ? "" : `read as ${lexicon.language}, by the equations`;
    find("#read-as", HTMLElement).textContent = read;
    if (this.#colouring !== JSON.stringify(lexicon)) this.program.setNotation(highlighter(lexicon));
    this.#colouring = JSON.stringify(lexicon);
  }

  async #expand() {
    const { question } = this;
    try {
      const whole = await askText("equations", question);
      if (question.equations !== this.equations.text) return;
      this.equations.replace(whole);
      this.equations.view.focus();
    } catch (error) {
      warn(`The equations cannot be expanded: ${messageOf(error)}`);
    }
  }
}
