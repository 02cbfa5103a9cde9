// dictionary_player: plays hits that are composed from a fitted dictionary (Ahmad and Kondoz,
// "Generation of Non-Repetitive Everyday Impact Sounds for Interactive Applications", section 6).
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/limits.h"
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

// Places for stolen hits to fade in. Past this many at once, the oldest is cut.
constexpr int kSpareHits = 8;

std::shared_ptr<const WaveBank> load_bank(const Setup& setup) {
  const std::string& path = setup.paths(kFile).at(0);
  const std::array used{setup.used(0), setup.used(1), setup.used(2)};
  try {
    return setup.shared<WaveBank>(fmt::format("{} {} {} {}", used[0], used[1], used[2], path), [&] {
      return make_wave_bank(decode_dictionary(setup.read_file(path), path), setup.rate(), used);
    });
  } catch (const Error& error) {
    setup.fail(kFile, error.cause());
    throw;
  }
}

// For each option of `source`, its place in the bank.
std::vector<int> listed_sources(const Setup& setup, const WaveBank& bank) {
  const std::vector<std::string> known = names_of(bank.sources);
  std::vector<int> places;
  for (const std::string& name : setup.names(kSources)) {
    const auto found = std::ranges::find(known, name);
    if (found == known.end()) {
      setup.fail(kSources, fmt::format("'{}' has no source '{}'{}", setup.paths(kFile)[0], name,
                                       suggest(name, known)));
    }
    places.push_back(static_cast<int>(found - known.begin()));
  }
  if (places.empty()) places.push_back(0);
  return places;
}

class DictionaryPlayer final : public BufferedNode<DictionaryPlayer> {
 public:
  explicit DictionaryPlayer(const Setup& setup)
      : rate_(setup.rate()),
        voices_(setup.integer(kVoices)),
        has_radius_(setup.given(kRadius)),
        bank_(load_bank(setup)),
        sources_(listed_sources(setup, *bank_)),
        composer_(bank_) {
    setup.claim_memory((voices_ + kSpareHits) * sizeof(Hit) + bank_->atom_count * sizeof(double));
    hits_.resize(voices_ + kSpareHits);
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& trigger = io.in(kTrigger);
    const bool sounds = count_ > 0 || !trigger.silent();
    for (int port = 0; port < kFileOutputs; ++port) {
      if (bank_->routing[port] < 0) continue;
      sounds ? void(io.out(port).write_zeros()) : io.out(port).set(0);
    }
    if (!sounds) return;
    for_each_hit(trigger, block, [&](int begin, int end, float velocity) {
      if (velocity != 0) start(io, begin);
      for (Hit& hit : sounding()) play(hit, io, begin, end);
      drop_finished();
    });
  }

  void reset() noexcept override { count_ = 0; }

  void seed(std::uint64_t value) noexcept override {
    BufferedNode::seed(value);
    composer_.forget();
  }

