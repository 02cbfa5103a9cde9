// From a study's folder of answers to its reports.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "analysis/study/folder.h"

namespace thrum::study {

struct AnalyzeOptions {
  std::vector<std::string> more_answers;  // files and folders
  bool screening = true;
  std::function<void(const std::string&)> warn;  // is told of each file that is left out
};

struct Analysis {
  std::filesystem::path folder;
  std::vector<std::string> summary;
};

// Writes a report for each edition that has answers, the newest first. Throws Error if none has.
std::vector<Analysis> analyze(const Folder& folder, const AnalyzeOptions& options);

}  // namespace thrum::study
