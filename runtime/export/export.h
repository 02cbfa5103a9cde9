// Writes a patch as a folder that can be moved, or as a plug-in. Everything throws Error.
#pragma once

#include <string>
#include <string_view>

#include "runtime/export/files.h"

namespace thrum {

struct ExportOptions {
  std::string patch;  // a path, or the name of a library patch
  std::string folder;
  bool force = false;  // see write_export()
};

Gathered export_bundle(const ExportOptions& options, const Feedback& feedback);

struct Lv2Bundle {
  std::string folder;
  std::string uri;
};

// Whether it is an absolute URI in ASCII that Turtle can hold as it is.
bool is_uri(std::string_view text);

// An empty `uri` keeps that of the export that is replaced, unless an audio port has gone; else it
// comes from the contents.
Lv2Bundle export_lv2(const ExportOptions& options, std::string uri, const Feedback& feedback);

enum class PluginFormat { kVst3, kClap };
enum class Platform { kLinux, kWindows };

#ifdef _WIN32
inline constexpr Platform kOwnPlatform = Platform::kWindows;
#else
inline constexpr Platform kOwnPlatform = Platform::kLinux;
#endif

struct PluginOptions {
  PluginFormat format = PluginFormat::kVst3;
  Platform platform = kOwnPlatform;
  std::string id{};  // if empty, that of the export that is replaced, or else from the contents
};

struct ExportedPlugin {
  std::string path;
  std::string id;
};

// Whether it has only ASCII letters, digits, dots, hyphens and underscores.
bool is_plugin_id(std::string_view text);

ExportedPlugin export_plugin(const ExportOptions& options, const PluginOptions& plugin,
                             const Feedback& feedback);

}  // namespace thrum
