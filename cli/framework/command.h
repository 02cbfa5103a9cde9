// How a subcommand declares itself. A command is one file and one line in commands.inc:
//
//   void check_command(Command& command) {
//     auto& flags = command.storage<Flags>();
//     command.describe("Compiles a patch and reports its faults.");
//     command.text("PATCH", "", flags.patch, "The patch.").required();
//     command.action([&flags] { return check(flags); });
//   }
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "base/options.h"

namespace thrum::cli {

class Command : public OptionSet {
 public:
  // `summary` is one line; `details` end the command's --help.
  void describe(std::string summary, std::string details = "") {
    summary_ = std::move(summary);
    details_ = std::move(details);
  }
  // `run` returns the exit status. A UsageError ends the program with status 2, and any other
  // exception with status 1.
  void action(std::function<int()> run) { run_ = std::move(run); }

  const std::string& summary() const { return summary_; }
  const std::string& details() const { return details_; }
  int run() const { return run_(); }

 private:
  std::string summary_;
  std::string details_;
  std::function<int()> run_;
};

}  // namespace thrum::cli
