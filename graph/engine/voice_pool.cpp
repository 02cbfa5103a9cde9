// A voice starts on the first frame that it ever runs, and the older voices play on uncut. Voices
// end only at multiples of kMaxFrames, and are summed from the oldest. Which voice a trigger takes,
// and how the sum rounds, are therefore the same for any block size.
#include "graph/engine/voice_pool.h"

#include <algorithm>
#include <cmath>

#include "graph/engine/schedule.h"
#include "graph/engine/silence.h"
#include "graph/node/voice_list.h"

namespace thrum {
namespace {

using Feed = VoiceInput::Feed;

constexpr double kStealSeconds = 0.005;  // too slow to click, too quick to blur the new hit
constexpr float kSilenceDepth = 1e-6F;   // -120 dB, as many voices may add up
constexpr float kUnlatched = NAN;

struct Settings {
  std::shared_ptr<const Plan> plan;
  std::vector<VoiceInput> inputs;
  int limit;
  double rate;
  int steal_frames;
};

struct Voice {
  bool active = false;
  bool stolen = false;
  std::int64_t started_at = 0;
  std::int64_t stolen_at = 0;
  SilenceDetector silence{kSilenceDepth};
};

class VoicePool final : public Node {
 public:
  // A prototype is never played or asked for its steady_value(), and needs no voices.
  VoicePool(std::shared_ptr<const Settings> settings, int voices)
      : settings_(std::move(settings)),
        schedule_(settings_->plan, voices),
        voices_(voices),
        active_(settings_->limit, voices),
        latched_(voices * settings_->inputs.size()) {}

  std::unique_ptr<Node> clone() const override {
    return std::make_unique<VoicePool>(settings_, voices_with_spares(settings_->limit));
  }

  void process(const Ports& io, Block block) noexcept override {
    for (int port = 0; port < output_count(); ++port) io.out(port).set(0);
    int played = 0;  // the frames that the voices which have started are through
    int started = 0;
    for (int frame = next_trigger(io, 0, block.frames); frame < block.frames;
         frame = next_trigger(io, frame + 1, block.frames)) {
      if (active_.full()) {  // the oldest voice is about to be cut off, so it plays up to here
        play(io, block, played, frame, started);
        played = frame;
        started = 0;
      }
      allocate_voice(block.clock + frame);
      ++started;
    }
    play(io, block, played, block.frames, started);
    if (const std::int64_t now = block.clock + block.frames; now % kMaxFrames == 0)
      free_finished_voices(now);
  }

  void reset() noexcept override {
    for (const int voice : active_) voices_[voice] = {};
    active_.clear();
  }

  void seed(std::uint64_t value) noexcept override {
    schedule_.restore_prototypes();
    schedule_.seed(value);
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    for (int i = 0; i < input_count(); ++i) {
      if (settings_->inputs[i].feed == Feed::kTrigger && in[i] != 0.0F) return std::nullopt;
    }
    return quiet_if(schedule_.forecast_tail(in).falls_silent);
  }

  void prefetch(std::span<const SteadyValue> in, RenderMode render_mode) noexcept override {
    schedule_.prefetch(in, render_mode);
  }
  void prepare(Readiness readiness) override { schedule_.prepare(readiness); }

  int latency_frames() const noexcept override { return settings_->plan->latency_frames; }

  double gap_seconds() const noexcept override {
    double longest = 0;
    for (const int voice : active_) longest = std::max(longest, schedule_.gap_seconds(voice));
    return longest;
  }

 private:
  int input_count() const { return static_cast<int>(settings_->inputs.size()); }
  int output_count() const { return static_cast<int>(settings_->plan->results.size()); }

  // The first frame in [begin, end) on which a trigger fires, or `end`.
  int next_trigger(const Ports& io, int begin, int end) const {
    for (int i = 0; i < input_count(); ++i) {
      if (settings_->inputs[i].feed != Feed::kTrigger || io.in(i).silent()) continue;
      for (int frame = begin; frame < end; ++frame) {
        if (io.in(i)[frame] != 0) end = frame;
      }
    }
    return end;
  }

  // Plays frames [begin, end) of the block, within which the last `started` voices start.
  void play(const Ports& io, Block block, int begin, int end, int started) {
    const auto run = [&](std::span<const int> voices, int from, bool starting) {
      if (voices.empty() || from == end) return;
      const Block part{end - from, block.clock + from, block.faults};
      for (const int voice : voices) feed(io, voice, starting, from, part.frames);
      schedule_.run(voices, part);
      for (const int voice : voices) mix(io, voice, from, part);
    };
    const std::span<const int> voices(active_.begin(), active_.end());
    run(voices.first(voices.size() - started), begin, false);
    for (const int& voice : voices.last(started)) {
      run({&voice, 1}, static_cast<int>(voices_[voice].started_at - block.clock), true);
    }
  }

