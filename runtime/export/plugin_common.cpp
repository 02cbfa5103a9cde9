#include "runtime/export/plugin_common.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>

#include "base/random.h"
#include "base/text.h"
#include "runtime/installation.h"

namespace thrum {

namespace fs = std::filesystem;

std::string stem_of(const Gathered& gathered) { return fs::path(gathered.patch).stem().string(); }

std::string plugin_name(const Gathered& gathered) {
  const std::string stem = stem_of(gathered);
  return gathered.program->name.empty() ? decode_text(stem, stem) : gathered.program->name;
}

std::string unique_name(const Gathered& gathered, char separator) {
  std::uint64_t hash = 0;
  for (const auto& [name, bytes] : gathered.files) {
    hash = derive_seed(derive_seed(hash, name), bytes);
  }
  std::string stem = stem_of(gathered);
  std::ranges::replace_if(
      stem, [](char c) { return (c & 0x80) != 0 || !std::isalnum(c); }, '_');
  return fmt::format("{}{}{:016x}", stem, separator, hash);
}

std::string plugin_path(const std::string& output, const Gathered& gathered,
                        const std::string& extension) {
  fs::path path = fs::path(output).lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  // For ~/.lv2 the extension is empty.
  if (path.extension() != extension) path /= stem_of(gathered) + extension;
  return path.string();
}

void warn_about_range(const Input& input, Range told, const Feedback& feedback) {
  if (input.type != Input::Type::kNumber || std::isfinite(input.range.max - input.range.min))
    return;
  feedback.warn(fmt::format("input '{}' lacks a min or a max, so its control runs from {}",
                            input.name, describe(told)));
}

std::string licence_notices(const std::string& system) {
  const std::string name = fmt::format("lib/thrum/licences-{}.txt", system);
  const auto path = find_installed(name);
  if (!path) throw Error(name + " is not installed; it belongs beside the plug-ins' binaries");
  return read_file(path->string());
}

}  // namespace thrum
