// Checks the types in a formula, works out what is constant, and leaves a task for the rest.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "graph/compiler/netlist.h"
#include "graph/engine/formula_node.h"
#include "graph/engine/plan.h"
#include "graph/patch/input.h"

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
  // `played_inputs` are the patch's if MIDI reaches them, and none inside a voice.
  ConstantFolder(const std::vector<std::vector<Value>>& values, std::vector<Task>& tasks,
                 std::span<const Input> played_inputs)
      : values_(values), tasks_(tasks), played_inputs_(played_inputs) {}

  // Both throw Error. `path` names the task, if one is needed.
  Value output(const Expression& expression, const std::string& path);
  Value parameter(const Expression& expression, const Param& param, const std::string& path);

  // The input that the operand is, if MIDI notes fire or set it.
  const Input* note_input(const Operand& operand) const;
  // The operand as one formula of such inputs and of other wires, so that a voice can work it out
  // for its own note. Empty if formulas alone do not lead from such an input to the operand.
  std::vector<Piece> note_formula(const Operand& operand) const;

 private:
  struct Folded;

  bool follows_notes(const Operand& operand) const;
  Folded fold(const Expression& expression) const;
  Value choice(const Expression& expression, const Param& param, const std::string& path);
  Value finish(const Folded& folded, Range range, const std::string& path);

  const std::vector<std::vector<Value>>& values_;
  std::vector<Task>& tasks_;
  std::span<const Input> played_inputs_;
  std::map<int, std::vector<Piece>> note_formulas_;  // by task
};

}  // namespace thrum
