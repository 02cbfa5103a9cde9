// Gathers a patch with all that it names, and writes exported files to their folder.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/feedback.h"
#include "graph/compiler/compile.h"

namespace thrum {

// Contents, by path inside a folder.
using Files = std::map<std::string, std::string>;

struct Gathered {
  std::shared_ptr<const Program> program;  // of the original
  std::string patch;                       // its name among `files`
  Files files{};
  std::vector<std::string> sources{};
};

// What lies under the patch's folder keeps its place, and the rest goes to files/. Patches are
// changed only where they name a file that moves. Throws Error.
Gathered gather(const std::string& path, const Feedback& feedback);

// Replaces only what an earlier export of `owner` wrote and nobody has changed since; with `force`,
// anything but its sources. Throws Error, having written nothing if that can be foreseen.
void write_export(const Files& files, const std::string& folder, const Gathered& owner, bool force,
                  const Feedback& feedback);

}  // namespace thrum
