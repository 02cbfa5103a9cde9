// One instance of the VST3 plug-in.
#pragma once

#include <travesty/base.h>

#include "runtime/hosts/plugin/package.h"

namespace thrum::vst3 {

// The interface `iid` of a new instance, with one reference; null if it has no such interface.
// Throws Error.
void* create_plugin(plugin::Package package, const v3_tuid iid);

}  // namespace thrum::vst3
