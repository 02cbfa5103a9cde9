// A copy is the patch's text under one line of comment that says where it belongs.
#include "editor/recovery.h"

#include <fmt/core.h>

#include <map>

#include <random>
#include "base/files/files.h"
#include "base/files/staged_file.h"
#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tree.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;

// A new folder in `home` that only the user can read.
fs::path make_private_folder(const fs::path& home) {
  std::error_code error;
  fs::create_directories(home, error);
  for (std::random_device random;;) {
    fs::path folder = home / fmt::format("{:08x}", random());
    if (fs::create_directory(folder, error)) {
      fs::permissions(folder, fs::perms::owner_all, error);
      return folder;
    }
    if (error)
      throw Error(fmt::format("cannot autosave in '{}': {}", home.string(), error.message()));
  }
}

Unsaved read_copy(const fs::path& file) {
  const std::string bytes = read_file(file.string());
  const std::size_t end = bytes.find('\n');
  if (!bytes.starts_with("# ") || end == std::string::npos) throw Error("not a copy");
  const Yaml note = parse_yaml(bytes.substr(2, end - 2), file.string());
  return {child(note, "path").scalar("'path'"), child(note, "has_file").flag("'has_file'"),
          bytes.substr(end + 1), file, child(note, "base").text};
}

}  // namespace

Recovery::~Recovery() {
  lock_ = os::Descriptor();
  if (!folder_.empty()) os::remove_folder(folder_.string());
}

void Recovery::keep(const std::vector<Unsaved>& work) {
  if (work == kept_) return;
  std::error_code ignored;
  if (!lock_) {
    folder_ = make_private_folder(home_);
    lock_ = os::lock_folder(folder_.string());
  }
  const auto copy = [&](std::size_t i) { return folder_ / fmt::format("{}.yaml", i); };
  for (std::size_t i = 0; i < work.size(); ++i) {
    const Yaml note = map_of({{"path", scalar(work[i].path)},
                              {"has_file", scalar(work[i].has_file ? "true" : "false")},
                              {"base", scalar(work[i].base)}});
    write_file(copy(i).string(), "# " + spell_flow(note) + '\n' + work[i].text);
  }
  for (std::size_t i = work.size(); i < kept_.size(); ++i) fs::remove(copy(i), ignored);
  kept_ = work;
}

std::vector<Unsaved> Recovery::abandoned() const {
  std::multimap<fs::file_time_type, Unsaved, std::greater<>> found;
  std::error_code ignored;
  for (const fs::directory_entry& folder : fs::directory_iterator(home_, ignored)) {
    const os::Descriptor lock = os::lock_folder(folder.path().string());
    if (!lock) continue;
    for (const fs::directory_entry& file : fs::directory_iterator(folder, ignored)) {
      try {
        found.emplace(file.last_write_time(ignored), read_copy(file));
      } catch (const Error&) {
        // It is not ours, and is left alone.
      }
    }
  }
  std::vector<Unsaved> work;
  work.reserve(found.size());
  for (auto& entry : found) work.push_back(std::move(entry.second));
  return work;
}

void Recovery::discard(const Unsaved& work) {
  std::error_code ignored;
  fs::remove(work.copy, ignored);
  os::remove_folder(work.copy.parent_path().string());
}

}  // namespace thrum::editor
