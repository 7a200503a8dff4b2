// The playground. The library opens a work in the inputs, on the left, and the views follow them.
import { fetchCatalog } from "./api.js";
import { messageOf } from "./dom.js";
import { Inputs } from "./inputs.js";
import { setUpLayout } from "./layout.js";
import { Library } from "./library.js";
import { warn } from "./notice.js";
import { setUpSharing } from "./share.js";
import { Views } from "./views.js";

/** @param {import("./api.js").Catalog} catalog */
async function start(catalog) {
  /** @type {Inputs} */
  const inputs = new Inputs(catalog, {
    edited() {
      library.save(inputs.work);
      views.edited();
    },
    moved: () => views.moved(),
    switched: (change) => library.vary(inputs.work, change),
    recast(change) {
      inputs.open({ ...inputs.work, ...change });
      library.save(inputs.work);
      views.opened();
    },
  });
  const views = new Views(inputs);
  const library = new Library(catalog.examples, (work) => {
    inputs.open(work);
    views.opened();
  });
  setUpSharing(inputs);
  await library.start();
}

setUpLayout();
fetchCatalog().then(start, (/** @type {unknown} */ error) => warn(`${messageOf(error)} Reload the page to try again.`));
