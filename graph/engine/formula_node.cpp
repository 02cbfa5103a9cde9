#include "graph/engine/formula_node.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "base/limits.h"
#include "graph/node/fault_log.h"
#include "graph/node/signal_math.h"

namespace thrum {
namespace {

struct Code {
  std::string path;
  std::vector<Instruction> instructions{};
  int result = 0;
  int output_count = 1;
  float low = 0;
  float high = 0;
};

// A level of brackets holds at most seven unfinished values.
constexpr int kMaxTemporaries = 8 * kMaxNesting;

class FormulaNode final : public SimpleNode<FormulaNode, Stateless> {
 public:
  FormulaNode(Code code, int inputs)
      : code_(std::make_shared<const Code>(std::move(code))), inputs_(inputs) {}

  // A formula of a patch's inputs seldom has anything new to work out.
  void process(const Ports& io, Block block) noexcept override {
    bool is_steady = inputs_ <= std::ssize(last_inputs_);
    for (int i = 0; is_steady && i < inputs_; ++i) {
      is_steady = io.in(i).constant();
      const auto bits = std::bit_cast<std::uint32_t>(io.in(i)[0]);
      if (std::exchange(last_inputs_[i], bits) != bits) has_result_ = false;
    }
    if (is_steady && has_result_) return io.out().set(last_result_);

    const Code& code = *code_;
    const bool is_finite =
        run_formula(code.instructions, code.result, code.low, code.high, io, block.frames);
    if (!is_finite) block.faults->report(code.path);
    has_result_ = is_steady && is_finite;
    if (has_result_) last_result_ = io.out()[0];
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    std::array<SteadyValue, kMaxTemporaries> out;
    if (code_->output_count > kMaxTemporaries) return std::nullopt;
    const auto at = [&](int slot) { return slot < 0 ? out[~slot] : in[slot]; };
    for (const auto& [op, from, to, nested] : code_->instructions) {
      out[~to] = steady_value_of(op, at(from[0]), at(from[1]), at(from[2]));
    }
    const SteadyValue result = at(code_->result);
    if (!result) return result;
    return std::clamp(std::isfinite(*result) ? *result : 0.0F, code_->low, code_->high);
  }

 private:
  static SteadyValue steady_value_of(Op op, SteadyValue a, SteadyValue b, SteadyValue c) {
    const bool zero_product = a == 0.0F || b == 0.0F;
    if (op == Op::kMultiplyAdd && zero_product) return c;
    if (op == Op::kMultiply && zero_product) return 0.0F;
    if ((op == Op::kDivide || op == Op::kPower) && a == 0.0F && !b) return 0.0F;
    if (op == Op::kIf && a) return *a != 0 ? b : c;
    if (op == Op::kIf && b == c) return b;
    if (!a || !b || !c) return std::nullopt;
    return static_cast<float>(evaluate(op, {*a, *b, *c}));
  }

  std::shared_ptr<const Code> code_;
  int inputs_;
  bool has_result_ = false;  // for last_inputs_
  float last_result_ = 0;
  std::array<std::uint32_t, 9> last_inputs_{};
};

// Turns postfix into instructions. A product is held back until its use is known, so that a sum
// of products, which every mixer is, takes one fused instruction for each.
class Assembler {
 public:
  explicit Assembler(Code& code) : code_(code) {}

  void push(int slot) { stack_.push_back({slot, std::nullopt}); }

  void operate(Op op) {
    const int count = arity(op);
    std::vector<Value> values(stack_.end() - count, stack_.end());
    stack_.resize(stack_.size() - count);
    if (op == Op::kAdd && values[1].factor) std::swap(values[0], values[1]);
    if (op == Op::kAdd && values[0].factor) {
      push(emit(Op::kMultiplyAdd, {values[0].slot, *values[0].factor, materialize(values[1])}));
      return;
    }
    std::array<int, 3> slots{};
    for (int i = 0; i < 3; ++i) slots[i] = i < count ? materialize(values[i]) : slots[0];
    stack_.push_back(op == Op::kMultiply ? Value{slots[0], slots[1]}
                                         : Value{emit(op, slots), std::nullopt});
  }

  int finish() {
    const int result = materialize(stack_.back());
    mark_nested();
    if (result >= 0) return result;
    // Renamed to be the first output, the result seldom needs a copy.
    const auto rename = [&](int& slot) { slot = slot == result ? ~0 : slot == ~0 ? result : slot; };
    for (Instruction& instruction : code_.instructions) {
      std::ranges::for_each(instruction.from, rename);
      rename(instruction.to);
    }
    return ~0;
  }

 private:
  struct Value {
    int slot = 0;
    std::optional<int> factor;  // another slot, by which it is yet to be multiplied
  };

  int materialize(const Value& value) {
    return value.factor ? emit(Op::kMultiply, {value.slot, *value.factor, value.slot}) : value.slot;
  }

  void mark_nested() {
    std::vector<Instruction>& code = code_.instructions;
    for (std::size_t i = 0; i + 1 < code.size(); ++i) {
      Instruction& next = code[i + 1];
      if (code[i].op != Op::kMultiplyAdd || next.op != Op::kMultiplyAdd) continue;
      if (next.from[1] == code[i].to) std::swap(next.from[0], next.from[1]);
      code[i].nested = next.from[0] == code[i].to;
    }
  }

  int emit(Op op, std::array<int, 3> from) {
    if (free_.empty()) free_.push_back(~code_.output_count++);
    const int to = free_.back();
    free_.pop_back();
    for (int i = 0; i < arity(op); ++i) {
      if (from[i] < 0) free_.push_back(from[i]);
    }
    code_.instructions.push_back({op, from, to});
    return to;
  }

  Code& code_;
  std::vector<Value> stack_;
  std::vector<int> free_{~0};
};

}  // namespace

Task formula_task(std::string path, std::span<const Piece> pieces, Range range) {
  Task task{path};
  Code code{.path = std::move(path),
            .low = static_cast<float>(range.min),
            .high = static_cast<float>(range.max)};
  Assembler assembler(code);
  for (const Piece& piece : pieces) {
    if (piece.op == Op::kName) {
      assembler.push(static_cast<int>(task.inputs.size()));
      task.inputs.push_back(piece.operand);
    } else {
      assembler.operate(piece.op);
    }
  }
  code.result = assembler.finish();
  task.output_count = code.output_count;
  task.prototype =
      std::make_unique<FormulaNode>(std::move(code), static_cast<int>(task.inputs.size()));
  return task;
}

}  // namespace thrum
