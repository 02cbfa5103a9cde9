// A study file: what is played, what is asked, and whose answers count. Its format is in
// docs/reference/study-format.md.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace thrum::study {

inline constexpr int kMaxStimuli = 5000;
inline constexpr int kMaxSoundsInGroup = 16;
inline constexpr double kMaxClipSeconds = 300;

enum class Kind { kMushra, kApe, kRealOrSynthetic, kRatings };

enum class Role {
  kPlain,
  kReference,  // hidden among the others
  kAnchor,
  kOpenReference,  // MUSHRA's labelled copy, which is not rated
  kCheck,          // the burst of noise that tests attention
  kLevel,          // for setting the volume
};

// Their spellings in files, in the order of the enums.
const std::vector<std::string>& kind_names();
const std::vector<std::string>& role_names();

// One condition of one group.
struct Sound {
  enum class Order { kShuffled, kListed, kFirst };

  std::string name;
  Location where;
  std::string recording;  // what is played or fitted; empty with `patch`
  std::string patch;
  std::string fit;  // the words after `thrum fit`
  std::string score;
  std::vector<std::string> settings;  // each "NAME=VALUE"
  Role role = Role::kPlain;
  bool synthetic = false;
  Order order = Order::kShuffled;
  std::optional<bool> split;
  double start_seconds = 0;
  std::optional<double> lowpass_hz;

  bool plays_recording() const { return patch.empty() && fit.empty(); }
};

// How each sound of a group becomes a clip.
struct Sequence {
  int hits = 1;
  double interval_seconds = 0.5;
  double jitter_seconds = 0;
  bool equal_hits = false;
  std::optional<double> duration_seconds;
  double fade_seconds = 0;
  int repeats = 1;
};

struct Group {
  std::string name;
  std::string label;  // the right answer to the label question
  Sequence sequence;
  std::vector<Sound> sounds;
};

// One thing asked about each sound. The answer is a whole number from `lowest` to `highest`.
struct Scale {
  std::string name;
  std::string ask;
  int lowest = 0;
  int highest = 100;
  std::vector<std::string> words;  // spread along it, or one for each answer
};

// Asked once, about the listener.
struct Question {
  std::string name;
  std::string ask;
  std::vector<std::string> options;  // with none, the answer is free text
  std::vector<std::string> exclude;  // the options that screen a listener out
};

struct Screening {
  std::optional<int> reference_at_least;
  std::optional<int> anchor_at_most;
  bool anchor_below_reference = false;
  // If set, a listener who fails more than this share of pages is left out; if not, the pages are.
  std::optional<double> max_failed;
  std::optional<int> check_at_most;  // on the first scale of a ratings study
};

struct Design {
  std::string source;  // the file's text
  Kind kind = Kind::kMushra;
  std::string title;
  std::string instructions;
  std::string closing;
  std::string recordings = ".";
  // Real-or-synthetic has "heard as" (0 recorded, 1 synthetic), and then perhaps "label".
  std::vector<Scale> scales;
  std::vector<Question> questions;
  std::vector<Group> groups;
  Screening screening;
  bool ask_name = true;
  bool training = false;
  bool attention_check = false;
  bool replay = true;
  int series = 1;
  std::optional<int> pages_per_listener;
  double loudness_lufs = -23;
  double rate = 48000;
  int channels = 1;
  std::uint64_t seed = 0;

  // Whether a page holds all the sounds of a group, rather than one.
  bool side_by_side() const { return kind == Kind::kMushra || kind == Kind::kApe; }
};

// Opens no other file. Throws Error, naming `path`.
Design parse_design(std::string_view bytes, const std::string& path);

}  // namespace thrum::study
