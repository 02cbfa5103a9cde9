// The one place where the programs catch what their commands throw.
#include "cli/framework/exit_status.h"

#include <cstdio>

#include "base/os/process.h"
#include "base/os/terminal.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "cli/framework/interrupt.h"

namespace thrum::cli {

int exit_status_of(int (*run)(std::span<const std::string>), int argc, char** argv) {
  try {
    os::prepare_terminal();
    const std::vector<std::string> words = os::command_line({argv, argv + argc});
    const int status = run(std::span(words).subspan(words.empty() ? 0 : 1));
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
    return status;
  } catch (const Interrupted&) {
    report_error("interrupted");
    die_of_interrupt();
  } catch (const UsageError& error) {
    report_error(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    report_error("out of memory");
  } catch (const std::exception& error) {
    // LibTorch follows its messages with a stack trace.
    const std::string_view message = error.what();
    report_error(message.substr(0, message.find("\nException raised from")));
  }
  return 1;
}

}  // namespace thrum::cli
