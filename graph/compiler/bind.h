// Reads what a patch gives for a parameter, as the parameter's descriptor directs.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "graph/compiler/compilation.h"
#include "graph/compiler/netlist.h"

namespace thrum {

// The names that one patch's formulas may use.
class Scope {
 public:
  struct Symbol {
    int vertex = 0;
    const std::vector<Port>* ports = nullptr;  // none for an input
    bool vertex_per_port = false;              // as for an expanded sub-patch
    const Input* input = nullptr;
  };

  Scope(std::string patch_path, Compilation& compilation)
      : patch_path_(std::move(patch_path)), compilation_(compilation) {}

  void add(const std::string& name, Symbol symbol) { symbols_.emplace(name, symbol); }

  // These throw Error.
  Expression expression(const Yaml& value, const std::string& what) const;
  // `value` is null when the patch gives none; `node` then locates a missing required one.
  Argument bind(const Param& param, const Yaml* value, const Vertex& node) const;
  std::string path(const Yaml& value, bool is_patch = false) const;

 private:
  Wire resolve(const Term& term, const Yaml& source) const;
  Expression quantity(const Param& param, const Yaml& value) const;
  void check_gain(const Expression& expression) const;
  Table table(const Param& param, const Yaml& value) const;
  Expression choice(const Param& param, const Yaml& value) const;

  std::string patch_path_;
  Compilation& compilation_;
  std::unordered_map<std::string, Symbol> symbols_;
};

// `type` with the options that a node's `settings` list for its choices, if they list any. Throws
// Error.
std::optional<NodeType> with_listed_options(const NodeType& type, const Yaml& settings);

// A number, or a formula of numbers alone, checked against the parameter. Throws Error.
double fixed_number(const Param& param, const Yaml& value, std::vector<Error>* warnings = nullptr);

}  // namespace thrum
