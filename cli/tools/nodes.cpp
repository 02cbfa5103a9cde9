// thrum nodes: the node reference.
#include <fmt/core.h>

#include "cli/framework/command.h"
#include "cli/tools/node_reference.h"
#include "nodes/registry.h"

namespace thrum::cli {
namespace {

struct Flags {
  std::string type;
  bool json = false;
  bool markdown = false;
};

std::string reference(const Flags& flags) {
  if (flags.json && flags.markdown) throw UsageError("choose --json or --markdown, not both");
  const std::vector<NodeType>& types = builtin_nodes().types();
  if (flags.type.empty()) {
    return (flags.json ? nodes_json : flags.markdown ? nodes_markdown : list_nodes)(types);
  }
  if (flags.type == "patch") {
    throw Error("a 'patch' node plays another patch, and takes 'file', 'voices' and its inputs");
  }
  const NodeType* type = builtin_nodes().find(flags.type);
  if (type == nullptr) {
    throw Error(
        fmt::format("unknown node type '{}'{}", flags.type, suggest(flags.type, names_of(types))));
  }
  return (flags.json ? node_json : flags.markdown ? node_markdown : describe_node)(*type);
}

}  // namespace

void nodes_command(Command& command) {
  auto& flags = command.storage<Flags>();
  command.describe("Lists the node types, or describes one.");
  command.text("TYPE", "", flags.type, "The type to describe.");
  command.flag("--json", flags.json, "Prints the descriptors as JSON.");
  command.flag("--markdown", flags.markdown, "Prints the reference page.");
  command.action([&flags] {
    fmt::print("{}", reference(flags));
    return 0;
  });
}

}  // namespace thrum::cli
