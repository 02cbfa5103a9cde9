#include "analysis/fit/source_note.h"

#include <filesystem>

#include "base/files/files.h"
#include "base/text.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOpening = "\n# A render does not replace the recording: ";

}  // namespace

std::string source_note(const std::string& patch_path, std::span<const std::string> sources) {
  const fs::path patch = fs::absolute(patch_path);
  for (const std::string& name : sources) {
    const fs::path source = fs::absolute(name);
    const fs::path folder = source.parent_path();
    std::error_code ignored;
    const bool near = fs::equivalent(folder, patch.parent_path(), ignored) ||
                      fs::equivalent(folder, ".", ignored);
    if (!near || source.stem() != patch.stem()) continue;
    const fs::path way = fs::proximate(folder, patch.parent_path(), ignored) / source.filename();
    return std::string(kOpening) + printable(way.lexically_normal().generic_string()) + '\n';
  }
  return "";
}

std::optional<std::string> noted_source(const std::string& patch_path) {
  const std::string text = decode_text(read_file(patch_path), patch_path);
  const std::size_t at = text.rfind(kOpening);
  if (at == std::string::npos) return std::nullopt;
  const std::size_t begin = at + kOpening.size();
  return fs::path(patch_path)
      .replace_filename(text.substr(begin, text.find('\n', begin) - begin))
      .string();
}

}  // namespace thrum
