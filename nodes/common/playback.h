// The polyphonic playback of audio files that sample_player and residue_player share.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/voice_list.h"
#include "nodes/common/clip.h"

namespace thrum {

class Playback {
 public:
  // A descriptor starts with params(), and its own parameters follow from kParamCount.
  enum { kFile, kTrigger, kRate, kGain, kRateSpread, kGainSpread, kVoices, kChannel, kParamCount };
  static ParamList params(Param file, int default_voices);
  static std::vector<Port> outputs();

  explicit Playback(const Setup& setup, const std::optional<Loop>& loop = {});

  int clip_count() const { return static_cast<int>(clips_.size()); }

  // Whether any hit is sounding.
  bool active() const { return !hits_.empty(); }

  // Each block begins with open(). Then the node calls play() for its frames in order, with
  // start() and release() between the calls. If nothing sounds, play() may be left out.
  void open(const Ports& io, bool will_sound) const noexcept;
  void play(const Ports& io, int begin, int end) noexcept;

  // Starts a hit on `frame`, where the trigger fires.
  void start(const Ports& io, int frame, Random& random, int clip = 0,
             double from_seconds = 0) noexcept;
  // Fades out every hit.
  void release(double seconds) noexcept;

  void reset() noexcept { hits_.clear(); }
  void continue_from(const Playback& old) noexcept;
  SteadyValue steady_value(std::span<const SteadyValue> in) const;
  double gap_seconds() const noexcept;

 private:
  struct Hit {
    int clip = 0;
    Position position = 0;
    Position step = kOneFrame;
    float gain = 1;
    double own_rate = 1;  // the draws, by which it differs from the parameters
    float own_gain = 1;
    bool newest = true;
    int fade_frames = 0;  // left to play, or 0 if it is not fading
    float fade_step = 0;
    bool finished = false;
    std::int64_t age_frames = 0;
  };

  static void fade(Hit& hit, int frames);
  void play_hit(Hit& hit, const Ports& io, int begin, int end) const;
  void mix(const Hit& hit, const Ports& io, int begin, int frames) const;

  double rate_;
  bool loops_;
  std::array<bool, kFileOutputs> used_;
  std::vector<std::shared_ptr<const Clip>> clips_;
  VoiceList<Hit> hits_;
};

}  // namespace thrum
