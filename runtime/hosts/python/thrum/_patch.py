"""Loading a patch, and rendering it whole."""

import ctypes
import math
import os
import queue
import threading
import warnings
import weakref
from ctypes import POINTER, byref, c_char_p, c_float, c_int, c_void_p
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Union

import numpy as np
import numpy.typing as npt

from . import _library as c

Samples = npt.NDArray[np.float32]
"""Shaped (frames,) for one channel, and (frames, channels) for more."""

Value = Union[float, str]
"""A number, a number with its unit such as "-6 dB", or the name of an option."""

FilePath = Union[str, "os.PathLike[str]"]

_TYPES = {0: "number", 1: "trigger", 2: "choice", 3: "audio"}


@dataclass(frozen=True)
class Input:
    """One of a patch's inputs. `type` is "number", "trigger", "choice" or "audio"."""

    name: str
    type: str
    about: str
    unit: str
    default: float
    min: float
    max: float
    options: tuple[str, ...]


def planar(samples: npt.ArrayLike) -> Samples:
    """As one contiguous row for each channel."""
    array = np.asarray(samples)
    if array.ndim not in (1, 2) or array.dtype.kind != "f":
        raise ValueError("audio must be floats, shaped (frames,) or (frames, channels)")
    return np.ascontiguousarray(np.atleast_2d(array.T), dtype=np.float32)


def interleaved(rows: Samples) -> Samples:
    return np.ascontiguousarray(rows[0] if len(rows) == 1 else rows.T)


def pointers(rows: Samples) -> "ctypes.Array[c_void_p]":
    return (c_void_p * len(rows))(*(row.ctypes.data for row in rows))


def _texts(array: Any, count: int) -> tuple[str, ...]:
    return tuple(c.text(array[i]) for i in range(count))


def _path(path: FilePath) -> bytes:
    return c.c_text(os.fsencode(path))


def _setting(name: str, value: Value) -> bytes:
    text = value if isinstance(value, str) else repr(float(value)).removesuffix(".0")
    return c.c_text(f"{name}={text}".encode())


