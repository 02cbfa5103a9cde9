#include "runtime/export/export.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>

#include "base/random.h"
#include "base/text.h"
#include "runtime/export/lv2_ports.h"
#include "runtime/installation.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPortsFile = "thrum.ports";

// Sessions find a plug-in by its URI, so an export over an earlier one of the patch keeps that. A
// new one is named for its contents, so that no two patches share one.
std::string choose_uri(const fs::path& bundle, const Gathered& gathered) {
  if (std::error_code ignored; fs::exists(bundle / kPortsFile, ignored)) {
    const std::string old = read_file((bundle / kPortsFile).string());
    std::string uri = old.substr(0, old.find('\n'));
    if (is_uri(uri) && old.ends_with("\npatch patch/" + gathered.patch)) return uri;
  }
  std::uint64_t hash = 0;
  for (const auto& [name, bytes] : gathered.files)
    hash = derive_seed(derive_seed(hash, name), bytes);
  std::string stem = fs::path(gathered.patch).stem().string();
  std::ranges::replace_if(
      stem, [](char c) { return (c & 0x80) != 0 || !std::isalnum(c); }, '_');
  return fmt::format("urn:thrum:{}:{:016x}", stem, hash);
}

void warn_about_ranges(const Program& program, const Feedback& feedback) {
  for (const Input& input : program.inputs) {
    if (input.type != Input::Type::kNumber || std::isfinite(input.range.max - input.range.min)) {
      continue;
    }
    feedback.warn(fmt::format("input '{}' lacks a min or a max, so its port runs from {}",
                              input.name, describe(lv2_range(input))));
  }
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
  warn_about_ranges(program, feedback);
  const std::string stem = fs::path(gathered.patch).stem().string();
  fs::path bundle = fs::path(options.folder).lexically_normal();
  if (!bundle.has_filename()) bundle = bundle.parent_path();
  // For ~/.lv2 the extension is empty.
  if (bundle.extension() != ".lv2") bundle /= stem + ".lv2";

  if (uri.empty()) uri = choose_uri(bundle, gathered);
  const std::vector<Lv2Port> ports = lv2_ports(program);
  Files files{{"manifest.ttl", manifest_turtle(uri, "thrum.so", "plugin.ttl")},
              {"plugin.ttl",
               plugin_turtle(uri, program.name.empty() ? decode_text(stem, stem) : program.name,
                             program, ports)},
              {"thrum.so", read_file(binary->string())},
              {kPortsFile, uri + '\n'}};
  for (const Lv2Port& port : ports) files[kPortsFile] += port.kind + ' ' + port.name + '\n';
  files[kPortsFile] += "patch patch/" + gathered.patch;
  for (auto& [name, bytes] : gathered.files) files["patch/" + name] = std::move(bytes);
  write_export(files, bundle.string(), gathered, options.force, feedback);
  return {bundle.string(), uri};
}

}  // namespace thrum
