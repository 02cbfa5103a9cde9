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
constexpr float kFaintVoice = 0.3F;  // of Detail::faint, since a voice's peak may be a mere click
constexpr float kUnlatched = NAN;

struct Settings {
  std::shared_ptr<const Plan> plan;
  std::vector<VoiceInput> inputs;
  std::vector<NoteFormula> formulas;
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
  std::optional<VoiceNote> note{};  // if one started it
};

class VoicePool final : public Node, public NoteListener {
 public:
  // A prototype is never played or asked for its steady_value(), and needs no voices.
  VoicePool(std::shared_ptr<const Settings> settings, int voices)
      : settings_(std::move(settings)),
        schedule_(settings_->plan, voices),
        voices_(voices),
        active_(settings_->limit, voices),
        port_count_(input_count()),
        runner_of_(input_count(), -1),
        velocities_(input_count()) {
    for (const NoteFormula& formula : settings_->formulas) {
      runner_of_[formula.input] = static_cast<int>(runners_.size());
      runners_.emplace_back(formula);
      port_count_ += static_cast<int>(formula.operands.size());
    }
    latched_.resize(voices * port_count_);
  }

  bool listen_to(const std::vector<NoteEvent>& events) override {
    if (!runners_.empty()) notes_ = &events;
    return notes_ != nullptr;
  }

  std::unique_ptr<Node> clone() const override {
    return std::make_unique<VoicePool>(settings_, voices_with_spares(settings_->limit));
  }

  void process(const Ports& io, Block block) noexcept override {
    for (int port = 0; port < output_count(); ++port) io.out(port).set(0);
    int played = 0;  // the frames that the voices which have started are through
    int started = 0;
    const auto play_until = [&](int frame) {
      play(io, block, played, frame, started);
      played = frame;
      started = 0;
    };
    const auto start_voice = [&](int frame, const std::optional<VoiceNote>& note) {
      // The oldest voice is about to be cut off, so it plays up to here.
      if (active_.full()) play_until(frame);
      allocate_voice(block.clock + frame, note);
      ++started;
    };
    std::span<const NoteEvent> notes;
    if (notes_ != nullptr) notes = *notes_;
    for (int from = 0;;) {
      const int frame = next_trigger(io, from, notes.empty() ? block.frames : notes[0].frame);
      if (frame == block.frames) break;
      from = frame + 1;
      const Block instant{1, block.clock + frame, block.faults};
      if (!notes.empty() && notes[0].frame == frame) play_until(frame);
      bool first = true;
      for (; !notes.empty() && notes[0].frame == frame; notes = notes.subspan(1)) {
        if (notes[0].note.action != Note::Action::kOn) {
          pass_to_voices(notes[0], instant.clock);
        } else if (const VoiceNote note(notes[0].note);
                   find_velocities(io, frame, instant, note, first)) {
          start_voice(frame, note);
          first = false;
        }
      }
      if (first && next_trigger(io, frame, from) == frame) {
        for (int i = 0; i < input_count(); ++i) velocities_[i] = io.in(i)[frame];
        start_voice(frame, std::nullopt);
      }
    }
    play(io, block, played, block.frames, started);
    if (const std::int64_t now = block.clock + block.frames; now % kMaxFrames == 0)
      free_finished_voices(now, block.detail);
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
    return quiet_if(schedule_.forecast_tail(in.first(input_count())).falls_silent);
  }

