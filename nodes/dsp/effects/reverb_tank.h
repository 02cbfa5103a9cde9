// A feedback delay network (Jot and Chaigne, "Digital delay networks for designing artificial
// reverberators") of sixteen lines.
//
// Three banks of delays and Hadamard matrices first turn a click into 4096 echoes, so the tail is
// dense from its start. The feedback matrix turns slowly (Schlecht and Habets, "Time-varying
// feedback matrices in feedback delay networks and their application in artificial
// reverberation"), which blurs the modes that would ring, and loses no energy.
#pragma once

#include <array>
#include <complex>
#include <cstddef>

#include "nodes/dsp/effects/reverb_lines.h"
#include "nodes/dsp/filters/first_order.h"

namespace thrum {

class ReverbTank {
 public:
  static constexpr int kChunkFrames = reverb::kChunkFrames;
  using Chunk = reverb::Chunk;

  struct Settings {
    float decay_seconds = 0;
    float damping = 0;
    float size = 0;
    float predelay_seconds = 0;

    bool operator==(const Settings&) const = default;
  };

  static std::size_t bytes(double rate, double max_size, double max_predelay_seconds);

  ReverbTank(double rate, double max_size, double max_predelay_seconds);

  // Takes the chunk that has just ended, and returns the left and right of the one that follows.
  std::array<Chunk, 2> process(const Chunk& in, const Settings& settings) noexcept;

  // The largest sample that went round the loop in the last chunk.
  float level() const { return state_.level; }
  // The longest that a sound can stay inside unheard.
  int memory_frames() const { return memory_frames_; }

  void reset() noexcept;
  void continue_from(const ReverbTank& old) noexcept;

 private:
  // Lengths and gains, which change by a crossfade so that neither clicks nor bends the pitch.
  struct Layout {
    reverb::Taps taps;
    reverb::Row pole{};
    reverb::Row direct{};
  };

  struct State {
    bool running = false;
    Settings settings;
    Layout layout;
    Layout last_layout;
    int fade_chunks = 0;  // that are left
    reverb::Row memory{};
    std::array<std::complex<double>, reverb::kLines / 2> turns{};
    float level = 0;
  };

  Layout design(const Settings& settings) const;
  void follow(const Settings& settings);

  double rate_;
  int fade_length_;  // in chunks
  std::array<std::complex<double>, reverb::kLines / 2> turn_steps_;
  int memory_frames_ = 0;
  reverb::Lines lines_;
  State state_;
};

}  // namespace thrum
