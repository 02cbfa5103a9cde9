// The binary interface of two CLAP 1.1 extensions for which dpf-source has no header.
#pragma once

#include <clap/plugin.h>

#include <cstdint>
#include <limits>

namespace thrum::clap {

inline constexpr const char* kTailExtension = "clap.tail";
inline constexpr std::uint32_t kInfiniteTail = std::numeric_limits<std::int32_t>::max();

struct PluginTail {
  std::uint32_t(CLAP_ABI* get)(const clap_plugin* plugin);  // on either thread
};

struct HostTail {
  void(CLAP_ABI* changed)(const clap_host* host);  // on the audio thread
};

inline constexpr const char* kRenderExtension = "clap.render";
inline constexpr std::int32_t kRenderOffline = 1;

// On the main thread.
struct PluginRender {
  bool(CLAP_ABI* needs_real_time)(const clap_plugin* plugin);
  bool(CLAP_ABI* set_mode)(const clap_plugin* plugin, std::int32_t mode);
};

}  // namespace thrum::clap
