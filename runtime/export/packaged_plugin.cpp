// VST3 and CLAP exports: a copy of the format's one binary, with the patch's package at its end.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>

#include "base/text.h"
#include "runtime/export/export.h"
#include "runtime/export/plugin_common.h"
#include "runtime/export/tail.h"
#include "runtime/hosts/plugin/package.h"
#include "runtime/hosts/plugin/parameters.h"
#include "runtime/installation.h"
#include "runtime/offline/audio_feed.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// A speaker arrangement has a bit for each.
constexpr std::size_t kMaxVst3Channels = 64;

std::string name_of(PluginFormat format) { return format == PluginFormat::kVst3 ? "vst3" : "clap"; }
std::string name_of(Platform platform) {
  return platform == Platform::kLinux ? "linux" : "windows";
}

std::string binary_name(PluginFormat format, Platform platform) {
  return fmt::format("lib/thrum/thrum-{}.{}", name_of(format),
                     platform == Platform::kLinux ? "so" : "dll");
}

std::string read_binary(PluginFormat format, Platform platform) {
  const std::string name = binary_name(format, platform);
  if (const auto path = find_installed(name)) return read_file(path->string());
  if (platform == kOwnPlatform) {
    throw Error(fmt::format("{} is not installed; build Thrum with -DTHRUM_{}=ON", name,
                            format == PluginFormat::kVst3 ? "VST3" : "CLAP"));
  }
  throw Error(fmt::format("{} is not installed; copy in the files of lib/thrum from Thrum for {}",
                          name, platform == Platform::kLinux ? "Linux" : "Windows"));
}

// Where a format's files go.
struct Layout {
  PluginFormat format;
  fs::path path;  // a VST3's folder, or a CLAP's file

  bool is_bundle() const { return format == PluginFormat::kVst3; }
  fs::path folder() const { return is_bundle() ? path : path.parent_path(); }

  std::string binary(Platform platform, std::string_view code) const {
    if (!is_bundle()) return path.filename().string();
    if (platform == Platform::kWindows) return "Contents/x86_64-win/" + path.filename().string();
    constexpr std::size_t kElfMachineAt = 18;
    const bool is_arm = code.size() > kElfMachineAt && code[kElfMachineAt] == '\xB7';
    return fmt::format("Contents/{}-linux/{}.so", is_arm ? "aarch64" : "x86_64",
                       path.stem().string());
  }

  std::string licences(Platform platform) const {
    return is_bundle() ? fmt::format("Contents/Resources/licences-{}.txt", name_of(platform))
                       : path.stem().string() + ".licences.txt";
  }
};

std::optional<plugin::Package> package_if_any(const fs::path& binary) {
  try {
    return plugin::read_package(binary.string());
  } catch (const Error&) {
    return std::nullopt;  // write_export() refuses a file that is not an export's
  }
}

plugin::Package package_of(const Gathered& gathered) {
  const Program& program = *gathered.program;
  return {.id = "org.thrum." + unique_name(gathered, '-'),
          .name = printable(plugin_name(gathered)),
          .about = program.about,
          .is_effect = count_audio_inputs(program) > 0,
          .patch = gathered.patch,
          .files = gathered.files};
}

// Sessions find a plug-in by its id, so an export over an earlier one of the patch keeps that.
void take_over(plugin::Package& package, const plugin::Package& earlier, const Layout& layout,
               bool force) {
  if (!force && (earlier.patch != package.patch || earlier.name != package.name)) {
    throw Error(fmt::format(
        "'{}' is the plug-in '{}', from {}; give -o another NAME.{}, or add --force to replace it",
        layout.path.string(), earlier.name, earlier.patch, name_of(layout.format)));
  }
  if (earlier.patch == package.patch) package.id = earlier.id;
}

void check_parameters(const Program& program, PluginFormat format, const Feedback& feedback) {
  for (const plugin::Parameter& parameter : plugin::parameters_of(program)) {
    if (parameter.input < 0) continue;
    warn_about_range(program.inputs[parameter.input], parameter.range, feedback);
  }
  const auto channels = std::max<std::size_t>(count_audio_inputs(program), program.outputs.size());
  if (format == PluginFormat::kVst3 && channels > kMaxVst3Channels) {
    throw Error(fmt::format("a VST3 bus holds at most {} channels, and this patch needs {}",
                            kMaxVst3Channels, channels));
  }
}

}  // namespace

bool is_plugin_id(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) {
    return (c & 0x80) == 0 && (std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_');
  });
}

ExportedPlugin export_plugin(const ExportOptions& options, const PluginOptions& plugin,
                             const Feedback& feedback) {
  std::map<Platform, std::string> binaries;
  binaries[plugin.platform] = read_binary(plugin.format, plugin.platform);
  Gathered gathered = gather(find_patch(options.patch), feedback);
  check_parameters(*gathered.program, plugin.format, feedback);
  const Layout layout{plugin.format,
                      plugin_path(options.folder, gathered, '.' + name_of(plugin.format))};
  auto earlier =
      package_if_any(layout.folder() / layout.binary(plugin.platform, binaries[plugin.platform]));

  // A VST3 folder has room for both platforms, which should play the same patch.
  const Platform other =
      plugin.platform == Platform::kLinux ? Platform::kWindows : Platform::kLinux;
  const fs::path other_binary = layout.folder() / layout.binary(other, "");
  if (auto beside = layout.is_bundle() ? package_if_any(other_binary) : std::nullopt) {
    if (find_installed(binary_name(plugin.format, other))) {
      binaries[other] = read_binary(plugin.format, other);
    } else if (beside->files != gathered.files) {
      feedback.warn(fmt::format("'{}' keeps the earlier patch, since {} is not installed",
                                other_binary.string(), binary_name(plugin.format, other)));
    }
    if (!earlier) earlier = std::move(beside);
  }

  plugin::Package package = package_of(gathered);
  if (earlier && earlier->id != plugin.id) take_over(package, *earlier, layout, options.force);
  if (!plugin.id.empty()) package.id = plugin.id;
  if (const auto seconds = measure_tail_seconds(gathered.program, feedback)) {
    package.tail_ms = std::llround(std::ceil(1000 * *seconds));
  }

  Files files;
  for (const auto& [platform, code] : binaries) {
    files[layout.binary(platform, code)] = code + plugin::pack(package);
    files[layout.licences(platform)] = licence_notices(name_of(platform));
  }
  // The record of what was written goes by this name, and CLAPs share their folder.
  gathered.patch = layout.path.filename().string();
  write_export(files, layout.folder().string(), gathered, options.force, feedback);
  return {layout.path.string(), package.id};
}

}  // namespace thrum
