// neural_generator: plays a new take of a WaveGAN or a SpecSinGAN at each trigger (Barahona-Ríos,
// "Deep learning for the synthesis of sound effects", chapters 5 and 6).
#include "nodes/neural/generator/neural_generator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/limits.h"
#include "graph/node/node_type.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/neural/generator/take_models.h"
#include "nodes/neural/generator/take_stock.h"

namespace thrum {
namespace {

enum {
  kModel,
  kTrigger,
  kClasses,
  kClass,
  kBlendClass,
  kBlend,
  kVariation,
  kRate,
  kGain,
  kVoices,
  kStock,
  kRetarget,
  kLayerDelay,
  kLayerGain
};

// The parameters that decide a take, from kClass on.
using Knobs = std::array<float, 4>;
constexpr Knobs kUnknown{NAN, NAN, NAN, NAN};

constexpr Range kRates{1.0 / 16, 4};
constexpr double kMaxVariation = 2;
constexpr double kStealSeconds = 0.01;
// Places for stolen takes to fade in. Past this many at once, the oldest is cut.
constexpr int kSpareHits = 16;

struct LoadedModel {
  std::shared_ptr<const TakeModel> model;
  std::uint64_t fingerprint;
};

std::shared_ptr<TakeWorker> worker_of(const Setup& setup, TakeModelLoader load) {
  if (setup.paths(kModel).empty()) setup.fail(kModel, "there is no model to play");
  const std::string& path = setup.paths(kModel)[0];
  const auto loaded = setup.shared<LoadedModel>(path, [&] {
    const std::string bytes = setup.read_file(path);
    return LoadedModel{load(bytes, path), std::hash<std::string>()(bytes)};
  });
  const double fastest = setup.moves(kRate) || setup.number(kRate) > 2 ? kRates.max : 2;
  const TakeRequest fixed{.retarget = setup.number(kRetarget),
                          .layer_delay_seconds = setup.number(kLayerDelay),
                          .layer_gain_db = 20 * std::log10(setup.number(kLayerGain))};
  const std::string recipe = fmt::format("{} {} {} {} ", fastest, fixed.retarget,
                                         fixed.layer_delay_seconds, fixed.layer_gain_db);
  return *setup.shared<std::shared_ptr<TakeWorker>>(recipe + path, [&] {
    return std::make_shared<TakeWorker>(TakeSource{loaded->model, path, fixed,
                                                   derive_seed(loaded->fingerprint, recipe),
                                                   setup.rate(), fastest});
  });
}

TakeCache stock_of(const Setup& setup, TakeModelLoader load) {
  const std::shared_ptr<TakeWorker> worker = worker_of(setup, load);
  const TakeSource& source = worker->source();
  const std::vector<std::string> known = source.model->classes();
  if (known.size() > TakeKey::kMaxClasses) {
    setup.fail(kModel,
               fmt::format("'{}' has more than {} classes", source.path, TakeKey::kMaxClasses));
  }
  std::vector<int> classes;
  for (const std::string& name : setup.names(kClasses)) {
    const auto found = std::ranges::find(known, name);
    if (found == known.end()) {
      setup.fail(kClasses,
                 fmt::format("'{}' has no class '{}'{}", source.path, name, suggest(name, known)));
    }
    classes.push_back(static_cast<int>(found - known.begin()));
  }
  if (classes.empty()) classes = {0};
  return {worker, classes, setup.integer(kStock)};
}

class NeuralGenerator final : public BufferedNode<NeuralGenerator> {
 public:
  NeuralGenerator(const Setup& setup, TakeModelLoader load)
      : stock_(stock_of(setup, load)), rate_(setup.rate()), voices_(setup.integer(kVoices)) {
    setup.claim_memory(stock_.own_bytes() + most_hits() * sizeof(Hit));
  }

