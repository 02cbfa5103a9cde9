/// <reference lib="dom" />

export type Bytes = string | Uint8Array | ArrayBuffer;

/** A patch that is held in memory, with all the files that it names. */
export interface InlinePatch {
  text: Bytes;
  /** Locates its errors and its files. By default `patch.yaml`. */
  path?: string;
  /** By their paths, joined to the patch's own with `/`. */
  files?: Record<string, Bytes>;
}

/** A URL or, under Node.js, a path. The files that the patch names are read from beside it. */
export type Source = string | URL | InlinePatch;

export interface LoadOptions {
  /** Picks the random draws: a whole number from 0, the default, to 2^64 - 1. */
  seed?: number | bigint;
  /** Its values become the defaults, before the settings act. */
  preset?: string;
  /** Inputs and nodes' parameters, as for `--set`: `{ size: 2, "body.pitch": "3 st" }`. */
  settings?: Record<string, number | string>;
  /** Cancels the work. Under Node.js, only before it starts. */
  signal?: AbortSignal;
}

export interface RenderOptions extends LoadOptions {
  /** 8000 to 192000 Hz; by default 48000. */
  rate?: number;
  /** In seconds. By default the patch's duration, else until silence, else 10 if it is endless. */
  duration?: number;
  /** The contents of a CSV or MIDI file. Without one, each trigger fires on the first frame. */
  score?: Bytes;
  /** Channels at `rate`, for the patch's audio inputs. */
  input?: Float32Array[];
}

export interface Sound {
  rate: number;
  /** One for each output. */
  channels: Float32Array<ArrayBuffer>[];
}

export interface Rendered extends Sound {
  warnings: string[];
}

export interface Input {
  name: string;
  type: "number" | "trigger" | "choice" | "audio";
  about: string;
  /** `gain` and `ratio` are linear factors. */
  unit: "" | "Hz" | "s" | "gain" | "ratio";
  /** Of a choice, an index into `options`; of a trigger, the velocity that a render gives it. */
  default: number;
  /** Infinite where the patch gives none. */
  min: number;
  max: number;
  options: string[];
}

export interface Preset {
  name: string;
  /** What it gives the numbers and choices, by name. */
  values: Record<string, number>;
}

export interface PatchInfo {
  name: string;
  about: string;
  rate: number;
  /** The patch's `duration:` in seconds, which only a render heeds. */
  duration: number | null;
  latencyFrames: number;
  /** Whether, at its defaults, it sounds without triggers or audio input. */
  endless: boolean;
  inputs: Input[];
  presets: Preset[];
  outputs: string[];
  /** The patch, then all that it names. */
  files: string[];
  warnings: string[];
}

/** A bad patch, file, name or value. The message reads `FILE:LINE:COLUMN: reason`, as far as known. */
export class ThrumError extends Error {
  constructor(message: string);
  readonly reason: string;
  readonly file: string | undefined;
  /** From 1, as is the column. */
  readonly line: number | undefined;
  readonly column: number | undefined;
}

/** Gives the samples, and the length, of `thrum render`. In a browser it runs in a Worker. */
export function render(source: Source, options?: RenderOptions): Promise<Rendered>;

/** A WAV file of 32-bit floats. */
export function encodeWav(sound: Sound): Uint8Array<ArrayBuffer>;

export interface NodeOptions extends LoadOptions {
  /** Starts with `paused` set. */
  paused?: boolean;
  /** How many events may wait for their time; by default 4096. */
  maxEvents?: number;
}

export interface When {
  /** On the context's clock, to the nearest frame. By default, or if it has passed, at once. */
  time?: number;
}

export interface Glide extends When {
  /** Numbers move in a straight line, over this many seconds. */
  glide?: number;
}

/** Some frames of a node's output. */
export interface Block {
  channels: Float32Array<ArrayBuffer>[];
  /** Whether `fire()` was called just before them. */
  fired: boolean;
  /** Whether the node fell silent, or was paused, at their end. */
  last: boolean;
}

export interface ThrumNodeEventMap extends AudioWorkletNodeEventMap {
  /** The sound has died away, and no event is waiting. */
  silent: Event;
  /** A node went non-finite, a generator failed, or too many events were waiting. */
  fault: ErrorEvent;
}

/**
 * One playing copy of a patch. Its output has a channel for each of the patch's outputs. If the patch
 * has audio inputs, it has one input with a channel for each. It fires no trigger by itself.
 *
 * Its methods throw ThrumError for an unknown name or a bad value.
 */
export class ThrumNode extends AudioWorkletNode {
  private constructor();
  /** Loads the patch in a Worker, so that other sounds play on. */
  static create(context: BaseAudioContext, source: Source, options?: NodeOptions): Promise<ThrumNode>;

  readonly info: PatchInfo;
  /** How many triggers came before a generator had their take, and played another. */
  readonly reusedTakes: number;
  /** While it is set, the node is silent and the patch's time stands still. */
  paused: boolean;

  /** Sets a number, which is clamped to its range, or a choice, by name or index. */
  set(name: string, value: number | string, options?: Glide): void;
  /** A velocity of 1, the default, is a normal hit. */
  fire(name: string, velocity?: number, options?: When): void;
  setPreset(name: string, options?: Glide): void;
  /** One whole MIDI message, status byte first. */
  sendMidi(message: ArrayLike<number>, options?: When): void;
  /** Becomes what a new node would be, and drops waiting events. By default it keeps its seed. */
  reset(seed?: number | bigint): void;

  /** Resolves when the audio thread has all earlier calls. Await it before `startRendering()`. */
  flush(): Promise<void>;
  /** Hands the listener all that the node plays, but not its silences, until given null. */
  monitor(listener: ((block: Block) => void) | null): void;
  /** Disconnects the node, and frees its memory and its Worker. */
  dispose(): void;

  addEventListener<K extends keyof ThrumNodeEventMap>(
    type: K,
    listener: (this: ThrumNode, event: ThrumNodeEventMap[K]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
}
