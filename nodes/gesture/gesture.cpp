// gesture: plays a sound that `thrum fit gesture` modelled as noise and tones, anew each time.
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/gesture/performer.h"

namespace thrum {
namespace {

enum { kFile, kTrigger, kPlay, kLoop, kVariation, kLength, kPitch, kRoom, kGain, kVoices };

struct LoadedModel {
  gesture::Model model;
  std::uint64_t hash;  // of the file
};

std::shared_ptr<const LoadedModel> load(const Setup& setup) {
  const std::string& path = setup.paths(kFile)[0];
  return setup.shared<LoadedModel>(path, [&] {
    return setup.locate_errors(kFile, [&] {
      const std::string bytes = setup.read_file(path);
      return LoadedModel{gesture::decode(bytes, path), derive_seed(0, bytes)};
    });
  });
}

gesture::Performer make_performer(const Setup& setup,
                                  const std::shared_ptr<const LoadedModel>& it) {
  const int voices = setup.flag(kLoop) ? 1 : setup.integer(kVoices);
  setup.claim_memory(gesture::Performer::bytes(it->model, setup.rate(), voices));
  return {{it, &it->model}, setup.rate(), voices};
}

class Gesture final : public BufferedNode<Gesture> {
 public:
  explicit Gesture(const Setup& setup)
      : rate_(setup.rate()),
        loops_(setup.flag(kLoop)),
        loaded_(load(setup)),
        performer_(make_performer(setup, loaded_)) {}

  void process(const Ports& io, Block block) noexcept override {
    const Signal& hit = io.in(kTrigger);
    const Signal& play = io.in(kPlay);
    const bool is_triggered = !loops_ && !(hit.silent() && play.silent());
    if (performer_.is_idle()) {
      if (loops_) performer_.start_loop(settings_at(io, 0), random());
      if (!loops_ && !is_triggered) return io.out().set(0);
    }
    const std::span out(io.out().write_zeros(), block.frames);
    for (int begin = 0, end = 0; begin < block.frames; begin = end) {
      end = is_triggered ? begin + 1 : block.frames;
      while (end < block.frames && hit[end] == 0 && play[end] == 0) ++end;
      if (is_triggered && hit[begin] != 0)
        performer_.hit(hit[begin], settings_at(io, begin), random());
      if (is_triggered && play[begin] != 0)
        performer_.play(play[begin], settings_at(io, begin), random());
      for (int at = begin; at < end;) {
        at += performer_.render(settings_at(io, at), out.subspan(at, end - at));
      }
    }
    scale(io.out(), io.in(kGain), block.frames);
  }

  void reset() noexcept override { performer_.stop(); }

  void seed(std::uint64_t value) noexcept override {
    BufferedNode::seed(value);
    performer_.clear_history();
  }

  void continue_from(const Gesture& old) noexcept {
    if (old.loaded_->hash == loaded_->hash && old.rate_ == rate_ && old.loops_ == loops_) {
      performer_.continue_from(old.performer_);
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(loops_ ? in[kGain] == 0.0F : in[kTrigger] == 0.0F && in[kPlay] == 0.0F);
  }

  double gap_seconds() const noexcept override { return loops_ ? 0 : performer_.gap_seconds(); }

 private:
  static gesture::Settings settings_at(const Ports& io, int frame) {
    return {{io.in(kLength)[frame], io.in(kPitch)[frame]},
            io.in(kVariation)[frame],
            io.in(kRoom)[frame]};
  }

  double rate_;
  bool loops_;
  std::shared_ptr<const LoadedModel> loaded_;
  gesture::Performer performer_;
};

}  // namespace

NodeType gesture_type() {
  constexpr Range kFactors{0.125, 8};
  return {
      .name = "gesture",
      .category = "variation",
      .help =
          "Plays a sound that was modelled as noise and tones, each time with its own timing, "
          "pitch "
          "contour, colour and noise. A hit keeps the settings that it had at its trigger; a run "
          "and a loop follow `length` and `pitch`.",
      .params =
          {{kFile, Param::file("file", 1, "A model from `thrum fit gesture`.").required()},
           {kTrigger, Param::trigger("trigger", "Plays one event; the velocity scales its level.")
                          .or_at_start()},
           {kPlay,
            Param::trigger("play", "Plays all the events of a run, in the recording's rhythm.")},
           {kLoop, Param::flag("loop", false,
                               "Plays without end, jumping between moments that sound alike, and "
                               "ignores the triggers.")},
           {kVariation, Param::signal("variation", Unit::kNone, 1, {0, 3},
                                      "How much hits differ. At 0 all are the same.")},
           {kLength, Param::signal("length", Unit::kNone, 1, kFactors,
                                   "Stretches time, and leaves the pitch.")},
           {kPitch, Param::signal("pitch", Unit::kRatio, 1, kFactors,
                                  "Moves all frequencies, and leaves the time.")},
           {kRoom, Param::signal("room", Unit::kGain, 1, {0, 4},
                                 "The level of the recording's background during a run.")},
           {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")},
           {kVoices,
            Param::integer("voices", 8, {1, 64},
                           "How many hits sound at once. One more fades out the oldest in 5 ms.")}},
      .outputs = {{"out", "The sound."}},
      .example = "file: cry.gesture, trigger: hit, pitch: 2 st",
      .create = create_node<Gesture>,
  };
}

}  // namespace thrum
