// Tells what kind of sound recordings hold, tries the methods that suit it, and keeps the best.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

enum class SoundKind { kRingingHit, kDryHit, kTakes, kTexture, kRun };

enum class Preference {
  kNew,       // a small patch with none of the recording in it, unless that sounds clearly worse
  kFaithful,  // the closest sound, even if it ships the recording
  kSmall,
};

struct AutoOptions {
  std::optional<SoundKind> kind{};  // unless given, the sound decides
  Preference preference = Preference::kNew;
  bool is_raw = false;                   // the recordings are not to be cleaned
  bool is_mono = false;                  // stereo recordings are mixed down
  std::string patch_path = "auto.yaml";  // names the patch and its assets; nothing is written
  // Gets each patch that works, just as it would be if it won.
  std::function<void(const std::string& method, const FitResult&)> on_candidate{};
};

// How one method did. docs/methods/fit-auto.md defines the figures.
struct MethodTrial {
  std::string method;     // as it follows `thrum fit`, with its flags
  std::string failure{};  // if it is not empty, there are no figures
  double likeness = 0;    // 0 to 100
  double variation = 0;   // of hits, their spread in dB; of a texture, the share that is new
  double variety = 0;     // that over what is wanted, up to 1
  std::size_t bytes = 0;
  double cpu_share = 0;  // of one core while it plays; being measured, it has no part in the score
  double length = 1;     // of its hits, over the recordings'
  double shape_db = 0;   // how far the course of their level is from the recordings'
  double sharpness_db = 0;  // over the recordings'
  double replayed = 0;      // the share of its sound that is the recordings' own waveform
  bool is_endless = false;
  bool is_running = false;    // it has a pitch or a pulse, as an engine does
  bool loses_rhythm = false;  // of a run; or of a running sound, the input that sets its pace
  double recorded_seconds = 0;
  double score = 0;
};

struct AutoFit : FitResult {
  SoundKind kind = SoundKind::kTexture;
  std::vector<MethodTrial> trials;
  std::size_t chosen = 0;
};

// Throws Error if every recording is silent, or every method fails.
AutoFit fit_auto(std::span<const Recording> recordings, const AutoOptions& options = {},
                 const FitProgress& progress = {});

}  // namespace thrum
