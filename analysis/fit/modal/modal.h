// Turns a recorded hit into a patch of ringing modes and a residue.
#pragma once

#include <span>
#include <string>

#include "analysis/fit/result.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

struct ModalOptions {
  enum class Method {
    kPursuit,  // each mode's frequency, decay, gain and phase, by least squares
    kThesis,   // the peaks of the averaged spectrum, all with one Q
  };
  enum class Residue {
    kRecorded,  // an audio file
    kNoise,     // decaying bands of noise
  };

  static constexpr int kMaxModes = 2000;

  int modes = 100;  // at most
  Method method = Method::kPursuit;
  Residue residue = Residue::kRecorded;
  // A hit that starts within this time of the recording's start keeps its place, so that a render
  // lines up with the recording. Anything before a later one is trimmed.
  double max_lead_seconds = 0.003;
  std::string patch_path = "modal.yaml";  // names the patch and its residue; nothing is written
};

struct ModalFit : FitResult {
  int mode_count = 0;
  int hit_count = 0;           // in all the recordings
  double trimmed_seconds = 0;  // the patch's time zero, in the recording that it came from
  double modes_snr_db = 0;     // of the modes alone, over the first second
};

// Fits the cleanest hit in `recordings`. Throws Error.
ModalFit fit_modal(std::span<const Recording> recordings, const ModalOptions& options = {},
                   const FitProgress& progress = {});

}  // namespace thrum
