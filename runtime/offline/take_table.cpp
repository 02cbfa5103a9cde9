// Cells are written so that a spreadsheet neither runs nor converts them.
#include "runtime/offline/take_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/csv/csv_writer.h"
#include "base/files/files.h"
#include "base/os/file.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Spreadsheets keep 15 digits.
constexpr std::uint64_t kLargestExact = 999'999'999'999'999;

// A leading digit gets an apostrophe too, or an option such as "1/2" would become a date.
std::string text_cell(const std::string& text) {
  return csv_text(text, std::isdigit(static_cast<unsigned char>(text[0])) != 0);
}

// "./" keeps it from being a formula, and a script can still open the file by that name.
std::string file_cell(const std::string& name) {
  return csv_quote(may_start_formula(name) ? "./" + name : name);
}

}  // namespace

TakeTable::TakeTable(std::string path, std::span<const Input> inputs, std::uint64_t recipe)
    : path_(std::move(path)), inputs_(inputs), recipe_(recipe), text_("file,seed") {
  for (const Input& input : inputs_) {
    if (input.type == Input::Type::kAudio) continue;
    const bool taken = input.name == "file" || input.name == "seed" || input.name == "recipe";
    text_ += ',' + text_cell(taken ? "input." + input.name : input.name);
  }
  text_ += ",recipe\n";
}

void TakeTable::add_row(const std::string& file, std::uint64_t seed,
                        std::span<const float> values) {
  text_ += fmt::format("{},{}{}", file_cell(file), seed > kLargestExact ? "'" : "", seed);
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].type == Input::Type::kChoice) {
      text_ += ',' + text_cell(inputs_[i].options[std::lround(values[i])]);
    } else if (inputs_[i].type != Input::Type::kAudio) {
      text_ += fmt::format(",{}", values[i]);
    }
  }
  text_ += fmt::format(",r{:016x}\n", recipe_);
}

bool TakeTable::agrees_with_disk() {
  std::error_code error;
  const fs::file_time_type date = fs::last_write_time(path_, error);
  if (error) return true;
  std::string old = read_file(path_);
  if (old.starts_with(kByteOrderMark)) old.erase(0, kByteOrderMark.size());
  const bool has_rows = std::ranges::count(old, '\n') > 1 && old.ends_with('\n');
  if (!has_rows || (!text_.starts_with(old) && !old.starts_with(text_))) return false;
  agreed_since_ = date;
  published_ = old == text_;
  return true;
}

bool TakeTable::is_done(const std::string& file) const {
  std::error_code error;
  return agreed_since_ && fs::is_regular_file(file, error) &&
         fs::last_write_time(file, error) >= *agreed_since_;
}

void TakeTable::publish() {
  const std::scoped_lock lock(mutex_);
  if (published_) return;
  StagedFile file(path_);
  if (std::ranges::any_of(text_, [](char c) { return (c & 0x80) != 0; }))
    file.write(kByteOrderMark);
  file.write(text_);
  file.commit();
  published_ = true;
  // If the date cannot be kept, a resume merely renders more.
  std::error_code ignored;
  if (agreed_since_) fs::last_write_time(path_, *agreed_since_, ignored);
}

void TakeTable::commit(StagedFile& file) {
  publish();
  os::touch(file.descriptor());
  file.commit();
}

}  // namespace thrum
