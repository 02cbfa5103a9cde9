// thrum edit: becomes thrum-editor, which lies beside this program so that only it needs Qt.
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <optional>

#include "cli/framework/command.h"

namespace thrum::cli {
namespace {

struct Flags {
  std::optional<std::string> patch;
  std::optional<std::string> screenshot;
  std::optional<std::string> select;
  bool no_audio = false;
};

int edit(const Flags& flags) {
  const std::string editor =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("thrum-editor");
  std::vector<std::string> words{editor};
  if (flags.screenshot) words.push_back("--screenshot=" + *flags.screenshot);
  if (flags.select) words.push_back("--select=" + *flags.select);
  if (flags.no_audio) words.emplace_back("--no-audio");
  if (flags.patch) words.insert(words.end(), {"--", *flags.patch});
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  execv(editor.c_str(), arguments.data());
  if (errno != ENOENT) {
    throw Error(fmt::format("cannot run '{}': {}", editor, std::generic_category().message(errno)));
  }
  throw Error(fmt::format(
      "the editor is missing: there is no '{}'; 'scripts/run edit' builds it, as does CMake with "
      "-DTHRUM_EDITOR=ON",
      editor));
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
