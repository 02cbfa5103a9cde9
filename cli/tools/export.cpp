// thrum export bundle, lv2, vst3 and clap.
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
  PluginOptions plugin;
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

int run_plugin(const ExportFlags& flags) {
  const ExportedPlugin plugin = export_plugin(flags, flags.plugin, console_feedback());
  say("wrote " + plugin.path);
  fmt::print("{}\n", plugin.id);
  return 0;
}

void declare_plugin(Command& command, PluginFormat format, const std::string& folder_help) {
  ExportFlags& flags = declare_flags(command, folder_help);
  flags.plugin.format = format;
  const auto store_id = [&flags](const std::string& text) {
    if (!is_plugin_id(text)) {
      throw Error("expected ASCII letters, digits, '.', '-' and '_', such as com.studio.glass");
    }
    flags.plugin.id = text;
  };
  command.option("--id", "ID", store_id,
                 "What hosts know it by (default: that of the export that it replaces, else one "
                 "made from its contents).");
  command.choice("--platform", flags.plugin.platform,
                 {{"linux", Platform::kLinux}, {"windows", Platform::kWindows}},
                 "Where it will run (default: here).");
  command.action([&flags] { return run_plugin(flags); });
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

void export_vst3_command(Command& command) {
  command.describe("Makes a VST3 plug-in of a patch.", "The plug-in's id goes to standard output.");
  declare_plugin(
      command, PluginFormat::kVst3,
      "The plug-in's own folder if it ends in .vst3; else, like ~/.vst3, where STEM.vst3 goes.");
}

void export_clap_command(Command& command) {
  command.describe("Makes a CLAP plug-in of a patch.", "The plug-in's id goes to standard output.");
  declare_plugin(
      command, PluginFormat::kClap,
      "The plug-in's own file if it ends in .clap; else, like ~/.clap, where STEM.clap goes.");
}

}  // namespace thrum::cli