class Patch:
    """A patch compiled for one sample rate. Any number of threads and streams may share it.

    `path` is a file, or a name in the library such as "impacts/glass". With `text`, that is the
    patch, and `path` only locates the files that it names. `preset` and `settings` act as --preset
    and --set do. Each stream of the patch can hold `max_events` events that are yet to be played.
    """

    def __init__(
        self,
        path: FilePath = "patch.yaml",
        *,
        text: Optional[str] = None,
        rate: float = 48000,
        settings: Optional[Mapping[str, Value]] = None,
        max_events: int = 4096,
        preset: Optional[str] = None,
    ) -> None:
        words = [_setting(name, value) for name, value in (settings or {}).items()]
        options = c.LoadOptions(
            struct_size=ctypes.sizeof(c.LoadOptions),
            settings=(c_char_p * len(words))(*words),
            setting_count=len(words),
            max_events=c.whole(max_events, "max_events", 32),
            preset=None if preset is None else c.c_text(preset.encode()),
        )
        self._handle = c_void_p()
        rest = (_path(path), rate, byref(options), byref(self._handle))
        if text is None:
            c.patch_load(*rest)
        else:
            c.patch_load_memory(text.encode(), len(text.encode()), *rest)
        weakref.finalize(self, c.patch_free, self._handle).atexit = False

        found = POINTER(c.PatchInfo)()
        c.patch_get_info(self._handle, byref(found))
        info = found.contents
        self.name: str = c.text(info.name)
        self.about: str = c.text(info.about)
        self.rate: float = info.rate
        self.duration: Optional[float] = info.duration_seconds or None
        self.latency_frames: int = info.latency_frames
        self.inputs: dict[str, Input] = {
            each.name: each for each in map(self._input, range(info.input_count))
        }
        self.presets: dict[str, dict[str, float]] = dict(
            map(self._preset, range(info.preset_count))
        )
        self.outputs: tuple[str, ...] = _texts(info.outputs, info.output_count)
        self.files: tuple[str, ...] = tuple(
            os.fsdecode(info.files[i]) for i in range(info.file_count)
        )
        for warning in _texts(info.warnings, info.warning_count):
            warnings.warn(warning, stacklevel=2)

    def _input(self, index: int) -> Input:
        found = POINTER(c.InputInfo)()
        c.patch_get_input(self._handle, index, byref(found))
        info = found.contents
        return Input(
            name=c.text(info.name),
            type=_TYPES.get(info.type, "unknown"),
            about=c.text(info.about),
            unit=c.text(info.unit),
            default=info.default_value,
            min=info.min,
            max=info.max,
            options=_texts(info.options, info.option_count),
        )

    def _preset(self, index: int) -> tuple[str, dict[str, float]]:
        found = POINTER(c.PresetInfo)()
        c.patch_get_preset(self._handle, index, byref(found))
        values = zip(self.inputs, found.contents.values)
        return c.text(found.contents.name), {k: v for k, v in values if not math.isnan(v)}

    def _parse(self, name: str, value: Value) -> float:
        if not isinstance(value, str):
            return float(value)
        index, parsed = c_int(), c_float()
        c.patch_find_input(self._handle, c.c_text(name.encode()), byref(index))
        c.patch_parse_value(self._handle, index, c.c_text(value.encode()), byref(parsed))
        return parsed.value

    def render(
        self,
        *,
        seed: int = 0,
        duration: Optional[float] = None,
        score: Optional[FilePath] = None,
        input: Union[FilePath, npt.ArrayLike, None] = None,
    ) -> Samples:
        """What `thrum render` writes. `input` is a file, or samples at the patch's rate."""
        if duration is not None and not duration > 0:
            raise ValueError("duration must be above 0")
        notes: list[str] = []
        options = c.RenderOptions(
            struct_size=ctypes.sizeof(c.RenderOptions),
            duration_seconds=duration or 0,
            score_path=None if score is None else _path(score),
            warn=c.Warn(lambda _, message: notes.append(c.text(message))),
        )
        if isinstance(input, (str, os.PathLike)):
            options.input_path = _path(input)
        elif input is not None:
            options.rows = rows = planar(input)  # the options keep it alive
            options.input = pointers(rows)
            options.input_channel_count, options.input_frames = rows.shape
        pieces = self._pieces(c.whole(seed, "seed", 64), options)
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return interleaved(np.concatenate(pieces, axis=1))

    def _pieces(self, seed: int, options: c.RenderOptions) -> list[Samples]:
        """On a thread of its own, since ctypes would swallow a Ctrl-C inside a callback."""
        pieces: list[Samples] = []
        outcomes: queue.SimpleQueue[Optional[BaseException]] = queue.SimpleQueue()
        stop = threading.Event()

        def write(_: object, channels: Any, count: int, frames: int) -> bool:
            try:
                pieces.append(np.empty((count, frames), np.float32))
            except MemoryError as error:
                outcomes.put(error)
                return True
            for i, row in enumerate(pieces[-1]):
                ctypes.memmove(row.ctypes.data, channels[i], row.nbytes)
            return stop.is_set()

        def work() -> None:
            try:
                c.patch_render(self._handle, seed, byref(options), c.Write(write), None)
                outcomes.put(None)
            except Exception as error:
                outcomes.put(error)

        try:
            threading.Thread(target=work).start()
            failure = outcomes.get()
        finally:
            stop.set()
        if failure is not None:
            raise failure
        return pieces


def render(
    patch: FilePath,
    /,
    *,
    seed: int = 0,
    rate: float = 48000,
    duration: Optional[float] = None,
    score: Optional[FilePath] = None,
    input: Union[FilePath, npt.ArrayLike, None] = None,
    settings: Optional[Mapping[str, Value]] = None,
    **inputs: Value,
) -> Samples:
    """What `thrum render` writes, to the sample: render("impacts/glass", seed=3, size=2).

    Other keywords set the patch's inputs. `settings` takes those named like an argument here, and
    parameters of nodes: {"rate": 4, "body.pitch": "3 st"}. The keyword `preset` picks a preset,
    unless an input has that name.
    """
    loaded = Patch(patch, rate=rate, settings={**(settings or {}), **inputs})
    return loaded.render(seed=seed, duration=duration, score=score, input=input)
