// Reads --controls: the names of features, and CSV files of curves.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/train/noiseband/dataset.h"

namespace thrum::train {

// The first column is the time in seconds, and each other column a control. A header names them;
// with none, they take the file's name. An empty cell is no point. Throws Error, naming `path`.
std::vector<ControlSource> parse_curves(std::string_view bytes, const std::string& path);

// Adds the files that it reads to `files`. Throws Error.
std::vector<ControlSource> read_controls(const std::string& list, std::vector<std::string>& files);

}  // namespace thrum::train
