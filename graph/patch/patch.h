// A patch file as a document: its shape is checked, but its nodes are not yet looked up.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/yaml/yaml.h"
#include "graph/patch/input.h"

namespace thrum {

inline constexpr int kFormatVersion = 1;

struct Patch {
  struct Entry {
    std::string name;
    Location where;  // of the name
    Yaml value;      // a node's type and parameters, or an output's formula
  };

  std::string path;
  std::string name;
  std::string about;
  std::string credit;
  std::vector<std::string> tags;
  std::string category;  // a CatID of the Universal Category System, or empty
  std::optional<double> duration_seconds;
  std::vector<Input> inputs;
  std::vector<Preset> presets;
  std::vector<Entry> nodes;
  std::vector<Entry> outputs;
  std::map<std::string, std::array<double, 2>> layout;
  std::vector<Error> warnings;
};

// The result of `run()`. An Error that it throws without a location is given `where`.
template <class Run>
auto with_location(const Location& where, Run run) {
  try {
    return run();
  } catch (const Error& error) {
    if (!error.where().file.empty()) throw;
    throw Error(where, error.cause());
  }
}

// Throws Error.
Patch parse_patch(std::string_view bytes, const std::string& path);

}  // namespace thrum