  void prefetch(std::span<const SteadyValue> in, RenderMode render_mode) noexcept override {
    schedule_.prefetch(in.first(input_count()), render_mode);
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

  void pass_to_voices(const NoteEvent& event, std::int64_t now) {
    for (const int index : active_) {
      Voice& voice = voices_[index];
      if (voice.note) voice.note->follow(event, now, settings_->limit == 1 && !voice.stolen);
    }
  }

  // Fills velocities_ for a voice that would play `note`, and returns whether any trigger fires.
  // Triggers that no note fires go to the first voice of the frame.
  bool find_velocities(const Ports& io, int frame, Block instant, const VoiceNote& note,
                       bool first) {
    bool fires = false;
    for (int i = 0; i < input_count(); ++i) {
      if (settings_->inputs[i].feed != Feed::kTrigger) continue;
      if (runner_of_[i] < 0) {
        velocities_[i] = first ? io.in(i)[frame] : 0;
        continue;
      }
      velocities_[i] = runners_[runner_of_[i]].run(
          note, instant, [&](int port, Signal& operand) { operand.set(io.in(port)[frame]); })[0];
      fires = fires || velocities_[i] != 0;
    }
    return fires;
  }

  // Plays frames [begin, end) of the block, within which the last `started` voices start.
  void play(const Ports& io, Block block, int begin, int end, int started) {
    const auto run = [&](std::span<const int> voices, int from) {
      if (voices.empty() || from == end) return;
      const Block part{end - from, block.clock + from, block.faults, block.detail};
      for (const int voice : voices) feed(io, voice, from, part);
      schedule_.run(voices, part);
      for (const int voice : voices) mix(io, voice, from, part);
    };
    const std::span<const int> voices(active_.begin(), active_.end());
    run(voices.first(voices.size() - started), begin);
    for (const int& voice : voices.last(started)) {
      run({&voice, 1}, static_cast<int>(voices_[voice].started_at - block.clock));
    }
  }

  // When even the spare voices are in use, the oldest is cut off and its slot is reused.
  void allocate_voice(std::int64_t now, const std::optional<VoiceNote>& note) {
    const auto idle = std::ranges::find(voices_, false, &Voice::active);
    const int voice = active_.full() ? *active_.begin() : static_cast<int>(idle - voices_.begin());
    active_.make_room([&](int index) { return voices_[index].stolen; },
                      [&](int index) {
                        voices_[index].stolen = true;
                        // A note of a chord that is too large for the pool is not heard at all.
                        const bool unheard = voices_[index].started_at == now;
                        voices_[index].stolen_at = unheard ? now - settings_->steal_frames : now;
                      });
    active_.add(voice);
    voices_[voice] = {.active = true, .started_at = now, .note = note};
    voices_[voice].silence.wake(now);
    std::fill_n(&latched(voice, 0), port_count_, kUnlatched);
    for (int i = 0; i < input_count(); ++i) {
      if (settings_->inputs[i].feed == Feed::kTrigger) latched(voice, i) = velocities_[i];
    }
    schedule_.reset(voice);
  }

  void feed(const Ports& io, int voice, int begin, Block part) {
    const std::optional<VoiceNote>& note = voices_[voice].note;
    for (int i = 0; i < input_count(); ++i) {
      const Feed feed = settings_->inputs[i].feed;
      Signal& inner = schedule_.input(voice, i);
      const auto read = [&](int port, Signal& to) {
        if (feed == Feed::kFollowed) return to.copy(io.in(port), part.frames, begin);
        if (std::isnan(latched(voice, port))) latched(voice, port) = io.in(port)[begin];
        to.set(latched(voice, port));
      };
      if (feed == Feed::kConstant) continue;
      if (feed == Feed::kTrigger) {
        inner.set(0);
        if (voices_[voice].started_at == part.clock) inner.fire(0, latched(voice, i));
      } else if (note && runner_of_[i] >= 0) {
        inner.copy(runners_[runner_of_[i]].run(*note, part, read), part.frames);
      } else {
        read(i, inner);
      }
    }
  }

  void mix(const Ports& io, int index, int begin, Block part) {
    Voice& voice = voices_[index];
    for (int port = 0; port < output_count(); ++port) {
      const Signal& sound = schedule_.output(index, port);
      if (sound.silent()) continue;
      voice.silence.measure(sound, peak(sound, part.frames), part);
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

  // At low detail, a voice that has become faint fades as if it were stolen.
  void free_finished_voices(std::int64_t now, Detail detail) {
    active_.remove_if([&](int index) {
      Voice& voice = voices_[index];
      voice.silence.set_depth(std::max(kSilenceDepth, kFaintVoice * detail.faint));
      if (voice.stolen) {
        voice.active = now < voice.stolen_at + settings_->steal_frames;
      } else if (voice.silence.silent_at(now, settings_->rate,
                                         [&] { return schedule_.gap_seconds(index); })) {
        voice.active = voice.stolen = !detail.is_full();
        voice.stolen_at = now;
      }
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
      std::fill_n(&latched(voice, 0), port_count_, kUnlatched);
      for (int i = 0; i < input_count(); ++i) adopt_latched(old, voice, i);
    }
  }

  void adopt_latched(const VoicePool& old, int voice, int input) {
    const std::vector<VoiceInput>& before = old.settings_->inputs;
    const auto was = std::ranges::find(before, settings_->inputs[input].name, &VoiceInput::name);
    if (was == before.end() || was->feed != Feed::kLatched) return;
    const auto index = static_cast<int>(was - before.begin());
    const float* kept = &old.latched_[voice * old.port_count_];
    latched(voice, input) = kept[index];
    if (runner_of_[input] < 0 || old.runner_of_[index] < 0) return;
    const auto& operands = settings_->formulas[runner_of_[input]].operands;
    const auto& old_operands = old.settings_->formulas[old.runner_of_[index]].operands;
    if (operands.size() != old_operands.size()) return;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      latched(voice, operands[i].port) = kept[old_operands[i].port];
    }
  }

  // What a voice keeps of a port: a latched value, or the velocity of the trigger that started it.
  float& latched(int voice, int port) { return latched_[voice * port_count_ + port]; }

  std::shared_ptr<const Settings> settings_;
  Schedule schedule_;
  std::vector<Voice> voices_;
  VoiceList<int> active_;  // indices into `voices_`
  int port_count_;
  std::vector<float> latched_;
  const std::vector<NoteEvent>* notes_ = nullptr;
  std::vector<NoteFormulaRunner> runners_;
  std::vector<int> runner_of_;     // for each input; -1 for none
  std::vector<float> velocities_;  // for each input, of the voice that is about to start
};

}  // namespace

int voices_with_spares(int voices) { return voices + std::max(3, voices / 4); }

std::unique_ptr<Node> make_voice_pool(std::shared_ptr<const Plan> plan,
                                      std::vector<VoiceInput> inputs,
                                      std::vector<NoteFormula> formulas, int voices, double rate) {
  const int steal_frames = static_cast<int>(std::lround(kStealSeconds * rate));
  return std::make_unique<VoicePool>(
      std::make_shared<const Settings>(Settings{std::move(plan), std::move(inputs),
                                                std::move(formulas), voices, rate, steal_frames}),
      0);
}

}  // namespace thrum
