// A copy is the patch's text under one line of comment that says where it belongs.
#include "editor/recovery.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <map>

#include "base/files/files.h"
#include "base/files/staged_file.h"
#include "base/yaml/edit/spelling.h"
#include "base/yaml/edit/tree.h"

namespace thrum::editor {
namespace {

namespace fs = std::filesystem;

// -1 if another editor holds it.
int lock_folder(const fs::path& folder) {
  const int handle = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (handle < 0 || flock(handle, LOCK_EX | LOCK_NB) == 0) return handle;
  close(handle);
  return -1;
}

Unsaved read_copy(const fs::path& file) {
  const std::string bytes = read_file(file);
  const std::size_t end = bytes.find('\n');
  if (!bytes.starts_with("# ") || end == std::string::npos) throw Error("not a copy");
  const Yaml note = parse_yaml(bytes.substr(2, end - 2), file);
  return {child(note, "path").scalar("'path'"), child(note, "has_file").flag("'has_file'"),
          bytes.substr(end + 1), file};
}

}  // namespace

Recovery::~Recovery() {
  if (lock_ < 0) return;
  rmdir(folder_.c_str());
  close(lock_);
}

void Recovery::keep(const std::vector<Unsaved>& work) {
  if (work == kept_) return;
  std::error_code ignored;
  if (lock_ < 0) {
    fs::create_directories(home_, ignored);
    std::string name = home_ / "XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw Error(fmt::format("cannot autosave in '{}': {}", home_.string(),
                              std::generic_category().message(errno)));
    }
    folder_ = name;
    lock_ = lock_folder(folder_);
  }
  const auto copy = [&](std::size_t i) { return folder_ / fmt::format("{}.yaml", i); };
  for (std::size_t i = 0; i < work.size(); ++i) {
    const Yaml note = map_of({{"path", scalar(work[i].path)},
                              {"has_file", scalar(work[i].has_file ? "true" : "false")}});
    write_file(copy(i), "# " + spell_flow(note) + '\n' + work[i].text);
  }
  for (std::size_t i = work.size(); i < kept_.size(); ++i) fs::remove(copy(i), ignored);
  kept_ = work;
}

std::vector<Unsaved> Recovery::abandoned() const {
  std::multimap<fs::file_time_type, Unsaved, std::greater<>> found;
  std::error_code ignored;
  for (const fs::directory_entry& folder : fs::directory_iterator(home_, ignored)) {
    const int lock = lock_folder(folder);
    if (lock < 0) continue;
    for (const fs::directory_entry& file : fs::directory_iterator(folder, ignored)) {
      try {
        found.emplace(file.last_write_time(ignored), read_copy(file));
      } catch (const Error&) {
        // It is not ours, and is left alone.
      }
    }
    close(lock);
  }
  std::vector<Unsaved> work;
  work.reserve(found.size());
  for (auto& entry : found) work.push_back(std::move(entry.second));
  return work;
}

void Recovery::discard(const Unsaved& work) {
  unlink(work.copy.c_str());
  rmdir(work.copy.parent_path().c_str());
}

}  // namespace thrum::editor