  NeuralGenerator(const NeuralGenerator& prototype)
      : BufferedNode(prototype),
        stock_(prototype.stock_),
        rate_(prototype.rate_),
        voices_(prototype.voices_) {
    hits_.reserve(most_hits());
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& trigger = io.in(kTrigger);
    if (hits_.empty() && trigger.silent()) {
      io.out().set(0);
    } else {
      float* out = io.out().write_zeros();
      for_each_hit(trigger, block, [&](int begin, int end, float velocity) {
        if (velocity != 0) start(io, begin, *block.faults);
        for (Hit& hit : hits_) play(hit, {out + begin, out + end});
        std::erase_if(hits_, [](const Hit& hit) { return hit.frames_left == 0; });
      });
    }
    if (const Knobs now = knobs_at(io, block.frames - 1); aim_at(now, seen_)) {
      stock_.follow(settings_of(aim_));
    }
  }

  // The takes go on like the random stream; otherwise every voice would play its first again.
  void reset() noexcept override { hits_.clear(); }

  void seed(std::uint64_t value) noexcept override {
    stock_.restart(value);
    seen_ = told_ = kUnknown;
  }

  void prefetch(std::span<const SteadyValue> in, RenderMode render_mode) noexcept override {
    Knobs heading{};
    for (std::size_t i = 0; i < heading.size(); ++i) heading[i] = in[kClass + i].value_or(NAN);
    aim_at(heading, told_);
    stock_.restock(settings_of(aim_), render_mode);
  }

  void prepare(Readiness readiness) override { stock_.prepare(readiness); }

  void continue_from(const NeuralGenerator& old) noexcept {
    stock_.continue_from(old.stock_);
    aim_ = old.aim_;
    seen_ = kUnknown;
    told_ = old.told_;
    hits_.clear();
    for (const Hit& hit : std::span(old.hits_).last(std::min(old.hits_.size(), most_hits()))) {
      hits_.push_back({hit, SharedTake(hit.take.get(), stock_.bin())});
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kTrigger] == 0.0F || in[kGain] == 0.0F);
  }

  double gap_seconds() const noexcept override {
    std::int64_t frames = 0;
    for (const Hit& hit : hits_) frames = std::max(frames, hit.length_frames);
    return static_cast<double>(frames) / rate_;
  }

 private:
  struct Playhead {
    Position position = 0;
    Position step = kOneFrame;
    float gain = 1;
    std::int64_t length_frames = 0;
    std::int64_t frames_left = 0;
    bool stolen = false;
  };

  struct Hit : Playhead {
    SharedTake take;
  };

  std::size_t most_hits() const { return voices_ + kSpareHits; }
  std::int64_t steal_frames() const { return std::lround(kStealSeconds * rate_); }

  static Knobs knobs_at(const Ports& io, int frame) {
    return {io.in(kClass)[frame], io.in(kBlendClass)[frame], io.in(kBlend)[frame],
            io.in(kVariation)[frame]};
  }

  TakeSettings settings_of(const Knobs& knobs) const {
    const auto whole = [](float value, double most) {
      return static_cast<int>(std::lround(std::clamp<double>(value, 0, most)));
    };
    return {whole(knobs[0], stock_.class_count() - 1), whole(knobs[1], stock_.class_count() - 1),
            whole(knobs[2] * TakeKey::kSteps, TakeKey::kSteps),
            whole(knobs[3] * TakeKey::kSteps, kMaxVariation * TakeKey::kSteps)};
  }

  // The stock follows whichever changed last: what the wires carry, or where they are heading. An
  // idle voice learns only the second, and a curve on its way shows only in the first.
  bool aim_at(const Knobs& knobs, Knobs& last) {
    bool changed = false;
    for (std::size_t i = 0; i < knobs.size(); ++i) {
      if (std::isnan(knobs[i]) || knobs[i] == last[i]) continue;
      aim_[i] = last[i] = knobs[i];
      changed = true;
    }
    return changed;
  }

  void start(const Ports& io, int frame, FaultLog& log) {
    aim_ = seen_ = knobs_at(io, frame);
    stock_.follow(settings_of(aim_));
    SharedTake take = stock_.draw(log);
    if (!take) return;
    make_room();
    // A multiple of 64, which every level of a pyramid can halve exactly.
    const Position step = static_cast<Position>(1.0 * io.in(kRate)[frame] * kOneFrame / 64) * 64;
    const std::int64_t frames = (take->frames + Pyramid::kTailFrames) * kOneFrame / step;
    hits_.push_back({{.step = step,
                      .gain = io.in(kTrigger)[frame] * io.in(kGain)[frame],
                      .length_frames = frames,
                      .frames_left = frames},
                     std::move(take)});
  }

