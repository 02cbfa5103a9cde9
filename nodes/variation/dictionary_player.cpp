// dictionary_player: plays hits that are composed from a fitted dictionary (Ahmad and Kondoz,
// "Generation of Non-Repetitive Everyday Impact Sounds for Interactive Applications", section 6).
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "graph/node/voice_list.h"
#include "nodes/common/listed_names.h"
#include "nodes/common/playback.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/dsp/core/weighted_sum.h"
#include "nodes/variation/hit_composer.h"

namespace thrum {
namespace {

enum {
  kFile,
  kTrigger,
  kSources,
  kSource,
  kMorphTo,
  kMorph,
  kMode,
  kPattern,
  kVariation,
  kRadius,
  kVoices
};
enum { kPatterns, kDistribution };

// Extra voices, in which stolen hits fade out.
constexpr int kSpareHits = 8;

std::shared_ptr<const WaveBank> load_bank(const Setup& setup) {
  const std::string& path = setup.paths(kFile).at(0);
  const std::array used{setup.used(0), setup.used(1), setup.used(2)};
  return setup.shared<WaveBank>(fmt::format("{} {} {} {}", used[0], used[1], used[2], path), [&] {
    return setup.locate_errors(kFile, [&] {
      return make_wave_bank(decode_dictionary(setup.read_file(path), path), setup.rate(), used);
    });
  });
}

class DictionaryPlayer final : public BufferedNode<DictionaryPlayer> {
 public:
  explicit DictionaryPlayer(const Setup& setup)
      : rate_(setup.rate()),
        has_radius_(setup.given(kRadius)),
        bank_(load_bank(setup)),
        sources_(listed_names(setup, kSources, names_of(bank_->sources), setup.paths(kFile)[0],
                              "source")),
        composer_(bank_),
        hits_(setup.integer(kVoices), setup.integer(kVoices) + kSpareHits) {
    setup.claim_memory(hits_.bytes() + bank_->atom_count * sizeof(double));
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& trigger = io.in(kTrigger);
    const bool sounds = !hits_.empty() || !trigger.silent();
    for (int port = 0; port < kFileOutputs; ++port) {
      if (bank_->routing[port] < 0) continue;
      sounds ? void(io.out(port).write_zeros()) : io.out(port).set(0);
    }
    if (!sounds) return;
    for_each_hit(trigger, block, [&](int begin, int end, float velocity) {
      if (velocity != 0) start(io, begin);
      for (Hit& hit : hits_) play(hit, io, begin, end);
      hits_.remove_if([](const Hit& hit) { return hit.position >= hit.mix.frames; });
    });
  }

  void reset() noexcept override { hits_.clear(); }

  void seed(std::uint64_t value) noexcept override {
    BufferedNode::seed(value);
    composer_.clear_history();
  }

  void continue_from(const DictionaryPlayer& old) noexcept {
    composer_.continue_from(old.composer_);
    hits_.continue_from(old.hits_);
    if (old.bank_->waves.size() != bank_->waves.size()) hits_.clear();
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F);
  }

  double gap_seconds() const noexcept override {
    int frames = 0;
    for (const Hit& hit : hits_) frames = std::max(frames, hit.mix.frames);
    return frames / rate_;
  }

 private:
  struct Hit {
    int position = 0;
    HitMix mix;
  };

  void start(const Ports& io, int frame) {
    // Every hit ends with a fade, so stealing one only moves its end forward.
    const auto faded_at = [&](const Hit& hit) { return hit.position + bank_->fade_frames; };
    hits_.make_room([&](const Hit& hit) { return hit.mix.frames <= faded_at(hit); },
                    [&](Hit& hit) { hit.mix.frames = faded_at(hit); });
    const auto at = [&](int param) -> double { return io.in(param)[frame]; };
    const HitSettings settings{.source = sources_[static_cast<int>(at(kSource))],
                               .morph_to = sources_[static_cast<int>(at(kMorphTo))],
                               .morph = at(kMorph),
                               .from_distribution = io.choice(kMode) == kDistribution,
                               .pattern = static_cast<int>(std::lround(at(kPattern))),
                               .variation = at(kVariation),
                               .radius = has_radius_ ? std::optional(at(kRadius)) : std::nullopt};
    composer_.compose(settings, io.in(kTrigger)[frame], random(), hits_.add({}).mix);
  }

