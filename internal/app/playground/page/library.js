// The menu of examples and saved works, and which of them is open. An example becomes a saved work
// at its first edit, so nothing that is opened later can overwrite it.
import { joinArguments } from "./arguments.js";
import { find, messageOf, optionGroup } from "./dom.js";
import { workIn } from "./link.js";
import { dismiss, tell, warn } from "./notice.js";
import { recall, remember } from "./settings.js";
import * as shelf from "./shelf.js";

/**
 * @import { Example } from "./api.js"
 * @import { Work } from "./work.js"
 */

const menu = find("#menu", HTMLSelectElement);
const deletion = find("#delete", HTMLButtonElement);
const welcome = "factorial.src";

/** @type {Intl.DateTimeFormatOptions} */
const moment = { month: "short", day: "numeric", hour: "numeric", minute: "2-digit", second: "2-digit" };

export class Library {
  /** The shelf's key or the example's name. */
  #key = "";
  #examples;
  #show;

  /**
   * @param {Example[]} examples
   * @param {(work: Work) => void} show may refuse, by throwing as decode does
   */
  constructor(examples, show) {
    this.#examples = examples;
    this.#show = show;
    menu.addEventListener("change", () => {
      dismiss();
      this.#open(menu.value);
    });
    deletion.addEventListener("click", () => this.#delete());
    addEventListener("hashchange", () => this.#openLink());
    addEventListener("storage", ({ key }) => shelf.isKey(key ?? "") && menu !== document.activeElement && this.#select(this.#key));
  }

  /** Opens the link that was followed, or else what was open last. */
  async start() {
    if (!this.#open(recall("open") ?? welcome)) this.#open(welcome);
    await this.#openLink();
  }

  /** @param {Work} work what the open work has become */
  save(work) {
    const key = shelf.put(work, this.#key);
    if (key !== this.#key) this.#select(key);
  }

  /**
   * Opens a work with other equations or another language. If that drops equations that the user
   * wrote, it goes on as a copy.
   * @param {Work} work
   * @param {Partial<Work>} change
   */
  vary(work, change) {
    const varied = { ...work, ...change };
    this.#show(varied);
    if (work.equations === null || !shelf.isKey(this.#key)) return this.save(varied);
    this.#select(shelf.put(varied));
    tell("Your edited equations are kept in the menu, under “Your work”.");
  }

  /** @param {string} key */
  #open(key) {
    try {
      const example = this.#examples.find(({ name }) => name === key);
      const work = example ? workOf(example) : shelf.isKey(key) && shelf.take(key);
      if (work) this.#show(work);
      this.#select(work ? key : this.#key);
      return Boolean(work);
    } catch (error) {
      warn(`The saved work ${messageOf(error)}. It has been left as it is.`);
      this.#select(this.#key);
      return false;
    }
  }

  async #openLink() {
    try {
      const work = await workIn(location.hash);
      if (!work) return;
      this.#show(work);
      const hadWork = shelf.isKey(this.#key);
      const key = shelf.keyOf(work);
      if (key) shelf.take(key);
      if (hadWork && key !== this.#key) tell("The link is open. What you had before is in the menu, under “Your work”.");
      this.#select(key ?? shelf.put(work));
    } catch (error) {
      warn(`This link ${messageOf(error)}. Your own work is as you left it.`);
    }
    // From here on, a reload must give the user's edits, and not the link again.
    history.replaceState(null, "", location.pathname);
  }

  #delete() {
    if (!confirm(`Delete “${menu.selectedOptions[0]?.text}” from this browser?`)) return;
    shelf.remove(this.#key);
    this.#open(welcome);
    menu.focus();
  }

  /** @param {string} key */
  #select(key) {
    this.#key = key;
    if (key) remember("open", key);
    const saved = shelf.list().map(({ key, name, started }) => new Option(`${name} · ${started.toLocaleString([], moment)}`, key));
    const groups = [...new Set(this.#examples.map(({ group }) => group))].map((group) => {
      return optionGroup(group, this.#examples.filter((example) => example.group === group).map(({ name }) => new Option(name)));
    });
    menu.replaceChildren(...(saved.length > 0 ? [optionGroup("Your work", saved)] : []), ...groups);
    menu.value = key;
    deletion.hidden = !shelf.isKey(key);
  }
}

/**
 * @param {Example} example
 * @returns {Work}
 */
function workOf({ name, language, program, semantics, equations, arguments: words, input, calculation }) {
  return {
    name: name.replace(/^.*\/|\.\w+$/g, ""),
    language,
    program,
    semantics: semantics || language,
    equations: equations || null,
    arguments: joinArguments(words ?? []),
    input: input.trimEnd(),
    calculation: Boolean(calculation),
  };
}
