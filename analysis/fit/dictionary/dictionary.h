// Turns takes of one or more sources into a dictionary of atoms, and a patch that plays it (Ahmad
// and Kondoz, "Generation of Non-Repetitive Everyday Impact Sounds for Interactive Applications").
#pragma once

#include <optional>
#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/takes.h"

namespace thrum {

struct DictionaryOptions {
  static constexpr int kMaxLevels = 10;
  static constexpr int kMinFrames = 64;
  static constexpr int kMaxFrames = 1 << 22;

  // By default 0.6 for each event, as in the paper, but at least 24. There are never more than
  // wavelet grains to start from.
  std::optional<int> atoms{};
  int sparsity = 14;            // the atoms in a pattern, at most
  std::optional<int> frames{};  // of an event, at most
  std::string wavelet = "db4";
  int levels = 5;
  // The atoms are learned with patterns of at most this many. As in the paper's experiment, higher
  // sparsities then share one dictionary, and so can only bring each event closer.
  int training_sparsity = 7;
  int iterations = 40;
  Splitting splitting = Splitting::kAuto;
  std::string patch_path = "dictionary.yaml";  // names the patch and its file; nothing is written
};

struct DictionaryFit : FitResult {
  int atom_count = 0;
  std::vector<double> snr_db;  // of each event against its stored pattern
};

// Throws Error.
DictionaryFit fit_dictionary(std::span<const Recording> recordings,
                             const DictionaryOptions& options = {},
                             const FitProgress& progress = {});

}  // namespace thrum
