// thrum export bundle and thrum export lv2.
#include <fmt/core.h>

#include <filesystem>

#include "base/text.h"
#include "cli/framework/command.h"
#include "cli/framework/console.h"
#include "runtime/export/export.h"

namespace thrum::cli {
namespace {

namespace fs = std::filesystem;

struct ExportFlags : ExportOptions {
  std::string uri;
};

ExportFlags& declare_flags(Command& command, const std::string& folder_help) {
  auto& flags = command.storage<ExportFlags>();
  command.text("PATCH", "", flags.patch, "The patch to export.").required();
  const auto store_folder = [&flags](const std::string& text) {
    if (text.empty()) throw Error("the folder's name is empty");
    flags.folder = text;
  };
  command.option("-o,--output", "DIR", store_folder, folder_help).required();
  command.flag("--force", flags.force,
               "Replaces files even if no export of this patch wrote them, or they have changed.");
  return flags;
}

int run_bundle(const ExportFlags& flags) {
  const Gathered gathered = export_bundle(flags, console_feedback());
  const std::size_t others = gathered.files.size() - 1;
  say(fmt::format("wrote {}{}", (fs::path(flags.folder) / gathered.patch).string(),
                  others == 0 ? "" : " and " + plural(others, "more file")));
  return 0;
}

int run_lv2(const ExportFlags& flags) {
  const Lv2Bundle bundle = export_lv2(flags, flags.uri, console_feedback());
  say("wrote " + bundle.folder);
  fmt::print("{}\n", bundle.uri);
  return 0;
}

}  // namespace

void export_bundle_command(Command& command) {
  command.describe("Copies a patch with its sub-patches and files to a folder that can be moved.");
  const ExportFlags& flags = declare_flags(command, "The folder, which is made if need be.");
  command.action([&flags] { return run_bundle(flags); });
}

void export_lv2_command(Command& command) {
  command.describe("Makes an LV2 plug-in of a patch.",
                   "The plug-in's URI goes to standard output.");
  ExportFlags& flags = declare_flags(
      command,
      "The plug-in's own folder if it ends in .lv2; else, like ~/.lv2, where STEM.lv2 goes.");
  const auto store_uri = [&flags](const std::string& text) {
    if (!is_uri(text)) throw Error("expected a URI in ASCII, such as urn:studio:glass");
    flags.uri = text;
  };
  command.option("--uri", "URI", store_uri,
                 "What hosts know it by (default: that of the export that it replaces, else one "
                 "made from its contents).");
  command.action([&flags] { return run_lv2(flags); });
}

}  // namespace thrum::cli
