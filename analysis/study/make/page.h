// The files that listeners get. Nothing in them tells which clip is which.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/study/key.h"

namespace thrum::study {

struct TextFile {
  std::string name;
  std::string text;
};

// index.html comes last.
std::vector<TextFile> page_files(const Key& key);

// A clip as a script, which is the one way that a page opened from a folder can load samples.
std::string clip_script(const std::string& token, std::string_view wav_bytes);

}  // namespace thrum::study
