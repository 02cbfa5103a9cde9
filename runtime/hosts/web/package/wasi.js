// The little of WASI that the module needs: a clock, and a folder whose one file is a score.

export const SCORE_PATH = "score";

const [OK, BAD_DESCRIPTOR, NO_SUCH_FILE, NOT_SUPPORTED] = [0, 8, 44, 52];
const [FOLDER, FILE] = [3, 4]; // their descriptors, and by chance their types too

/**
 * @param {WebAssembly.Module} module
 * @param {() => ArrayBuffer} memory
 * @param {Uint8Array | undefined} score
 */
export function wasiImports(module, memory, score) {
  const view = () => new DataView(memory());

  /** @type {(path: number, length: number) => Uint8Array | undefined} */
  const fileAt = (path, length) =>
    new TextDecoder().decode(new Uint8Array(memory(), path, length)) === SCORE_PATH ? score : undefined;

  /** @type {(file: Uint8Array | undefined, status: number) => number} */
  function describe(file, status) {
    if (!file) return NO_SUCH_FILE;
    new Uint8Array(memory(), status, 64).fill(0)[16] = FILE;
    view().setBigUint64(status + 32, BigInt(file.length), true);
    return OK;
  }

  /** @type {Record<string, (...values: number[]) => number>} */
  const calls = {
    clock_time_get(_clock, _precision, time) {
      view().setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
      return OK;
    },
    environ_sizes_get(count, size) {
      view().setUint32(count, 0, true);
      view().setUint32(size, 0, true);
      return OK;
    },
    fd_prestat_get(descriptor, status) {
      if (descriptor !== FOLDER) return BAD_DESCRIPTOR;
      view().setBigUint64(status, 1n << 32n, true); // a folder, with a name of one byte
      return OK;
    },
    fd_prestat_dir_name(_descriptor, name) {
      view().setUint8(name, "/".charCodeAt(0));
      return OK;
    },
    fd_fdstat_get(descriptor, status) {
      new Uint8Array(memory(), status, 24).fill(0).fill(255, 8)[0] = descriptor; // all rights
      return OK;
    },
    path_filestat_get: (_folder, _flags, path, length, status) => describe(fileAt(path, length), status),
    fd_filestat_get: (_descriptor, status) => describe(score, status),
    path_open(_folder, _flags, path, length, _mode, _rights, _inherited, _fileFlags, descriptor) {
      if (!fileAt(path, length)) return NO_SUCH_FILE;
      view().setUint32(descriptor, FILE, true);
      return OK;
    },
    // A read may be short, so it fills only the first of its buffers.
    fd_pread(_descriptor, buffers, _count, offset, read) {
      if (!score) return BAD_DESCRIPTOR;
      const position = Number(offset);
      const piece = score.subarray(position, position + view().getUint32(buffers + 4, true));
      new Uint8Array(memory()).set(piece, view().getUint32(buffers, true));
      view().setUint32(read, piece.length, true);
      return OK;
    },
    fd_close: () => OK,
  };
  return Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [name, calls[name] ?? (() => NOT_SUPPORTED)]),
  );
}
