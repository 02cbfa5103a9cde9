// Cells are written so that a spreadsheet neither runs nor converts them.
#include "runtime/offline/take_table.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/files/files.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

// Without it, Excel reads UTF-8 as the local code page.
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
// Spreadsheets keep 15 digits.
constexpr std::uint64_t kLargestExact = 999'999'999'999'999;

bool starts_like_text(const std::string& text) {
  const auto first = static_cast<unsigned char>(text.empty() ? 'a' : text[0]);
  // 0xEF starts the full-width signs, which some spreadsheets take for = + - and @.
  return first < 0x80 ? std::isalpha(first) != 0 || first == '_' : first != 0xEF;
}

std::string quoted(const std::string& text) {
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::string text_cell(const std::string& text) {
  return quoted(starts_like_text(text) ? text : '\'' + text);
}

// "./" keeps it text, and still the file's name for a script.
std::string file_cell(const std::string& name) {
  const bool plain = starts_like_text(name) || std::isdigit(static_cast<unsigned char>(name[0]));
  return quoted(plain ? name : "./" + name);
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
  futimens(file.descriptor(), nullptr);
  file.commit();
}

}  // namespace thrum