  void continue_from(const DictionaryPlayer& old) noexcept {
    composer_.continue_from(old.composer_);
    const bool same_waves = old.bank_->waves.size() == bank_->waves.size();
    count_ = same_waves ? std::min(old.count_, hits_.size()) : 0;
    std::copy_n(old.hits_.begin() + (old.count_ - count_), count_, hits_.begin());
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F);
  }

  double gap_seconds() const noexcept override {
    int frames = 0;
    for (std::size_t i = 0; i < count_; ++i) frames = std::max(frames, hits_[i].recipe.frames);
    return frames / rate_;
  }

 private:
  struct Hit {
    int position = 0;
    Recipe recipe;
  };

  std::span<Hit> sounding() { return std::span(hits_).first(count_); }

  void drop_finished() {
    const auto finished = [](const Hit& hit) { return hit.position >= hit.recipe.frames; };
    count_ = std::remove_if(hits_.begin(), hits_.begin() + count_, finished) - hits_.begin();
  }

  void make_room() {
    int kept = 0;
    for (std::size_t i = count_; i-- > 0;) {
      const int faded_at = hits_[i].position + bank_->fade_frames;
      int& end = hits_[i].recipe.frames;
      if (end > faded_at && ++kept >= voices_) end = faded_at;
    }
    if (count_ < hits_.size()) return;
    hits_[0].recipe.frames = 0;
    drop_finished();
  }

  void start(const Ports& io, int frame) {
    make_room();
    const auto at = [&](int param) -> double { return io.in(param)[frame]; };
    const HitSettings settings{.source = sources_[static_cast<int>(at(kSource))],
                               .morph_to = sources_[static_cast<int>(at(kMorphTo))],
                               .morph = at(kMorph),
                               .from_distribution = io.choice(kMode) == kDistribution,
                               .pattern = static_cast<int>(std::lround(at(kPattern))),
                               .variation = at(kVariation),
                               .radius = has_radius_ ? std::optional(at(kRadius)) : std::nullopt};
    Hit& hit = hits_[count_++];
    hit.position = 0;
    composer_.compose(settings, io.in(kTrigger)[frame], random(), hit.recipe);
  }

  void render(const Hit& hit, int signal, std::span<float> samples) const {
    std::array<WeightedRun, Recipe::kMaxTerms> runs;
    std::size_t count = 0;
    for (const Recipe::Term& term : std::span(hit.recipe.terms).first(hit.recipe.count)) {
      const WaveBank::Wave& wave = bank_->waves[term.wave];
      if (hit.position < wave.frames)
        runs[count++] = {&wave.signals[signal][hit.position], term.gain};
    }
    weighted_sum(nullptr, std::span(runs).first(count), samples);
    const int left = hit.recipe.frames - hit.position;
    for (int i = std::max(0, left - bank_->fade_frames); i < std::ssize(samples); ++i) {
      samples[i] *= static_cast<float>(left - i) / bank_->fade_frames;
    }
  }

  void play(Hit& hit, const Ports& io, int begin, int end) const {
    const int frames = std::min(end - begin, hit.recipe.frames - hit.position);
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
  int voices_;
  bool has_radius_;
  std::shared_ptr<const WaveBank> bank_;
  std::vector<int> sources_;
  HitComposer composer_;
  std::vector<Hit> hits_;  // oldest first
  std::size_t count_ = 0;
};

}  // namespace

NodeType dictionary_player_type() {
  return {
      .name = "dictionary_player",
      .category = "variation",
      .help =
          "Plays a new hit from a dictionary of takes at each trigger, while earlier hits ring "
          "on. A hit keeps the settings that stood at its trigger.",
      .params =
          {Param::file("file", 1, "A dictionary from `thrum fit dictionary`.").required(),
           Param::trigger("trigger", "Starts a hit; the velocity scales its level.").or_at_start(),
           Param::names("sources", Dictionary::kMaxSources,
                        "The file's sources that the next two choose among. With none, the file's "
                        "first plays."),
           Param::choice_among("source", "sources", "The source to play."),
           Param::choice_among("morph_to", "sources", "The source that `morph` leads to."),
           Param::signal("morph", Unit::kNone, 0, {0, 1},
                         "From `source` at 0 to `morph_to` at 1, with the level in between."),
           Param::choice("mode", {"patterns", "distribution"},
                         "Pick one take's pattern and offset it at random, or draw a pattern from "
                         "the distribution of the source's takes."),
           Param::signal("pattern", Unit::kNone, 0, {0, 1e6},
                         "The source's take to play, counted from 1 and round again. With 0, any "
                         "but the last one played."),
           Param::signal("variation", Unit::kNone, 1, {0, 3},
                         "How far hits stray. At 0 each is `pattern`, or the most typical take."),
           Param::signal("radius", Unit::kNone, 0, {0, 2},
                         "Of the sphere that holds the offset, as a share of the take's level. If "
                         "left out, each take has the radius that was fitted to it."),
           Param::integer("voices", 16, {1, kMaxVoices},
                          "How many hits sound at once. One more fades out the oldest in 5 ms.")},
      .outputs = Playback::outputs(),
      .example =
          "file: hits.safetensors, trigger: hit, sources: [wood, tin], morph_to: tin, "
          "morph: 0.3",
      .create = create_node<DictionaryPlayer>,
  };
}

}  // namespace thrum
