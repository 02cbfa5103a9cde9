// The one place where the programs catch what their commands throw.
#include "runtime/cli/exit_status.h"

#include <algorithm>
#include <cstdio>

#include "runtime/cli/command.h"
#include "runtime/cli/console.h"
#include "runtime/cli/interrupt.h"

namespace thrum::cli {

int exit_status_of(int (*run)(std::span<const std::string>), int argc, char** argv) {
  try {
    const int status = run(std::vector<std::string>(argv + std::min(argc, 1), argv + argc));
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
    return status;
  } catch (const Interrupted&) {
    say("interrupted");
    die_of_interrupt();
  } catch (const UsageError& error) {
    say(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    say("out of memory");
  } catch (const std::exception& error) {
    // LibTorch follows its messages with a stack trace.
    const std::string_view message = error.what();
    say(message.substr(0, message.find("\nException raised from")));
  }
  return 1;
}

}  // namespace thrum::cli
