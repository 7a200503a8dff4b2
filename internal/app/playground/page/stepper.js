// Walks forwards and back through a recorded run.
import { find } from "./dom.js";
import { StatePicture } from "./state.js";

/** @import { Answer, Step } from "./api.js" */

export class Stepper {
  #root;
  #slider;
  #picture;
  #moved;
  /** @type {Step[]} */
  #steps = [];
  #output = "";
  #program = "";
  #index = 0;

  /**
   * @param {HTMLElement} root
   * @param {() => void} moved
   */
  constructor(root, moved) {
    this.#root = root;
    this.#moved = moved;
    this.#picture = new StatePicture(find(".scroll", HTMLElement, root));
    this.#slider = find("input", HTMLInputElement, root);
    this.#slider.addEventListener("input", () => this.#go(this.#slider.valueAsNumber));
    for (const button of root.querySelectorAll("button")) {
      button.addEventListener("click", () => this.#go(this.#index + Number(button.dataset.by)));
    }
    root.addEventListener("keydown", (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
      if (!by || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.#go(this.#index + by);
    });
  }

  /** @returns {Step | undefined} */
  get step() {
    return this.#steps[this.#index];
  }

  clear() {
    this.#steps = [];
    this.#index = 0;
  }

  /**
   * Shows a new recording, at the same step if it has that many.
   * @param {Answer} answer
   * @param {string} program
   */
  show({ steps = [], output }, program) {
    [this.#steps, this.#output, this.#program] = [steps, output, program];
    this.#slider.max = String(steps.length - 1);
    this.#draw(this.#index);
  }

  /** @param {number} index */
  #go(index) {
    this.#draw(index);
    this.#moved();
  }

  /** @param {number} index */
  #draw(index) {
    const last = this.#steps.length - 1;
    this.#index = Math.max(0, Math.min(index, last));
    const { step } = this;
    if (!step) return;
    /** @param {string} selector */
    const part = (selector) => find(selector, HTMLElement, this.#root);
    this.#slider.valueAsNumber = this.#index;
    part(".count").textContent = this.#slider.ariaValueText = `${this.#index + 1} of ${last + 1}`;
    for (const button of this.#root.querySelectorAll("button")) {
      button.ariaDisabled = String(this.#index === (Number(button.dataset.by) < 0 ? 0 : last));
    }
    const [start, more] = this.#program.slice(step.from, step.to).split("\n", 2);
    part(".statement").textContent = more === undefined ? start : `${start} …`;
    part(".outcome").textContent = step.value ? `= ${step.value}` : step.resumed ? "goes on" : "";
    part(".printed").hidden = step.printed === 0;
    const output = part(".printed pre");
    output.textContent = this.#output.slice(0, step.printed);
    output.scrollTop = output.scrollHeight;
    this.#picture.show(step, this.#program);
  }
}
