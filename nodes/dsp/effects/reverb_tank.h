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

#include "nodes/dsp/effects/delay_line.h"
#include "nodes/dsp/filters/first_order.h"

namespace thrum {

class ReverbTank {
 public:
  static constexpr int kChunkFrames = 32;
  static constexpr int kLines = 16;
  using Chunk = std::array<float, kChunkFrames>;
  using Row = std::array<float, kLines>;
  using Rows = std::array<Chunk, kLines>;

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

  // The body of process(), for the kernels of each instruction set, which bring their own shelves.
  using Shelves = float (*)(const Row& pole, const Row& direct, Row& memory, Rows& rows);
  std::array<Chunk, 2> circulate(const Chunk& in, Shelves shelves) noexcept;

  // The largest sample that went round the loop in the last chunk.
  float level() const { return state_.level; }
  // The longest that a sound can stay inside unheard.
  int memory_frames() const;

  void reset() noexcept;
  void continue_from(const ReverbTank& old) noexcept;

 private:
  // The banks are the taps on the input, two of diffusion, and the loop.
  static constexpr int kBanks = 4;
  static constexpr int kLoop = kBanks - 1;

  // Lengths and gains, which change by a crossfade so that neither clicks nor bends the pitch.
  struct Layout {
    std::array<std::array<int, kLines>, kBanks> frames{};
    std::array<Row, kBanks> gains{};
    Row pole{};  // of each loop line's damping, whose gain at 0 Hz is 1
    Row direct{};
  };

  struct State {
    bool running = false;
    Settings settings;
    Layout layout;
    Layout last_layout;
    int fade_chunks = 0;  // that are left
    Row memory{};
    std::array<std::complex<double>, kLines / 2> turns{};
    float level = 0;
  };

  Layout design(const Settings& settings) const;
  void follow(const Settings& settings);
  void prefetch() const;
  void read(int bank, Rows& rows) const;
  void write(int bank, const Rows& rows);
  void damp(Rows& rows, Shelves shelves);
  void turn(Rows& rows);

  double rate_;
  int fade_length_;  // in chunks
  std::array<std::complex<double>, kLines / 2> turn_steps_;
  DelayLine input_;
  std::array<std::array<DelayLine, kLines>, kBanks - 1> lines_;  // of the other banks
  State state_;
};

}  // namespace thrum
