// thrum edit: becomes thrum-editor, which lies beside this program so that only it needs Qt.
#include <fmt/core.h>

#include <optional>

#include "base/os/process.h"
#include "cli/framework/command.h"
#include "runtime/installation.h"

namespace thrum::cli {
namespace {

struct Flags {
  std::optional<std::string> patch;
  std::optional<std::string> screenshot;
  std::optional<std::string> select;
  bool no_audio = false;
};

int edit(const Flags& flags) {
  const std::string editor = sibling_program("thrum-editor");
  std::vector<std::string> words{editor};
  if (flags.screenshot) words.push_back("--screenshot=" + *flags.screenshot);
  if (flags.select) words.push_back("--select=" + *flags.select);
  if (flags.no_audio) words.emplace_back("--no-audio");
  if (flags.patch) words.insert(words.end(), {"--", *flags.patch});
  try {
    os::replace_process(words);
  } catch (const os::ProgramNotFound&) {
    throw Error(fmt::format(
        "the editor is missing: there is no '{}'; 'scripts/run edit' builds it, as does CMake with "
        "-DTHRUM_EDITOR=ON",
        editor));
  } catch (const Error& error) {
    throw Error(fmt::format("cannot run '{}': {}", editor, error.what()));
  }
}

}  // namespace

void edit_command(Command& command) {
  auto& flags = command.storage<Flags>();
  command.describe("Opens the editor, which plays a patch while you change it.");
  command.text("PATCH", "", flags.patch, "The patch to open, or to create.");
  command.text("--screenshot", "PNG", flags.screenshot,
               "Writes the window as a picture, and exits.");
  command.text("--select", "NAME", flags.select, "Starts with this node or input selected.");
  command.flag("--no-audio", flags.no_audio, "Opens no audio device or MIDI port.");
  command.action([&flags] { return edit(flags); });
}

}  // namespace thrum::cli