  // When even the spare voices are in use, the oldest is cut off and its slot is reused.
  void allocate_voice(std::int64_t now) {
    const auto idle = std::ranges::find(voices_, false, &Voice::active);
    const int voice = active_.full() ? *active_.begin() : static_cast<int>(idle - voices_.begin());
    active_.make_room([&](int index) { return voices_[index].stolen; },
                      [&](int index) {
                        voices_[index].stolen = true;
                        voices_[index].stolen_at = now;
                      });
    active_.add(voice);
    voices_[voice] = {.active = true, .started_at = now};
    voices_[voice].silence.wake(now);
    std::fill_n(latched_.begin() + voice * input_count(), input_count(), kUnlatched);
    schedule_.reset(voice);
  }

  void feed(const Ports& io, int voice, bool starting, int begin, int frames) {
    for (int i = 0; i < input_count(); ++i) {
      Signal& inner = schedule_.input(voice, i);
      float& latched = latched_[voice * input_count() + i];
      switch (settings_->inputs[i].feed) {
        case Feed::kConstant:
          break;
        case Feed::kTrigger:
          inner.set(0);
          if (starting) inner.fire(0, io.in(i)[begin]);
          break;
        case Feed::kLatched:
          if (std::isnan(latched)) latched = io.in(i)[begin];
          inner.set(latched);
          break;
        case Feed::kFollowed:
          inner.copy(io.in(i), frames, begin);
          break;
      }
    }
  }

  void mix(const Ports& io, int index, int begin, Block part) {
    Voice& voice = voices_[index];
    for (int port = 0; port < output_count(); ++port) {
      const Signal& sound = schedule_.output(index, port);
      if (sound.silent()) continue;
      voice.silence.measure(sound, part);
      Signal& out = io.out(port);
      float* sum = (out.constant() ? out.write_zeros() : out.write()) + begin;
      if (!voice.stolen) {
        accumulate(sound, sum, part.frames);
        continue;
      }
      const std::int64_t left = voice.stolen_at + settings_->steal_frames - part.clock;
      for (int i = 0; i < std::min<std::int64_t>(left, part.frames); ++i) {
        const float x = std::min(1.0F, static_cast<float>(left - i) / settings_->steal_frames);
        sum[i] += sound[i] * (x * x * (3 - 2 * x));
      }
    }
  }

  void free_finished_voices(std::int64_t now) {
    active_.remove_if([&](int index) {
      Voice& voice = voices_[index];
      voice.active = voice.stolen ? now < voice.stolen_at + settings_->steal_frames
                                  : !voice.silence.silent_at(now, settings_->rate, [&] {
                                      return schedule_.gap_seconds(index);
                                    });
      return !voice.active;
    });
  }

  void adopt_state(const Node& node) noexcept override {
    const auto& old = static_cast<const VoicePool&>(node);
    reset();
    schedule_.adopt(old.schedule_);
    for (const int voice : old.active_) {
      if (voice >= std::ssize(voices_)) continue;
      active_.add(voice);
      voices_[voice] = old.voices_[voice];
      for (int i = 0; i < input_count(); ++i) {
        latched_[voice * input_count() + i] = old.latched(voice, settings_->inputs[i].name);
      }
    }
  }

  float latched(int voice, const std::string& name) const {
    const auto input = std::ranges::find(settings_->inputs, name, &VoiceInput::name);
    if (input == settings_->inputs.end()) return kUnlatched;
    return latched_[voice * input_count() + (input - settings_->inputs.begin())];
  }

  std::shared_ptr<const Settings> settings_;
  Schedule schedule_;
  std::vector<Voice> voices_;
  VoiceList<int> active_;  // indices into `voices_`
  std::vector<float> latched_;
};

}  // namespace

int voices_with_spares(int voices) { return voices + std::max(3, voices / 4); }

std::unique_ptr<Node> make_voice_pool(std::shared_ptr<const Plan> plan,
                                      std::vector<VoiceInput> inputs, int voices, double rate) {
  const int steal_frames = static_cast<int>(std::lround(kStealSeconds * rate));
  return std::make_unique<VoicePool>(
      std::make_shared<const Settings>(
          Settings{std::move(plan), std::move(inputs), voices, rate, steal_frames}),
      0);
}

}  // namespace thrum
