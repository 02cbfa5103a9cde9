// The key: which clip is which. It stays with the experimenter; listeners see random tokens only.
#pragma once

#include <string>
#include <vector>

#include "analysis/study/design.h"

namespace thrum::study {

struct Stimulus {
  static constexpr int kUnscored = -1;

  std::string token{};
  int series = kUnscored;  // training and the level tones belong to none
  int page = 0;            // unique in the study
  std::string group{};
  std::string sound{};
  Role role = Role::kPlain;
  bool synthetic = false;
  std::string label{};
  std::string file{};  // the name of its labelled copy

  bool is_judged() const { return series != kUnscored && role != Role::kOpenReference; }
};

// An edition is one set of clips and questions. Answers are only ever read with their own key.
struct Key {
  int edition = 1;
  std::string id{};           // random; answer files carry it
  std::string fingerprint{};  // equal for two makings of one edition
  double loudness_lufs = 0;
  Design design{};
  std::vector<Stimulus> stimuli{};
};

std::string key_text(const Key& key);
std::string key_file_name(const Key& key);

// Those in `folder`, which need not exist, by rising edition. Throws Error for a damaged one.
std::vector<Key> read_keys(const std::string& folder);

}  // namespace thrum::study
