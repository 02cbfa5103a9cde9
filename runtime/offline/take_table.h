// The CSV file that lists a batch, and from which an interrupted batch is resumed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "base/files/staged_file.h"
#include "graph/patch/input.h"

namespace thrum {

// Every shard writes the whole table, so it is the same file however a batch is split. A take is
// done if its file is no older than the table, whose date changes only when its rows do.
class TakeTable {
 public:
  // `recipe` stands for all that decides the files' bytes, other than seeds and inputs.
  TakeTable(std::string path, std::span<const Input> inputs, std::uint64_t recipe);

  const std::string& path() const { return path_; }
  void add_row(const std::string& file, std::uint64_t seed, std::span<const float> values);

  // Call after the last row. False if the table on disk lists other takes; one that is only longer
  // or shorter agrees.
  bool agrees_with_disk();
  // Whether that table vouches for the file.
  bool is_done(const std::string& file) const;

  // Puts the table on disk, unless this has been done. Any thread may call it.
  void publish();
  // Publishes the table, and then a file of one of its takes.
  void commit(StagedFile& file);

 private:
  std::string path_;
  std::span<const Input> inputs_;
  std::uint64_t recipe_;
  std::string text_;
  std::optional<std::filesystem::file_time_type> agreed_since_;
  bool published_ = false;
  std::mutex mutex_;
};

}  // namespace thrum
