// What the package's own files pass to each other.
import type { Bytes, PatchInfo } from "./types.js";

type Pointer = number;
type Status = number;

/** The module's exports: see thrum.h and the module's own sources. */
export interface Api {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  thrum_status_message(status: Status): Pointer;
  thrum_error_message(error: Pointer): Pointer;
  thrum_error_free(error: Pointer): void;
  thrum_file_append(file: Pointer, bytes: Pointer, size: number): Status;
  thrum_instance_create(patch: Pointer, seed: bigint, instance: Pointer, error: Pointer): Status;
  thrum_instance_set(instance: Pointer, input: number, value: number, offset: bigint): Status;
  thrum_instance_glide(instance: Pointer, input: number, value: number, frames: number, offset: bigint): Status;
  thrum_instance_set_preset(instance: Pointer, preset: number, frames: number, offset: bigint): Status;
  thrum_instance_fire(instance: Pointer, input: number, velocity: number, offset: bigint): Status;
  thrum_instance_send_midi(instance: Pointer, message: Pointer, size: number, offset: bigint): Status;
  thrum_instance_reset(instance: Pointer, seed: bigint): Status;
  thrum_instance_process(
    instance: Pointer, input: Pointer, inputs: number, output: Pointer, outputs: number, frames: number,
  ): Status;
  thrum_instance_is_silent(instance: Pointer, silent: Pointer): Status;
  thrum_instance_collect(instance: Pointer, error: Pointer): Status;
  thrum_instance_set_offline(instance: Pointer, offline: number): Status;
  thrum_instance_prepare(instance: Pointer, error: Pointer): Status;
  thrum_instance_get_reused_takes(instance: Pointer, count: Pointer): Status;
  thrum_web_load(
    path: Pointer, rate: number, settings: Pointer, settingCount: number, preset: Pointer,
    maxEvents: number, patch: Pointer, error: Pointer,
  ): Status;
  thrum_web_describe(patch: Pointer, error: Pointer): Status;
  thrum_web_render(
    patch: Pointer, seed: bigint, seconds: number, score: Pointer, input: Pointer, channels: number,
    frames: number, error: Pointer,
  ): Status;
  thrum_web_has_generators(): number;
  thrum_web_order_take(order: Pointer): number;
  thrum_web_make_take(order: Pointer): void;
  thrum_web_deliver_take(order: Pointer, samples: Pointer, frames: number): void;
}

/** Gives a file's contents, or throws the reason why not. */
export type Reader = (path: string) => Bytes;

/** A patch with its options, checked, in a form that can be posted to a Worker. */
export interface Job {
  path: string;
  /** Where the patch lies, unless it is in `files`. */
  url?: string;
  files?: Map<string, Bytes>;
  rate: number;
  seed: bigint;
  preset?: string;
  settings: string[];
  maxEvents?: number;
  duration?: number;
  score?: Bytes;
  input?: Float32Array[];
}

/** Where things lie in the memory of a loaded patch. */
export interface Layout {
  bytes: number;
  instance: Pointer;
  /** An array of pointers to channels of `frames` frames: the audio inputs, then the outputs. */
  channels: Pointer;
  inputs: number;
  outputs: number;
  frames: number;
  /** Sixteen bytes for small arguments and results. */
  scratch: Pointer;
  hasGenerators: boolean;
}

export interface Loaded {
  info: PatchInfo;
  layout: Layout;
}

export type ToWorker = { module: WebAssembly.Module; job: Job } & (
  | { type: "render" }
  | { type: "load"; offline: boolean; port: MessagePort }
);

export type Command =
  | { type: "set" | "fire"; index: number; value: number; frames: number; time: number }
  | { type: "preset"; index: number; frames: number; time: number }
  | { type: "midi"; bytes: number[]; time: number }
  | { type: "reset"; seed: bigint };

export type ToProcessor =
  | Command
  | { type: "start"; port: MessagePort }
  | { type: "pause" | "monitor"; on: boolean }
  | { type: "flush" | "dispose" };

export type FromProcessor =
  | { type: "done" | "silent" }
  | { type: "fault" | "failed"; message: string | Uint8Array }
  | { type: "reused"; count: number }
  | { type: "block"; samples: Float32Array<ArrayBuffer>; frames: number; fired: boolean; last: boolean };

/**
 * Between the Worker and the processor. The processor hands each buffer back, since freeing them
 * would hold up its thread.
 */
export type ToTwin =
  | { type: "next"; spent?: Uint8Array }
  | { type: "order"; order: Uint8Array }
  | { type: "spent"; spent: Float32Array };
export type FromTwin =
  | { type: "memory"; address: Pointer; bytes: Uint8Array<ArrayBuffer> }
  | { type: "complete" }
  | { type: "take"; order: Uint8Array; samples?: Float32Array<ArrayBuffer>; failure?: string };