  void make_room() {
    if (hits_.size() == most_hits()) hits_.erase(hits_.begin());
    int kept = 0;
    for (auto hit = hits_.rbegin(); hit != hits_.rend(); ++hit) {
      if (hit->stolen || ++kept < voices_ || hit->frames_left <= steal_frames()) continue;
      hit->stolen = true;
      hit->frames_left = steal_frames();
    }
  }

  void play(Hit& hit, std::span<float> out) const {
    out = out.first(std::min<std::int64_t>(std::ssize(out), hit.frames_left));
    std::array<float, kMaxFrames> scratch;
    const float* samples =
        hit.take->samples.read(hit.position, hit.step, std::span(scratch).first(out.size()));
    if (hit.stolen) {
      const float slope = hit.gain / static_cast<float>(steal_frames());
      for (int i = 0; i < std::ssize(out); ++i) {
        out[i] += samples[i] * (slope * static_cast<float>(hit.frames_left - i));
      }
    } else {
      add_scaled(samples, hit.gain, out);
    }
    hit.position += std::ssize(out) * hit.step;
    hit.frames_left -= std::ssize(out);
  }

  TakeCache stock_;  // before the hits, whose takes go to its bin
  double rate_;
  int voices_;
  std::vector<Hit> hits_;  // oldest first
  Knobs aim_{0, 0, 0, 1};
  Knobs seen_ = kUnknown;
  Knobs told_ = kUnknown;
};

std::unique_ptr<Node> create(const Setup& setup) {
  return create_neural_generator(setup, [](const std::string& bytes, const std::string& path) {
    return load_take_model(decode_tensors(bytes, path));
  });
}

}  // namespace

std::unique_ptr<Node> create_neural_generator(const Setup& setup, TakeModelLoader load) {
  return std::make_unique<NeuralGenerator>(setup, load);
}

NodeType neural_generator_type() {
  return {
      .name = "neural_generator",
      .category = "neural",
      .help =
          "Plays a new take from a trained generator at each trigger, while earlier takes ring "
          "on. A take keeps the settings that stood at its trigger.",
      .params =
          {Param::file("model", 1,
                       "A model from `thrum train wavegan`, `hifi-wavegan` or `specsingan`.")
               .required(),
           Param::trigger("trigger", "Starts a take; the velocity scales its level.").or_at_start(),
           Param::names("classes", TakeKey::kMaxClasses,
                        "The model's classes that the next two choose among. With none, the "
                        "model's first plays."),
           Param::choice_among("class", "classes", "The class to play."),
           Param::choice_among("blend_class", "classes", "The class that `blend` leads to."),
           Param::signal("blend", Unit::kNone, 0, {0, 1},
                         "From `class` at 0 to `blend_class` at 1, in steps of 0.05."),
           Param::signal("variation", Unit::kNone, 1, {0, kMaxVariation},
                         "How far takes differ, in steps of 0.05: at 0 all are alike, and at 1 "
                         "they vary as trained."),
           Param::signal("rate", Unit::kRatio, 1, kRates, "Speed and pitch."),
           Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Level."),
           Param::integer("voices", 16, {1, kMaxVoices},
                          "How many takes sound at once. One more fades out the oldest in 10 ms."),
           Param::integer("stock", 4, {1, 64},
                          "How many takes of each class are kept ready in live play: the longest "
                          "burst that never reuses one."),
           Param::number("retarget", Unit::kNone, kMaxRetarget, {0, kMaxRetarget},
                         "For a SpecSinGAN: by what share a layer may be longer or shorter, at a "
                         "`variation` of 1."),
           Param::number("layer_delay", Unit::kSeconds, 0, {0, kMaxLayerDelaySeconds},
                         "Likewise, how late a layer may start."),
           Param::number("layer_gain", Unit::kGain, 1, {1, 16},
                         "Likewise, how much louder or softer a layer may be.")},
      .outputs = {{"out", "The takes."}},
      .example =
          "model: generator.safetensors, trigger: hit, classes: [wood, tin], blend_class: tin, "
          "blend: 0.3",
      .create = create,
      .works_ahead = true,
  };
}

}  // namespace thrum
