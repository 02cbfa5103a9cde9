// The page's state in its address: #patch=impacts/glass&.size=2&edits=... A dot marks an input, whose
// value is a number or an option's name. The edits are the changed files, deflated.

/**
 * @typedef {object} State
 * @property {string | null} id
 * @property {Map<string, string>} values
 * @property {Map<string, string>} edits
 */

/** @type {(bytes: BlobPart, transform: GenericTransformStream) => Response} */
const through = (bytes, transform) => new Response(new Blob([bytes]).stream().pipeThrough(transform));

/** @param {Map<string, string>} edits */
async function pack(edits) {
  const bytes = await through(JSON.stringify([...edits]), new CompressionStream("deflate")).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} text */
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  /** @type {unknown[][]} */
  const pairs = await through(bytes, new DecompressionStream("deflate")).json();
  return new Map(pairs.map(([name, edited]) => [String(name), String(edited)]));
}

/** @param {string} id */
export const hashOfPatch = (id) => `#patch=${encodeURIComponent(id).replaceAll("%2F", "/")}`;

/** @param {State & { id: string }} state */
export async function hashOf({ id, values, edits }) {
  const fields = new URLSearchParams([...values].map(([name, value]) => [`.${name}`, value]));
  if (edits.size > 0) fields.set("edits", await pack(edits));
  return [hashOfPatch(id), String(fields)].filter(Boolean).join("&");
}

/**
 * @param {string} hash
 * @returns {Promise<State & { damaged: boolean }>}
 */
export async function stateOf(hash) {
  const fields = new URLSearchParams(hash.slice(1));
  const values = new Map([...fields].filter(([key]) => key[0] === ".").map(([key, value]) => [key.slice(1), value]));
  const packed = fields.get("edits");
  const edits = packed === null ? new Map() : await unpack(packed).catch(() => undefined);
  return { id: fields.get("patch"), values, edits: edits ?? new Map(), damaged: !edits };
}
