// A hidden file records what an export wrote, so that the next can tell its own files from a
// user's.
#include <fmt/core.h>

#include <filesystem>

#include "base/files/commit_together.h"
#include "base/files/output_folder.h"
#include "base/files/protected_files.h"
#include "base/random.h"
#include "runtime/export/files.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Each staged file holds a descriptor, and a process is commonly limited to 1024.
constexpr std::size_t kMaxStaged = 512;

std::string record_line(const std::string& name, std::string_view bytes) {
  return fmt::format("{:016x} {}\n", derive_seed(0, bytes), name);
}

}  // namespace

void write_export(const Files& files, const std::string& folder, const Gathered& owner, bool force,
                  const Feedback& feedback) {
  const fs::path root = folder;
  const std::string record_path = (root / fmt::format(".{}.thrum-export", owner.patch)).string();
  std::error_code ignored;
  const std::string old_record = fs::exists(record_path, ignored) ? read_file(record_path) : "";

  std::string record;
  std::vector<std::pair<std::string, std::string_view>> changed;
  for (const auto& [name, bytes] : files) {
    const std::string path = (root / name).string();
    record += record_line(name, bytes);
    if (fs::exists(path, ignored)) {
      const std::string old = read_file(path);
      if (old == bytes) continue;
      refuse_to_overwrite(path, owner.sources);
      if (!force && old_record.find(record_line(name, old)) == std::string::npos) {
        throw Error(fmt::format(
            "'{}' is not as an export of this patch left it; name another folder, or add --force",
            path));
      }
    }
    changed.emplace_back(path, bytes);
  }
  changed.emplace_back(record_path, record);

  OutputFolders folders;
  std::vector<StagedFile> staged;
  for (const auto& [path, bytes] : changed) {
    feedback.poll();
    folders.make(fs::path(path).parent_path());
    staged.emplace_back(path).write(bytes);
    if (staged.size() < kMaxStaged && path != record_path) continue;
    commit_together(staged);
    staged.clear();
  }
}

}  // namespace thrum
