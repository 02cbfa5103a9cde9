#include "graph/compiler/node_setup.h"

#include <algorithm>

#include "base/limits.h"

namespace thrum {
namespace {

class NodeSetup final : public Setup {
 public:
  NodeSetup(const Vertex& vertex, const Task& task, std::size_t copies, Compilation& compilation)
      : vertex_(vertex), task_(task), copies_(copies), compilation_(compilation) {}

  double rate() const override { return compilation_.rate(); }
  bool given(int param) const override { return argument(param).source != nullptr; }

  bool moves(int param) const override {
    const auto list = std::span(task_.inputs).subspan(list_start(param), list_size(param));
    return !task_.inputs[param].constant() || !std::ranges::all_of(list, &Operand::constant);
  }

  double number(int param) const override {
    const Operand& operand = task_.inputs[param];
    return operand.constant() ? operand.value : vertex_.type->params[param].default_value;
  }

  Affine affine(int param) const override { return task_.inputs[param].affine; }

  const Table& table(int param) const override { return argument(param).table; }
  const std::vector<std::string>& paths(int param) const override { return names(param); }
  const std::vector<std::string>& names(int param) const override { return argument(param).words; }

  int list_start(int param) const override {
    int start = static_cast<int>(vertex_.arguments.size());
    for (int earlier = 0; earlier < param; ++earlier) start += list_size(earlier);
    return start;
  }

  int list_size(int param) const override {
    const bool is_list = vertex_.type->params[param].kind == Param::Kind::kSignalList;
    return is_list ? static_cast<int>(argument(param).expressions.size()) : 0;
  }

  bool used(int port) const override { return !task_.used.empty() && task_.used[port]; }
  bool is_control_rate(int port) const override { return used(port) && !task_.audio_rate[port]; }

  std::string read_file(const std::string& path) const override { return compilation_.read(path); }

  void claim_memory(std::size_t bytes) const override {
    compilation_.claim_memory(std::min(bytes, kMaxStateBytes + 1) * copies_);
  }

  [[noreturn]] void fail(int param, const std::string& cause) const override {
    throw Error(given(param) ? argument(param).source->where() : vertex_.where, cause);
  }

 private:
  const Argument& argument(int param) const { return vertex_.arguments[param]; }

  std::shared_ptr<const void> shared_object(
      const std::string& key,
      const std::function<std::shared_ptr<const void>()>& make) const override {
    return compilation_.shared(key, make);
  }

  const Vertex& vertex_;
  const Task& task_;
  std::size_t copies_;
  Compilation& compilation_;
};

}  // namespace

std::unique_ptr<Node> create_prototype(const Vertex& vertex, const Task& task, std::size_t copies,
                                       Compilation& compilation) {
  return with_location(vertex.where, [&] {
    return vertex.type->create(NodeSetup(vertex, task, copies, compilation));
  });
}

}  // namespace thrum
