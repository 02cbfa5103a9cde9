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

}  // namespace thrum
