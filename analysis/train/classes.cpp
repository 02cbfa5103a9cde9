#include "analysis/train/classes.h"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "base/audio/audio_files.h"
#include "base/error.h"
#include "base/text.h"
#include "nodes/neural/metadata.h"

namespace thrum::train {
namespace {

namespace fs = std::filesystem;

std::string class_of(const fs::path& file, const fs::path& input) {
  const fs::path below = file.lexically_relative(input);
  const std::string name = below.has_parent_path()
                               ? *below.begin()
                               : fs::absolute(file).lexically_normal().parent_path().filename();
  return name.empty() ? "sound" : printable(name);
}

}  // namespace

std::vector<ClassFiles> find_classes(std::span<const std::string> inputs) {
  std::map<std::string, std::vector<std::string>> by_name;
  for (const std::string& input : inputs) {
    if (std::error_code failure; !fs::exists(fs::status(input, failure))) {
      throw Error(fmt::format("cannot read '{}': {}", input, failure.message()));
    }
    for (const std::string& file : gather_audio_files({&input, 1})) {
      by_name[class_of(file, input)].push_back(file);
    }
  }
  if (by_name.size() > kMaxModelClasses) {
    throw Error(fmt::format("there are {} folders, and a model holds at most {} classes",
                            by_name.size(), kMaxModelClasses));
  }
  std::vector<ClassFiles> classes;
  classes.reserve(by_name.size());
  for (auto& [name, paths] : by_name) classes.push_back({name, std::move(paths)});
  return classes;
}

}  // namespace thrum::train
