"""Playing a patch block by block."""

import threading
import warnings
import weakref
from ctypes import byref, c_int, c_int64, c_void_p
from typing import Iterable, Optional, Union

import numpy as np
import numpy.typing as npt

from . import _library as c
from ._patch import FilePath, Patch, Samples, Value, interleaved, planar, pointers

_FAULT = 7


class Stream:
    """One playing copy of a patch. Inputs start at their defaults, and no trigger is fired.

    Events happen `offset` frames after the start of the next process(), in that block or a later
    one. Any thread may send them.

    process() waits for the takes of neural generators. With `live`, as for a sound card, it reuses
    a take instead.
    """

    def __init__(self, patch: Union[Patch, FilePath], *, seed: int = 0, live: bool = False) -> None:
        self._patch = patch if isinstance(patch, Patch) else Patch(patch)
        self._seed = c.whole(seed, "seed", 64)
        self._handle = c_void_p()
        self._playing = threading.Lock()
        c.instance_create(self._patch._handle, self._seed, byref(self._handle))
        weakref.finalize(self, c.instance_free, self._handle).atexit = False
        c.instance_set_offline(self._handle, not live)

    @property
    def patch(self) -> Patch:
        """The latest version."""
        return self._patch

    @property
    def silent(self) -> bool:
        """Whether the sound has died away, and no event is waiting."""
        silent = c_int()
        c.instance_is_silent(self._handle, byref(silent))
        return bool(silent.value)

    @property
    def reused_takes(self) -> int:
        """How many triggers have outrun a generator, and played another take than their own."""
        count = c_int64()
        c.instance_get_reused_takes(self._handle, byref(count))
        return count.value

    def _find(self, name: str, *types: str) -> c_int:
        index = c_int()
        c.instance_find_input(self._handle, c.c_text(name.encode()), byref(index))
        if (actual := self._patch.inputs[name].type) not in types:
            raise c.Error(f"input '{name}' has the type {actual}, not {' or '.join(types)}", 2)
        return index

    def set(self, name: str, value: Value, *, offset: int = 0, glide_frames: int = 0) -> None:
        """Sets a choice, or a number, which is clamped to its range and may glide there."""
        number, offset = self._patch._parse(name, value), c.whole(offset, "offset", 60)
        if frames := c.whole(glide_frames, "glide_frames", 31):
            c.instance_glide(self._handle, self._find(name, "number"), number, frames, offset)
        else:
            c.instance_set(self._handle, self._find(name, "number", "choice"), number, offset)

    def set_preset(self, name: str, *, offset: int = 0, glide_frames: int = 0) -> None:
        """Gives the numbers and choices the preset's values, or else their defaults."""
        index, frames = c_int(), c.whole(glide_frames, "glide_frames", 31)
        c.patch_find_preset(self._patch._handle, c.c_text(name.encode()), byref(index))
        c.instance_set_preset(self._handle, index, frames, c.whole(offset, "offset", 60))

    def fire(self, name: str, velocity: Value = 1, *, offset: int = 0) -> None:
        """Fires a trigger."""
        index, number = self._find(name, "trigger"), self._patch._parse(name, velocity)
        c.instance_fire(self._handle, index, number, c.whole(offset, "offset", 60))

    def send_midi(self, message: Iterable[int], *, offset: int = 0) -> None:
        """One whole message, such as (0x90, 60, 100)."""
        raw = bytes(list(message))
        c.instance_send_midi(self._handle, raw, len(raw), c.whole(offset, "offset", 60))

    def reset(self, seed: Optional[int] = None) -> None:
        """Starts afresh, with this seed or else the last."""
        if seed is not None:
            self._seed = c.whole(seed, "seed", 64)
        with self._playing:
            c.instance_reset(self._handle, self._seed)
            c.instance_process(self._handle, None, 0, None, 0, 0)

    def reload(self, patch: Union[Patch, FilePath]) -> None:
        """Fades over to another version of the patch, which keeps the values that were set."""
        loaded = patch if isinstance(patch, Patch) else Patch(patch, rate=self._patch.rate)
        c.instance_reload(self._handle, loaded._handle)
        self._patch = loaded

    def process(self, frames: int, input: Optional[npt.ArrayLike] = None) -> Samples:
        """The next frames. `input` holds as many, with a channel for each audio input."""
        frames = c.whole(frames, "frames", 31)
        heard = np.empty((0, frames), np.float32)
        if input is not None:
            heard = planar(input)
            wanted = sum(each.type == "audio" for each in self._patch.inputs.values())
            if heard.shape != (wanted, frames):
                raise ValueError(f"input must be {frames} frames of {wanted} channels")
        made = np.empty((len(self._patch.outputs), frames), np.float32)
        with self._playing:
            c.instance_process(
                self._handle, pointers(heard), len(heard), pointers(made), len(made), frames
            )
        try:
            c.instance_collect(self._handle)
        except c.Error as error:
            if error.status != _FAULT:
                raise
            warnings.warn(str(error), stacklevel=2)
        return interleaved(made)
