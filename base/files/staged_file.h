// Files that appear whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace thrum {

// A new file beside `path` that takes its place on commit(). Until then, and if it is destroyed or
// the process dies first, whatever is at `path` stays untouched. To write several files as one
// step, stage them all and then commit each. Everything throws Error.
class StagedFile {
 public:
  explicit StagedFile(std::string path);
  StagedFile(StagedFile&&) noexcept;
  StagedFile& operator=(StagedFile&&) noexcept;
  ~StagedFile();

  const std::string& path() const;
  // Open for reading and writing, for libraries that seek.
  int descriptor() const;

  void write(std::string_view bytes);
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Stages, writes and commits.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace thrum