  void render(const Hit& hit, int signal, std::span<float> samples) const {
    std::array<WeightedRun, HitMix::kMaxTerms> runs;
    std::size_t count = 0;
    for (const HitMix::Term& term : std::span(hit.mix.terms).first(hit.mix.count)) {
      const WaveBank::Wave& wave = bank_->waves[term.wave];
      if (hit.position < wave.frames)
        runs[count++] = {&wave.signals[signal][hit.position], term.gain};
    }
    weighted_sum(nullptr, std::span(runs).first(count), samples);
    const int left = hit.mix.frames - hit.position;
    for (int i = std::max(0, left - bank_->fade_frames); i < std::ssize(samples); ++i) {
      samples[i] *= static_cast<float>(left - i) / bank_->fade_frames;
    }
  }

  void play(Hit& hit, const Ports& io, int begin, int end) const {
    const int frames = std::min(end - begin, hit.mix.frames - hit.position);
    alignas(64) std::array<float, kMaxFrames> samples;
    int rendered = -1;
    for (int port = 0; port < kFileOutputs; ++port) {
      const int signal = bank_->routing[port];
      if (signal < 0) continue;
      if (signal != rendered) render(hit, signal, std::span(samples).first(frames));
      rendered = signal;
      add_scaled(samples.data(), 1, std::span(io.out(port).write() + begin, frames));
    }
    hit.position += frames;
  }

  double rate_;
  bool has_radius_;
  std::shared_ptr<const WaveBank> bank_;
  std::vector<int> sources_;
  HitComposer composer_;
  VoiceList<Hit> hits_;
};

}  // namespace

NodeType dictionary_player_type() {
  return {
      .name = "dictionary_player",
      .category = "variation",
      .help =
          "Plays a new hit from a dictionary of takes at each trigger, while earlier hits ring "
          "on. A hit keeps the settings that it had at its trigger.",
      .params =
          {{kFile, Param::file("file", 1, "A dictionary from `thrum fit dictionary`.").required()},
           {kTrigger, Param::trigger("trigger", "Starts a hit; the velocity scales its level.")
                          .or_at_start()},
           {kSources,
            Param::names("sources", Dictionary::kMaxSources,
                         "The file's sources that the next two choose among. With none, the file's "
                         "first plays.")},
           {kSource, Param::choice_among("source", "sources", "The source to play.")},
           {kMorphTo,
            Param::choice_among("morph_to", "sources", "The source that `morph` leads to.")},
           {kMorph,
            Param::signal("morph", Unit::kNone, 0, {0, 1},
                          "From `source` at 0 to `morph_to` at 1, with the level in between.")},
           {kMode,
            Param::choice("mode", {"patterns", "distribution"},
                          "Pick one take's pattern and offset it at random, or draw a pattern from "
                          "the distribution of the source's takes.")},
           {kPattern,
            Param::signal(
                "pattern", Unit::kNone, 0, {0, 1e6},
                "The source's take to play, counted from 1 and wrapping around. With 0, any "
                "but the last one played.")},
           {kVariation,
            Param::signal(
                "variation", Unit::kNone, 1, {0, 3},
                "How much hits differ. At 0 each is `pattern`, or the most typical take.")},
           {kRadius,
            Param::signal("radius", Unit::kNone, 0, {0, 2},
                          "The largest random offset, as a fraction of the take's level. If "
                          "left out, each take has the radius that was fitted to it.")},
           {kVoices,
            Param::integer("voices", 16, {1, kMaxVoices},
                           "How many hits sound at once. One more fades out the oldest in 5 ms.")}},
      .outputs = Playback::outputs(),
      .example =
          "file: hits.safetensors, trigger: hit, sources: [wood, tin], morph_to: tin, "
          "morph: 0.3",
      .create = create_node<DictionaryPlayer>,
  };
}

}  // namespace thrum
