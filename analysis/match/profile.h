// What a search compares: statistics of a sound that do not depend on its level, on the quiet
// before it, or on the particular noise in it.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace thrum::match {

inline constexpr double kProfileRate = 24000;
inline constexpr double kLongestProfileSeconds = 16;

// Each part is a list of energies, compressed as loudness is.
struct Profile {
  enum Part {
    kSpectrum,      // the long-term spectrum, in bands of 1 ERB
    kPartials,      // the same in bands of 1/5 ERB
    kCourse,        // broad bands over time, in spans that grow from the onset
    kDistribution,  // quantiles of the broad bands' levels
    kModulation,    // the spectra of three envelopes, at several resolutions
    kTonality,      // how far single frames are from noise
    kLines,         // the share of each band that lies in lasting tones, however faint
    kParts,
  };

  std::array<std::vector<float>, kParts> parts{};

  bool is_silent() const { return parts[kSpectrum].empty(); }
};

// The sound that is searched for. All samples are at kProfileRate.
class Target {
 public:
  // `samples` must not be silent.
  explicit Target(std::span<const float> samples);

  // Whether it goes on as it began, so that its timing is a matter of chance.
  bool is_steady() const { return is_steady_; }
  // How much of a one-shot is compared with it.
  double seconds() const { return seconds_; }

  // From 0 for the same statistics to 1 for silence. `is_endless` says that `samples` are a piece,
  // of any length, of a sound that goes on.
  double distance(std::span<const float> samples, bool is_endless) const;

 private:
  bool is_steady_ = false;
  double seconds_ = 0;
  Profile profile_;
};

}  // namespace thrum::match
