// Plays segments of one audio file end to end, with crossfades: what texture and concatenative
// share.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/common/routing.h"
#include "nodes/dsp/resampling/pyramid.h"

namespace thrum {

// An audio file at its own rate, so that a node picks the same segments at any rate of the engine.
struct SpliceSource {
  double rate = 0;
  std::vector<float> mono;
  std::vector<Pyramid> signals;
  Routing routing{};

  std::int64_t frames() const { return std::ssize(mono); }

  // The correlation, from 0 to 1, of the slopes of two runs. Slopes, because the ear hears a dip in
  // the highs sooner than a swell in the bass.
  float coherence(std::int64_t a, std::int64_t b, std::int64_t count) const noexcept;
};

// In frames of the source. It lies within the source, as does the fade-out of the segment before.
struct SpliceSegment {
  std::int64_t start = 0;
  std::int64_t frames = 1;
  std::int64_t fade = 0;  // no longer than `frames`
  float coherence = 0;    // the fade keeps a steady level for two sides that correlate this much
  double speed = 1;       // within kMaxDetune of 1
};

class Splicer {
 public:
  static constexpr double kMaxDetune = 0.1;

  // A descriptor starts with params(), and its own parameters follow from kParamCount.
  enum { kFile, kPitch, kGain, kParamCount };
  static ParamList params(std::string file_help);
  static std::vector<Port> outputs();

  explicit Splicer(const Setup& setup);

  const SpliceSource& source() const { return *source_; }
  bool started() const { return state_.started; }
  // The frame of the source that follows the current segment.
  std::int64_t end() const { return state_.end >> kPositionBits; }

  // Calls next(frame) for a SpliceSegment whenever one is over.
  template <class Next>
  void process(const Ports& io, Block block, Next next) noexcept {
    for_each_grid_step(block, 0, block.frames, [&](int begin, int stop, bool on_grid) {
      if (on_grid || !state_.started) state_.pitch = io.in(kPitch)[begin];
      while (begin < stop) {
        while (state_.now.position >= state_.end) splice(next(begin));
        begin += play(io, begin, stop);
      }
    });
    finish(io, block);
  }

  void reset() noexcept { state_ = {}; }
  // Starts afresh if the sources differ in length.
  void continue_from(const Splicer& old) noexcept;

 private:
  struct Playhead {
    Position position = 0;
    double speed = 1;
  };
  struct State {
    bool started = false;
    float pitch = 1;
    Playhead now;
    Playhead fading;
    Position start = 0;
    Position fade_end = 0;
    Position end = 0;
    float coherence = 0;
  };

  Position step_of(const Playhead& playhead) const;
  void splice(const SpliceSegment& segment) noexcept;
  int play(const Ports& io, int begin, int stop) noexcept;
  void fade(const Pyramid& signal, std::span<float> out) const noexcept;
  void finish(const Ports& io, Block block) const noexcept;

  std::shared_ptr<const SpliceSource> source_;
  double source_frames_per_frame_;
  State state_;
};

}  // namespace thrum
