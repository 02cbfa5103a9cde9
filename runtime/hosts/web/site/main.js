// Starts the page, and opens the patch that its address names.
/** @import { State } from "./link.js" */
import { messageOf } from "../package/error.js";
import { fetchCatalogue } from "./catalogue.js";
import { byId, toast } from "./dom.js";
import { Gallery } from "./gallery.js";
import { stateOf } from "./link.js";
import { PatchView, showProblem } from "./patch-view.js";

// As in site.css: on a narrow screen, the list and the patch take turns.
const wide = matchMedia("(min-width: 52rem)");

async function start() {
  const { title, patches } = await fetchCatalogue();
  const gallery = patches.length > 1 ? new Gallery(title, patches) : undefined;
  const view = new PatchView();
  /** @type {Map<string, State>} So that a look at another patch loses no work. */
  const left = new Map();

  async function follow() {
    const { hash } = location;
    const linked = await stateOf(hash);
    if (hash !== location.hash) return;
    if (view.state) left.set(view.state.id, view.state);
    const named = patches.find((patch) => patch.id === linked.id);
    const entry = named ?? (!gallery || wide.matches ? patches[0] : undefined);
    if (linked.id !== null && !named) toast(`There is no patch '${linked.id}' here`);
    else if (linked.damaged) toast("The link's edits are damaged, so this is the original patch");

    const fromList = byId("gallery").contains(document.activeElement);
    document.title = !entry || !gallery ? title : `${entry.name} · ${title}`;
    byId("patch").hidden = !entry;
    gallery?.mark(entry);
    if (!entry) return view.close();
    const hasSettings = linked.values.size + linked.edits.size > 0 && (named || linked.id === null);
    const kept = left.get(entry.id) ?? { id: entry.id, values: new Map(), edits: new Map() };
    const opening = view.open(entry, hasSettings ? linked : kept);
    scrollTo(0, 0);
    if (fromList && !wide.matches) byId("name").focus();
    await opening;
  }

  addEventListener("hashchange", follow);
  wide.addEventListener("change", () => byId("patch").hidden && follow());
  await follow();
}

byId("unserved").remove();
start().catch((error) => {
  byId("patch").hidden = false;
  showProblem(`The page cannot start: ${messageOf(error)}`);
});
