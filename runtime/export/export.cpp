#include "runtime/export/export.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <sstream>

#include "runtime/export/lv2_ports.h"
#include "runtime/export/plugin_common.h"
#include "runtime/hosts/plugin/parameters.h"
#include "runtime/installation.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPortsFile = "thrum.ports";
constexpr const char* kDescription = "plugin.ttl";

// What an earlier export left in the bundle.
struct Earlier {
  std::string uri{};
  std::string patch{};
  std::vector<Lv2Port> ports{};
  Lv2Version version{};
};

std::string contents_if_any(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) ? read_file(path.string()) : "";
}

int version_after(std::string_view key, std::string_view turtle, int otherwise) {
  const std::size_t at = turtle.find(key);
  const auto number =
      at != std::string::npos ? scan_quantity(turtle.substr(at + key.size())) : std::nullopt;
  return number ? static_cast<int>(std::clamp(number->value, 0.0, 1e9)) : otherwise;
}

Earlier read_earlier(const fs::path& bundle) {
  Earlier earlier;
  std::istringstream lines(contents_if_any(bundle / kPortsFile));
  std::getline(lines, earlier.uri);
  for (Lv2Port port; std::getline(lines, port.kind, ' ') && port.kind != "patch";) {
    std::getline(lines, port.name);
    port.retired = port.kind.starts_with('-');
    if (port.retired) port.kind.erase(0, 1);
    earlier.ports.push_back(port);
  }
  if (!std::getline(lines, earlier.patch, '\0') || !is_uri(earlier.uri)) return {};
  const std::string turtle = contents_if_any(bundle / kDescription);
  earlier.version = {version_after("\n  lv2:minorVersion ", turtle, Lv2Version().minor),
                     version_after("\n  lv2:microVersion ", turtle, 0)};
  return earlier;
}

// A retired control is hidden, but a retired channel would stay in every host's routing.
bool loses_a_channel(const Earlier& earlier, const Program& program) {
  const std::vector<Lv2Port> ports = lv2_ports(program, earlier.ports);
  for (std::size_t i = 0; i < earlier.ports.size(); ++i) {
    const bool is_audio = ports[i].kind == "in" || ports[i].kind == "out";
    if (is_audio && ports[i].retired && !earlier.ports[i].retired) return true;
  }
  return false;
}

}  // namespace

bool is_uri(std::string_view text) {
  const auto allowed = [](char c) {
    return c > ' ' && c < 0x7F && std::string_view("<>\"{}|^`\\").find(c) == std::string::npos;
  };
  const std::size_t colon = text.find(':');
  return colon != std::string::npos && colon + 1 < text.size() && std::isalpha(text[0] & 0x7F) &&
         text.find_first_of("/?#") > colon && std::ranges::all_of(text, allowed);
}

Gathered export_bundle(const ExportOptions& options, const Feedback& feedback) {
  Gathered gathered = gather(find_patch(options.patch), feedback);
  write_export(gathered.files, options.folder, gathered, options.force, feedback);
  return gathered;
}

Lv2Bundle export_lv2(const ExportOptions& options, std::string uri, const Feedback& feedback) {
  const auto binary = find_installed("lib/thrum/thrum-lv2.so");
  if (!binary) {
    throw Error("lib/thrum/thrum-lv2.so is not installed; build Thrum with -DTHRUM_LV2=ON");
  }
  Gathered gathered = gather(find_patch(options.patch), feedback);
  const Program& program = *gathered.program;
  for (const Input& input : program.inputs) {
    warn_about_range(input, plugin::host_range(input), feedback);
  }
  const fs::path bundle = plugin_path(options.folder, gathered, ".lv2");

  // Sessions find a plug-in by its URI, so an export over an earlier one of the patch keeps that.
  Earlier earlier = read_earlier(bundle);
  if (uri.empty()) {
    const bool same_patch = earlier.patch == "patch/" + gathered.patch;
    uri = same_patch && !loses_a_channel(earlier, program)
              ? earlier.uri
              : "urn:thrum:" + unique_name(gathered, ':');
    if (same_patch && uri != earlier.uri) {
      feedback.warn(fmt::format(
          "an audio port has gone, so this is a new plug-in, which saved sessions will not find; "
          "--uri {} keeps the old one, with that port unused",
          earlier.uri));
    }
  }
  if (uri != earlier.uri) earlier = {};

  const std::vector<Lv2Port> ports = lv2_ports(program, earlier.ports);
  const std::string name = plugin_name(gathered);
  Lv2Version version = earlier.version;
  Files files{{"manifest.ttl", manifest_turtle(uri, "thrum.so", kDescription, program)},
              {kDescription, plugin_turtle(uri, name, program, ports, version)},
              {"thrum.so", read_file(binary->string())},
              {"licences.txt", licence_notices("linux")},
              {kPortsFile, uri + '\n'}};
  for (const Lv2Port& port : ports) {
    files[kPortsFile] += (port.retired ? "-" : "") + port.kind + ' ' + port.name + '\n';
  }
  files[kPortsFile] += "patch patch/" + gathered.patch;
  for (auto& [path, bytes] : gathered.files) files["patch/" + path] = std::move(bytes);

  // Odd numbers would mark a version as unfinished.
  const auto changes = [&](const auto& file) {
    return contents_if_any(bundle / file.first) != file.second;
  };
  if (!earlier.uri.empty() && std::ranges::any_of(files, changes)) {
    version = ports.size() > earlier.ports.size() ? Lv2Version{version.minor + 2, 0}
                                                  : Lv2Version{version.minor, version.micro + 2};
    files[kDescription] = plugin_turtle(uri, name, program, ports, version);
  }
  write_export(files, bundle.string(), gathered, options.force, feedback);
  return {bundle.string(), uri};
}

}  // namespace thrum
