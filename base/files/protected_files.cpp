// Files are compared by identity, not by name.
#include "base/files/protected_files.h"

#include <fmt/core.h>

#include <filesystem>

#include "base/error.h"

namespace thrum {

namespace fs = std::filesystem;

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  if (fs::exists(a, ignored)) return fs::equivalent(a, b, ignored);
  const fs::path full = fs::weakly_canonical(fs::absolute(a), ignored);
  return !full.empty() && full == fs::weakly_canonical(fs::absolute(b), ignored);
}

void refuse_to_overwrite(const std::string& output, const std::vector<std::string>& sources) {
  std::error_code ignored;
  if (!fs::exists(output, ignored)) return;
  for (const std::string& source : sources) {
    if (!same_file(output, source)) continue;
    throw Error(fmt::format(
        "will not overwrite '{}', which this command reads; name another output", output));
  }
}

}  // namespace thrum
