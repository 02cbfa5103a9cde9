// What `thrum export web` wrote: site.json, and the patches' files.

/**
 * @typedef {object} Entry
 * @property {string} id such as "impacts/glass"
 * @property {string} name
 * @property {string} about
 * @property {string} credit
 * @property {"one-shot" | "endless" | "effect"} kind
 * @property {string[]} inputs
 * @property {string} path the patch's own name among its files
 * @property {[string, string][]} files each one's name in the patch, and its place in the site
 */

/** @param {string} place */
async function get(place) {
  // Always revalidated, so that a new export shows at once.
  const response = await fetch(place.split("/").map(encodeURIComponent).join("/"), { cache: "no-cache" });
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${place}`);
  return response;
}

/** @returns {Promise<{ title: string, patches: Entry[] }>} */
export const fetchCatalogue = async () => (await get("site.json")).json();

/** @param {Entry} entry */
export async function fetchFiles(entry) {
  const files = await Promise.all(
    entry.files.map(async ([name, place]) => ({ name, bytes: await (await get(place)).arrayBuffer() })),
  );
  /** @type {Map<string, string>} The patch itself first. */
  const texts = new Map([[entry.path, ""]]);
  /** @type {Map<string, ArrayBuffer>} */
  const others = new Map();
  for (const { name, bytes } of files) {
    if (name === entry.path || /\.ya?ml$/i.test(name)) texts.set(name, new TextDecoder().decode(bytes));
    else others.set(name, bytes);
  }
  return { texts, others };
}
