// The system does the replacing; this names the file in its errors.
#include "base/files/staged_file.h"

#include "base/error.h"
#include "base/files/writing.h"
#include "base/os/file.h"

namespace thrum {

struct StagedFile::State {
  explicit State(std::string target) : path(std::move(target)), replacement(path) {}

  std::string path;
  os::Replacement replacement;
};

StagedFile::StagedFile(std::string path) {
  while_writing(path, [&] {
    if (path.empty()) throw Error("the name is empty");
    state_ = std::make_unique<State>(path);
  });
}

StagedFile::StagedFile(StagedFile&&) noexcept = default;
StagedFile& StagedFile::operator=(StagedFile&&) noexcept = default;
StagedFile::~StagedFile() = default;

const std::string& StagedFile::path() const { return state_->path; }

int StagedFile::descriptor() const { return state_->replacement.descriptor(); }

void StagedFile::write(std::string_view bytes) {
  while_writing(path(), [&] { os::write_at(descriptor(), os::status(descriptor()).size, bytes); });
}

void StagedFile::commit() {
  while_writing(path(), [&] {
    if (descriptor() < 0) throw Error("it is already written");
    state_->replacement.commit();
  });
}

void write_file(const std::string& path, std::string_view bytes) {
  StagedFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace thrum
