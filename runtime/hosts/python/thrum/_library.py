"""thrum.h, declared for ctypes."""

import ctypes
import operator
from ctypes import POINTER, c_char_p, c_double, c_float, c_int, c_int64, c_size_t, c_uint64
from ctypes import c_void_p
from pathlib import Path
from typing import Any, Callable

OUT_OF_MEMORY = 9


class Error(Exception):
    """A patch, a file or a value that Thrum cannot take. `status` is the C API's code."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


Texts = POINTER(c_char_p)
Channels = POINTER(c_void_p)
Write = ctypes.CFUNCTYPE(c_int, c_void_p, Channels, c_int, c_int)
Warn = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


class LoadOptions(ctypes.Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("settings", Texts),
        ("setting_count", c_size_t),
        ("read", c_void_p),
        ("user", c_void_p),
        ("max_events", c_size_t),
        ("preset", c_char_p),
    ]


class PatchInfo(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("about", c_char_p),
        ("rate", c_double),
        ("duration_seconds", c_double),
        ("latency_frames", c_int),
        ("input_count", c_int),
        ("audio_input_count", c_int),
        ("output_count", c_int),
        ("outputs", Texts),
        ("file_count", c_int),
        ("warning_count", c_int),
        ("files", Texts),
        ("warnings", Texts),
        ("preset_count", c_int),
    ]


class PresetInfo(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("values", POINTER(c_float))]


class InputInfo(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("about", c_char_p),
        ("unit", c_char_p),
        ("type", c_int),
        ("option_count", c_int),
        ("options", Texts),
        ("default_value", c_float),
        ("min", c_float),
        ("max", c_float),
    ]


class RenderOptions(ctypes.Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("duration_seconds", c_double),
        ("score_path", c_char_p),
        ("input_path", c_char_p),
        ("input", Channels),
        ("input_channel_count", c_size_t),
        ("input_frames", c_size_t),
        ("warn", Warn),
    ]


# A wheel holds its own copy; a checkout or a system package uses the installed one.
_OWN = Path(__file__).with_name("libthrum.so")
_LIBRARY = ctypes.CDLL(str(_OWN) if _OWN.exists() else "libthrum.so.0")


def _function(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    function = _LIBRARY["thrum_" + name]
    function.restype = result
    function.argtypes = arguments
    return function


_status_message = _function("status_message", c_char_p, c_int)
_error_message = _function("error_message", c_char_p, c_void_p)
_error_free = _function("error_free", None, c_void_p)


def text(raw: bytes) -> str:
    return raw.decode(errors="replace")


def c_text(raw: bytes) -> bytes:
    if b"\0" in raw:
        raise ValueError("embedded null byte")
    return raw


def whole(value: int, name: str, bits: int) -> int:
    """ctypes would wrap a number that does not fit."""
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be from 0 to 2**{bits} - 1, not {value}")
    return operator.index(value)


def _raise(status: int, message: bytes) -> None:
    raise MemoryError() if status == OUT_OF_MEMORY else Error(text(message), status)


def _checked(name: str, *arguments: Any) -> Callable[..., None]:
    function = _function(name, c_int, *arguments)

    def call(*values: Any) -> None:
        if status := function(*values):
            _raise(status, _status_message(status))

    return call


def _explained(name: str, *arguments: Any) -> Callable[..., None]:
    """For a function whose last argument receives an error."""
    function = _function(name, c_int, *arguments, c_void_p)

    def call(*values: Any) -> None:
        error = c_void_p()
        if status := function(*values, ctypes.byref(error)):
            message = _error_message(error)
            _error_free(error)
            _raise(status, message)

    return call


def version() -> str:
    return text(_function("version", c_char_p)())


_P = c_void_p
patch_load = _explained("patch_load", c_char_p, c_double, _P, _P)
patch_load_memory = _explained("patch_load_memory", c_char_p, c_size_t, c_char_p, c_double, _P, _P)
patch_free = _function("patch_free", None, _P)
patch_get_info = _checked("patch_get_info", _P, _P)
patch_get_input = _checked("patch_get_input", _P, c_int, _P)
patch_find_input = _explained("patch_find_input", _P, c_char_p, _P)
patch_get_preset = _checked("patch_get_preset", _P, c_int, _P)
patch_find_preset = _explained("patch_find_preset", _P, c_char_p, _P)
patch_parse_value = _explained("patch_parse_value", _P, c_int, c_char_p, _P)
patch_render = _explained("patch_render", _P, c_uint64, _P, Write, _P)
instance_create = _explained("instance_create", _P, c_uint64, _P)
instance_free = _function("instance_free", None, _P)
instance_set = _checked("instance_set", _P, c_int, c_float, c_int64)
instance_glide = _checked("instance_glide", _P, c_int, c_float, c_int, c_int64)
instance_set_preset = _checked("instance_set_preset", _P, c_int, c_int, c_int64)
instance_fire = _checked("instance_fire", _P, c_int, c_float, c_int64)
instance_send_midi = _checked("instance_send_midi", _P, c_char_p, c_size_t, c_int64)
instance_reset = _checked("instance_reset", _P, c_uint64)
instance_process = _checked("instance_process", _P, _P, c_int, _P, c_int, c_int)
instance_is_silent = _checked("instance_is_silent", _P, _P)
instance_reload = _explained("instance_reload", _P, _P)
instance_find_input = _explained("instance_find_input", _P, c_char_p, _P)
instance_collect = _explained("instance_collect", _P)
instance_set_offline = _checked("instance_set_offline", _P, c_int)
instance_get_reused_takes = _checked("instance_get_reused_takes", _P, _P)
