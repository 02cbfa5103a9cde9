// Labels recordings by their folders.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace thrum::train {

struct ClassFiles {
  std::string name;
  std::vector<std::string> paths;
};

// Each sub-folder of a folder in `inputs` is a class, with all that lies below it. Any other file
// belongs to the class that has its folder's name. Sorted by name. Throws Error.
std::vector<ClassFiles> find_classes(std::span<const std::string> inputs);

}  // namespace thrum::train
