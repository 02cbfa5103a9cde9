// thrum check: compiles patches and says what is wrong with them.
#include <fmt/core.h>

#include <cstdio>

#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "cli/framework/interrupt.h"
#include "graph/engine/instance.h"
#include "nodes/registry.h"
#include "runtime/installation.h"
#include "runtime/locate.h"

namespace thrum::cli {
namespace {

bool check(const std::string& path) {
  try {
    const Instance instance(
        compile_file(find_patch(path), builtin_nodes(), {.locate = locate_or_suggest}));
    for (const std::string& warning : instance.program().warnings) warn(warning);
    fmt::print("{}: ok\n", path);
    std::fflush(stdout);
    return true;
  } catch (const Error& error) {
    // Among many patches, an error inside a shared sub-patch must say whose it is.
    const bool elsewhere = !error.where().file.empty() && error.where().file != path;
    say(elsewhere ? fmt::format("{} (while checking {})", error.what(), path) : error.what());
    return false;
  }
}

}  // namespace

void check_command(Command& command) {
  auto& paths = command.storage<std::vector<std::string>>();
  command.describe("Checks patches, with their sub-patches and files, for mistakes.",
                   "The exit status is 1 if any patch has an error. Warnings do not change it.");
  command.texts("PATCH", "", paths, "The patches to check.").required();
  command.action([&paths] {
    int status = 0;
    for (const std::string& path : paths) {
      throw_if_interrupted();
      if (!check(path)) status = 1;
    }
    return status;
  });
}

}  // namespace thrum::cli
