// A study's folder on disk. Only `public` is for listeners.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "analysis/study/make/stimuli.h"

namespace thrum::study {

struct Folder {
  std::filesystem::path root;

  std::filesystem::path site() const { return root / "public"; }
  std::filesystem::path keys() const { return root / "keys"; }
  std::filesystem::path stimuli() const { return root / "stimuli"; }
  std::filesystem::path patches() const { return root / "fitted"; }
  std::filesystem::path answers() const { return root / "answers"; }
  std::filesystem::path report() const { return root / "report"; }
};

// Everything below throws Error.

// Refuses a folder where writing a study would replace files that are not a study's.
void check_folder(const Folder& folder);

struct Written {
  int edition = 1;
  bool is_new = true;  // or the folder already had this edition's key
};

// Keeps every earlier key and all answers. `progress` may throw to cancel.
Written write_study(RenderedStudy study, const Folder& folder,
                    const std::function<void(double fraction)>& progress);

// Whole or not at all, with the folders above it.
void write_text(const std::filesystem::path& path, std::string_view text);

}  // namespace thrum::study
