// From a patch file to a Program: the immutable form that any number of instances play.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/files/files.h"
#include "graph/node/node_type.h"
#include "graph/patch/input.h"

namespace thrum {

struct Plan;

struct CompileOptions {
  double rate = kReferenceRate;
  // Each "INPUT=VALUE", which replaces the input's default (for a trigger, the velocity with which
  // a render fires it), or "NODE.PARAM=VALUE", where NODE may be a path through sub-patches.
  std::vector<std::string> settings{};
  // Called once for each file that the patch is made of, whether or not compiling succeeds.
  FileReader read = read_file;
  // The path of the file that the patch at `patch_path` calls `name`. It may throw Error. Without
  // it, names are only joined to the patch's folder.
  std::function<std::string(const std::string& patch_path, const std::string& name, bool is_patch)>
      locate{};
  // The preset whose values replace the inputs' defaults, before the settings do. The setting
  // "preset=NAME" means the same, unless the patch has an input of that name.
  std::optional<std::string> preset{};
};

struct Program {
  std::string name;
  std::string about;
  double rate = kReferenceRate;
  std::optional<double> duration_seconds;
  int latency_frames = 0;     // the total look-ahead delay of the slowest path
  std::vector<Input> inputs;  // a trigger's default_value is its velocity, normally 1
  std::vector<Preset> presets;
  std::vector<std::string> outputs;
  std::vector<std::string> files;     // the patch, then its sub-patches and assets
  std::vector<std::string> warnings;  // such as a node that reaches no output
  std::size_t node_count = 0;         // nodes that run, counting every voice
  std::size_t step_count = 0;
  std::size_t buffer_count = 0;
  bool works_ahead = false;  // some node has a worker
  std::shared_ptr<const Plan> plan;
};

// Both throw Error. `path` locates messages and the files that the patch names.
std::shared_ptr<const Program> compile_file(const std::string& path, const Registry& registry,
                                            const CompileOptions& options = {});
std::shared_ptr<const Program> compile_text(std::string_view text, const std::string& path,
                                            const Registry& registry,
                                            const CompileOptions& options = {});

}  // namespace thrum
