// sample_player: plays audio files, once or in a loop, and picks among several in round robin.
#include <numeric>

#include "nodes/common/playback.h"

namespace thrum {
namespace {

enum {
  kOrder = Playback::kParamCount,
  kStart,
  kLoop,
  kLoopStart,
  kLoopEnd,
  kCrossfade,
  kStop,
  kRelease
};
enum { kShuffle, kSequence };

constexpr Range kFileTimes{0, 3600};

std::optional<Loop> loop_of(const Setup& setup) {
  if (!setup.flag(kLoop)) return std::nullopt;
  const Loop loop{setup.number(kLoopStart), setup.number(kLoopEnd), setup.number(kCrossfade),
                  setup.given(kLoopStart) || setup.given(kLoopEnd), setup.given(kCrossfade)};
  if (loop.end_seconds > 0 && loop.end_seconds <= loop.start_seconds) {
    setup.fail(kLoopEnd, "'loop_end' must come after 'loop_start'");
  }
  return loop;
}

class SamplePlayer final : public BufferedNode<SamplePlayer> {
 public:
  explicit SamplePlayer(const Setup& setup)
      : playback_(setup, loop_of(setup)), shuffled_(playback_.clip_count()) {
    std::iota(shuffled_.begin(), shuffled_.end(), 0);
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& trigger = io.in(Playback::kTrigger);
    const Signal& stop = io.in(kStop);
    playback_.open(io, playback_.active() || !trigger.silent());
    int played = 0;
    for (int frame = 0; frame < block.frames && !(trigger.silent() && stop.silent()); ++frame) {
      if (trigger[frame] == 0 && stop[frame] == 0) continue;
      playback_.play(io, played, frame);
      played = frame;
      if (stop[frame] != 0) playback_.release(io.in(kRelease)[frame]);
      if (trigger[frame] == 0) continue;
      playback_.start(io, frame, random(), next_clip(io.choice(kOrder)), io.in(kStart)[frame]);
    }
    playback_.play(io, played, block.frames);
  }

  // The order of files is not reset, like the random stream; otherwise every voice would play the
  // first file.
  void reset() noexcept override { playback_.reset(); }

  void seed(std::uint64_t value) noexcept override {
    BufferedNode::seed(value);
    std::iota(shuffled_.begin(), shuffled_.end(), 0);
    hit_count_ = 0;
  }

  void continue_from(const SamplePlayer& old) noexcept {
    playback_.continue_from(old.playback_);
    if (shuffled_.size() != old.shuffled_.size()) return;
    std::ranges::copy(old.shuffled_, shuffled_.begin());
    hit_count_ = old.hit_count_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return playback_.steady_value(in);
  }
  double gap_seconds() const noexcept override { return playback_.gap_seconds(); }

 private:
  int next_clip(int order) {
    const int count = playback_.clip_count();
    const int place = static_cast<int>(hit_count_++ % count);
    if (order == kSequence || count == 1) return place;
    // One step of a Fisher-Yates shuffle. A round never starts with the file that ended the last
    // one.
    const int excluded = place == 0 && hit_count_ > 1 ? 1 : 0;
    std::swap(shuffled_[place], shuffled_[place + random().below(count - place - excluded)]);
    return shuffled_[place];
  }

  Playback playback_;
  std::vector<int> shuffled_;
  std::int64_t hit_count_ = 0;
};

}  // namespace

NodeType sample_player_type() {
  ParamList params = Playback::params(
      Param::file("file", 1024, "An audio file, or a list of which each hit plays one."), 16);
  params.add(
      {{kOrder, Param::choice("order", {"shuffle", "sequence"},
                              "The round robin over a list of files. Shuffled, every file plays "
                              "once in each round, and "
                              "none twice in a row.")},
       {kStart,
        Param::signal("start", Unit::kSeconds, 0, kFileTimes, "Where in the file a hit begins.")},
       {kLoop, Param::flag("loop", false,
                           "Repeats each hit until `stop`, between the file's own loop points "
                           "unless the next two are given. Every loop follows `gain`.")},
       {kLoopStart,
        Param::number("loop_start", Unit::kSeconds, 0, kFileTimes, "Where the loop begins.")},
       {kLoopEnd, Param::number("loop_end", Unit::kSeconds, 0, kFileTimes,
                                "Where the loop ends; 0 is the end of the file.")},
       {kCrossfade,
        Param::number(
            "crossfade", Unit::kSeconds, 0.01, {0, 60},
            "Blends the loop's end into what precedes its start, for at most half the "
            "loop. If too little precedes it, the loop starts later; so use 0 for a file "
            "that already loops. A file's own loop points get none unless this is given.")},
       {kStop, Param::trigger("stop", "Fades out every hit that began before it.")},
       {kRelease,
        Param::signal("release", Unit::kSeconds, 0.01, {0, 60}, "The length of that fade.")}});
  return {
      .name = "sample_player",
      .category = "sources",
      .help =
          "Plays an audio file at each trigger, while earlier hits ring on. At a rate of 1 it "
          "gives the file's own samples from the trigger's frame; other rates are "
          "band-limited.",
      .params = std::move(params),
      .outputs = Playback::outputs(),
      .example = "file: sample.wav, trigger: hit, rate: -3 st, rate_spread: 2 %",
      .create = create_node<SamplePlayer>,
  };
}

}  // namespace thrum
