// What the module imports from JavaScript: see package/engine.js.
#pragma once

#include "runtime/hosts/c/thrum.h"

#define THRUM_IMPORT(name) __attribute__((import_module("host"), import_name(#name)))

extern "C" {
// A thrum_read_fn, a thrum_write_fn and a thrum_warn_fn.
THRUM_IMPORT(read) int host_read(void* user, const char* path, thrum_file* file);
THRUM_IMPORT(write) int host_write(void* user, const float* const* channels, int count, int frames);
THRUM_IMPORT(text) void host_text(void* user, const char* text);
}
