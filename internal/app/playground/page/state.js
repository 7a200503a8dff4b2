// The picture of a state: the environment, the memory, and an arrow from each variable to its cell.
import { element, find } from "./dom.js";

/** @import { Binding, Cell, Step } from "./api.js" */

export class StatePicture {
  #root;
  /** @type {[name: HTMLElement, cell: HTMLElement][]} */
  #arrows = [];

  /** @param {HTMLElement} root the element that scrolls */
  constructor(root) {
    this.#root = root;
    new ResizeObserver(() => this.#drawArrows()).observe(root);
    root.addEventListener("scroll", () => this.#drawArrows());
  }

  /**
   * @param {Step} step
   * @param {string} program the predefined names that it does not mention are left out
   */
  show(step, program) {
    const bindings = (step.environment ?? []).filter(({ name, address }) => address || mentions(program, name)).reverse();
    const written = new Set(step.changes?.map(keyOf));
    const named = new Set(bindings.map(({ address }) => address));
    /** @param {Cell} cell */
    const outOfScope = ({ name, address }) => Boolean(name && address) && !named.has(address) && !written.has(address);
    const cells = new Map(runs(cellsOf(step), outOfScope).map((run) => {
      const [cell] = run;
      const row = run.length > 1 ? runRow(run) : cellRow(cell);
      row.classList.toggle("written", written.has(keyOf(cell)));
      row.classList.toggle("out-of-scope", outOfScope(cell));
      return [keyOf(cell), row];
    }));

    this.#arrows = [];
    const names = bindings.map((binding) => {
      const row = bindingRow(binding);
      const cell = binding.address === undefined ? undefined : cells.get(binding.address);
      if (cell) this.#arrows.push([row, cell]);
      return row;
    });
    find(".environment", HTMLElement, this.#root).replaceChildren(...names);
    find(".memory", HTMLElement, this.#root).replaceChildren(...cells.values());
    this.#revealWritten();
    this.#drawArrows();
  }

  #revealWritten() {
    const cell = this.#root.querySelector("li.written")?.getBoundingClientRect();
    const frame = this.#root.getBoundingClientRect();
    if (cell && (cell.top < frame.top || cell.bottom > frame.bottom)) this.#root.scrollTop += cell.top - frame.top - frame.height / 2;
  }

  #drawArrows() {
    const svg = find("svg", SVGSVGElement, this.#root);
    const { top, width } = svg.getBoundingClientRect();
    /** @param {HTMLElement} row */
    const middle = (row) => row.getBoundingClientRect().top + row.offsetHeight / 2 - top;
    svg.replaceChildren(...this.#arrows.map(([name, cell]) => {
      const [from, to] = [middle(name), middle(cell)];
      const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
      path.setAttribute("d", `M0 ${from} C${width / 2} ${from} ${width / 2 - 10} ${to} ${width - 10} ${to} h8 m-7 -4.5 l7 4.5 l-7 4.5`);
      path.classList.toggle("written", cell.classList.contains("written"));
      return path;
    }));
  }
}

/**
 * What tells a cell from the others: its address, or in a store that has none, the key that its name shows.
 * @param {Cell} cell
 */
function keyOf({ address, name }) {
  return address || name;
}

/**
 * Whether a name stands in a program as a word of its own.
 * @param {string} program
 * @param {string} name
 */
function mentions(program, name) {
  return program.normalize().split(name).some((after, i, pieces) => i > 0 && !/^\w/.test(after) && !/\w/.test(pieces[i - 1].slice(-1)));
}

/**
 * The memory's cells, and an empty one for each variable that is not assigned yet.
 * @param {Step} step
 */
function cellsOf({ environment, memory }) {
  const empty = (environment ?? []).flatMap(({ name, address }) => (address === undefined ? [] : { name, address, value: "" }));
  const byAddress = new Map([...empty, ...(memory ?? [])].map((cell) => [keyOf(cell), cell]));
  return [...byAddress.values()].sort((a, b) => a.address - b.address);
}

/**
 * Puts each cell in a list of its own, except that neighbours which are both minor share one.
 * @param {Cell[]} cells
 * @param {(cell: Cell) => boolean} minor
 */
function runs(cells, minor) {
  const starts = [...cells.keys()].filter((i) => i === 0 || !minor(cells[i]) || !minor(cells[i - 1]));
  return starts.map((start, i) => cells.slice(start, starts[i + 1]));
}

/** @param {Cell[]} cells */
function runRow(cells) {
  const title = cells.map(({ name, value }) => `${name} = ${value}`).join(", ");
  const addresses = element("span", "address", `#${cells[0].address}–${cells.at(-1)?.address}`);
  return element("li", "", addresses, Object.assign(element("span", "run", title), { title }));
}

/** @param {Binding} binding */
function bindingRow({ name, kind, value, address }) {
  const meaning = address !== undefined ? element("span", "address", `#${address}`) : element("span", value ? "value" : "kind", value || kind);
  return element("li", "", element("span", "name", name), meaning);
}

/** @param {Cell} cell */
function cellRow({ address, name, value }) {
  const content = element("span", value ? "value" : "kind", value || "unassigned");
  return element("li", value ? "" : "unassigned", element("span", "address", address ? `#${address}` : `${name}`), content,
    element("span", "label", (address && name) || ""));
}
