// Taking a work elsewhere: as a link, or as files.
import { askText } from "./api.js";
import { download, element, find, messageOf } from "./dom.js";
import { linkTo } from "./link.js";
import { warn } from "./notice.js";

/**
 * @import { View } from "./api.js"
 * @import { Inputs } from "./inputs.js"
 */

/** @type {[View, title: string, ending: string][]} */
const printed = [
  ["mips", "Assembly", ".s"],
  ["derivation-latex", "Derivation in LaTeX", "-derivation.tex"],
  ["equations-latex", "Equations in LaTeX", "-equations.tex"],
];

/** @param {Inputs} inputs */
export function setUpSharing(inputs) {
  find("#share", HTMLButtonElement).addEventListener("click", () => offerLink(inputs));
  find("#download", HTMLButtonElement).addEventListener("click", () => offerFiles(inputs));
}

/** @param {Inputs} inputs */
async function offerLink({ work }) {
  const field = find("#link input", HTMLInputElement);
  const status = find("#link p", HTMLElement);
  field.value = status.textContent = "";
  field.value = await linkTo(work);
  field.focus();
  field.select();
  field.scrollLeft = 0;
  try {
    await navigator.clipboard.writeText(field.value);
    status.textContent = "Copied. It holds the program, the equations, the arguments and the input.";
  } catch {
    status.textContent = "Copy this link. It holds the program, the equations, the arguments and the input.";
  }
}

/** @param {Inputs} inputs */
function offerFiles({ work, question, language, semantics }) {
  const menu = find("#files", HTMLElement);
  /** @type {(title: string, ending: string, text: () => string | Promise<string>) => HTMLElement} */
  const item = (title, ending, text) => {
    const name = work.name + ending;
    const button = element("button", "quiet", title, element("span", "file", name));
    button.addEventListener("click", async () => {
      menu.hidePopover();
      try {
        download(name, await text());
      } catch (error) {
        warn(`${name} cannot be made: ${messageOf(error)}`);
      }
    });
    return button;
  };
  menu.replaceChildren(
    ...printed.filter(([view]) => language.views.includes(view)).map(([view, title, ending]) => item(title, ending, () => askText(view, question))),
    item("Program", language.extension, () => work.program),
    semantics ? item("Equations", ".sem", () => question.equations) : "",
  );
}
