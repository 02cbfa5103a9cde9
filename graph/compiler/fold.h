// Checks the types in a formula, works out what is constant, and leaves a task for the rest.
#pragma once

#include <string>
#include <vector>

#include "graph/compiler/netlist.h"
#include "graph/engine/plan.h"

namespace thrum {

// What the compiler knows about a wire.
struct Value {
  Operand operand{};
  bool is_trigger = false;
  bool per_trigger = false;  // it depends on a value drawn at a trigger
  Range bounds{};
  const std::vector<std::string>* options = nullptr;  // of a choice
};

class ConstantFolder {
 public:
  // `values` holds the ports of each vertex that has been compiled; new tasks go into `tasks`.
  ConstantFolder(const std::vector<std::vector<Value>>& values, std::vector<Task>& tasks)
      : values_(values), tasks_(tasks) {}

  // Both throw Error. `path` names the task, if one is needed.
  Value output(const Expression& expression, const std::string& path);
  Value parameter(const Expression& expression, const Param& param, const std::string& path);

 private:
  struct Folded;

  Folded fold(const Expression& expression) const;
  Value choice(const Expression& expression, const Param& param, const std::string& path);
  Value finish(const Folded& folded, Range range, const std::string& path);

  const std::vector<std::vector<Value>>& values_;
  std::vector<Task>& tasks_;
};

}  // namespace thrum
