// From the texts that are being edited to the program that the editor plays.
#pragma once

#include <string>
#include <vector>

#include "editor/document/diagnosis.h"

namespace thrum::editor {

// The editor listens in stereo. A probe is a third channel, which only the plots get.
inline constexpr int kProbeChannel = 2;

struct Request {
  struct Level {
    std::string path;
    std::string text;
    std::string node{};  // through which the level before plays this one
  };

  // The patch, then each sub-patch that is open inside it. Their texts stand for their files.
  std::vector<Level> levels;
  std::string probe{};  // a formula in the last level
  bool solo = false;    // the probe is heard in place of the outputs
};

struct Build {
  std::vector<Fault> faults;               // of the last level
  std::shared_ptr<const Program> program;  // null if the faults leave nothing to play
  bool probed = false;
  std::shared_ptr<const Program> unprobed{};  // what is heard of `program`, in mono or stereo
};

Build build(const Request& request, const Registry& registry, const CompileOptions& options);

// A patch that plays a recording on each hit.
Request recording_request(const std::string& path);

}  // namespace thrum::editor
