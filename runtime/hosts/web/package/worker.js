// A Worker that does one job: it renders a patch, or loads one and sends the audio thread a copy of its
// memory. If the patch has generators, it then stays as that copy's twin, and makes its takes.
/** @import { FromTwin, ToTwin, ToWorker } from "./internal.js" */
import { Engine } from "./engine.js";
import { ThrumError, messageOf } from "./error.js";

// The audio thread copies one piece between two blocks, in a small part of a block's time.
const PIECE_BYTES = 1 << 17;

/**
 * The engine asks for files one by one as it compiles, and cannot wait for a promise.
 * @param {string} path
 * @param {URL} base
 */
function download(path, base) {
  const url = new URL(path.replace(/\/+/g, "/").split("/").map(encodeURIComponent).join("/"), base);
  return get(url);
}

/** @param {URL} url */
function get(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    throw new Error(`the request for ${url} failed`);
  }
  if (request.status !== 200) throw new Error(`the server answered ${request.status} for ${url}`);
  return /** @type {ArrayBuffer} */ (request.response);
}

/**
 * New memory is zero already, so pieces that hold nothing else are left out.
 * @param {Uint8Array<ArrayBuffer>} memory
 * @returns {Generator<FromTwin, void>}
 */
function* piecesOf(memory) {
  for (let address = 0; address < memory.length; address += PIECE_BYTES) {
    const bytes = memory.slice(address, address + PIECE_BYTES);
    if (new Int32Array(bytes.buffer).some((word) => word !== 0)) yield { type: "memory", address, bytes };
  }
  yield { type: "complete" };
}

/**
 * @param {Engine} engine
 * @param {MessagePort} port to the processor
 */
function serve(engine, port) {
  const pieces = piecesOf(engine.memory);
  port.onmessage = (/** @type {MessageEvent<ToTwin>} */ { data }) => {
    if (data.type === "next") {
      const piece = pieces.next().value;
      if (piece) port.postMessage(piece, piece.type === "memory" ? [piece.bytes.buffer] : []);
    } else if (data.type === "order") {
      const take = engine.makeTake(data.order);
      port.postMessage({ type: "take", order: data.order, ...take }, take.samples ? [take.samples.buffer] : []);
    }
  };
}

self.onmessage = (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  try {
    const { module, job } = data;
    const engine = new Engine(module, job, (path) => {
      const url = new URL(job.url ?? "");
      return path === job.path ? get(url) : download(path, url);
    });
    if (data.type === "render") {
      const result = engine.render();
      self.postMessage({ result }, { transfer: result.channels.map((channel) => channel.buffer) });
    } else {
      const layout = engine.prepare(data.offline);
      serve(engine, data.port);
      self.postMessage({ result: { info: engine.info, layout } });
    }
  } catch (error) {
    const message = messageOf(error);
    self.postMessage({ failure: error instanceof ThrumError ? message : `the engine stopped: ${message}` });
  }
};
