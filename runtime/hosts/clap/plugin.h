// One instance of the CLAP plug-in.
#pragma once

#include <clap/plugin.h>

namespace thrum::clap {

// It loads its patch when the host initialises it. The host destroys it.
const clap_plugin* create_plugin(const clap_plugin_descriptor* descriptor, const clap_host* host);

}  // namespace thrum::clap
