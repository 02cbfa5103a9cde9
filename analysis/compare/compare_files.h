// A comparison of what files and folders hold.
#pragma once

#include "analysis/compare/comparison.h"
#include "base/feedback.h"

namespace thrum {

// Paths; those that are not wanted are empty.
struct CompareOptions {
  struct Side {
    std::string input;  // an audio file, a folder, or a .npy file of embeddings
    std::string embeddings;
    std::string probabilities;
  };
  Side a;
  Side b;
  std::string plot;          // the PNG file to write
  std::string classifier{};  // a model from `thrum train classifier`
};

// Throws UsageError for paths that do not go together, and otherwise Error.
Comparison compare_files(const CompareOptions& options, const Feedback& feedback);

}  // namespace thrum
