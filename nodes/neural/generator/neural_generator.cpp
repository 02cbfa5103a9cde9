// neural_generator: plays a new take of a WaveGAN or a SpecSinGAN at each trigger (Barahona-Ríos,
// "Deep learning for the synthesis of sound effects", chapters 5 and 6).
#include "nodes/neural/generator/neural_generator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "graph/node/voice_list.h"
#include "nodes/common/listed_names.h"
#include "nodes/dsp/core/mix.h"
#include "nodes/neural/generator/manual_workers.h"
#include "nodes/neural/generator/take_cache.h"
#include "nodes/neural/generator/take_models.h"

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
using TakeParams = std::array<float, 4>;
constexpr TakeParams kUnknown{NAN, NAN, NAN, NAN};

constexpr Range kRates{1.0 / 16, 4};
constexpr double kMaxVariation = 2;
constexpr double kStealSeconds = 0.01;
// Extra voices, in which stolen takes fade out.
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
  const double max_rate = setup.moves(kRate) || setup.number(kRate) > 2 ? kRates.max : 2;
  const TakeRequest fixed{.retarget = setup.number(kRetarget),
                          .layer_delay_seconds = setup.number(kLayerDelay),
                          .layer_gain_db = 20 * std::log10(setup.number(kLayerGain))};
  const std::string settings_key = fmt::format("{} {} {} {} ", max_rate, fixed.retarget,
                                               fixed.layer_delay_seconds, fixed.layer_gain_db);
  return *setup.shared<std::shared_ptr<TakeWorker>>(settings_key + path, [&] {
    auto worker = std::make_shared<TakeWorker>(
        TakeSource{loaded->model, path, fixed, derive_seed(loaded->fingerprint, settings_key),
                   setup.rate(), max_rate});
    ManualWorkers::enlist(worker);
    return worker;
  });
}

TakeCache make_cache(const Setup& setup, TakeModelLoader load) {
  const std::shared_ptr<TakeWorker> worker = worker_of(setup, load);
  const TakeSource& source = worker->source();
  const std::vector<std::string> known = source.model->classes();
  if (known.size() > TakeKey::kMaxClasses) {
    setup.fail(kModel,
               fmt::format("'{}' has more than {} classes", source.path, TakeKey::kMaxClasses));
  }
  return {worker, listed_names(setup, kClasses, known, source.path, "class"),
          setup.integer(kStock)};
}

class NeuralGenerator final : public BufferedNode<NeuralGenerator> {
 public:
  NeuralGenerator(const Setup& setup, TakeModelLoader load)
      : cache_(make_cache(setup, load)),
        rate_(setup.rate()),
        hits_(setup.integer(kVoices), setup.integer(kVoices) + kSpareHits) {
    setup.claim_memory(cache_.own_bytes() + hits_.bytes());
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
        hits_.remove_if([](const Hit& hit) { return hit.frames_left == 0; });
      });
    }
    if (const TakeParams now = take_params_at(io, block.frames - 1);
        update_target(now, last_on_wires_)) {
      cache_.follow(settings_of(target_));
    }
  }

  // The sequence of takes is not reset; otherwise every voice would play its first take again.
  void reset() noexcept override { hits_.clear(); }

  void seed(std::uint64_t value) noexcept override {
    cache_.restart(value);
    last_on_wires_ = last_steady_ = kUnknown;
  }

  void prefetch(std::span<const SteadyValue> in, RenderMode render_mode) noexcept override {
    TakeParams steady{};
    for (std::size_t i = 0; i < steady.size(); ++i) steady[i] = in[kClass + i].value_or(NAN);
    update_target(steady, last_steady_);
    cache_.refill(settings_of(target_), render_mode);
  }

  void prepare(Readiness readiness) override { cache_.prepare(readiness); }

  void continue_from(const NeuralGenerator& old) noexcept {
    cache_.continue_from(old.cache_);
    target_ = old.target_;
    last_on_wires_ = kUnknown;
    last_steady_ = old.last_steady_;
    hits_.continue_from(old.hits_, [&](const Hit& hit) {
      return Hit{hit, SharedTake(hit.take.get(), cache_.garbage())};
    });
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

  std::int64_t steal_frames() const { return std::lround(kStealSeconds * rate_); }

  static TakeParams take_params_at(const Ports& io, int frame) {
    return {io.in(kClass)[frame], io.in(kBlendClass)[frame], io.in(kBlend)[frame],
            io.in(kVariation)[frame]};
  }

  TakeSettings settings_of(const TakeParams& params) const {
    const auto whole = [](float value, double max) {
      return static_cast<int>(std::lround(std::clamp<double>(value, 0, max)));
    };
    return {whole(params[0], cache_.class_count() - 1), whole(params[1], cache_.class_count() - 1),
            whole(params[2] * TakeKey::kSteps, TakeKey::kSteps),
            whole(params[3] * TakeKey::kSteps, kMaxVariation * TakeKey::kSteps)};
  }

  // The cache follows whichever changed last: the values on the wires, or their steady values. An
  // idle voice learns only the second, and a curve in progress shows only in the first.
  bool update_target(const TakeParams& params, TakeParams& last) {
    bool changed = false;
    for (std::size_t i = 0; i < params.size(); ++i) {
      if (std::isnan(params[i]) || params[i] == last[i]) continue;
      target_[i] = last[i] = params[i];
      changed = true;
    }
    return changed;
  }

  void start(const Ports& io, int frame, FaultLog& log) {
    target_ = last_on_wires_ = take_params_at(io, frame);
    cache_.follow(settings_of(target_));
    SharedTake take = cache_.draw(log);
    if (!take) return;
    hits_.make_room([](const Hit& hit) { return hit.stolen; },
                    [&](Hit& hit) {
                      hit.stolen =
                          hit.frames_left > steal_frames();  // one that ends sooner needs no fade
                      if (hit.stolen) hit.frames_left = steal_frames();
                    });
    // A multiple of 64, which every level of a pyramid can halve exactly.
    const Position step = static_cast<Position>(1.0 * io.in(kRate)[frame] * kOneFrame / 64) * 64;
    const std::int64_t frames = (take->frames + Pyramid::kTailFrames) * kOneFrame / step;
    hits_.add({{.step = step,
                .gain = io.in(kTrigger)[frame] * io.in(kGain)[frame],
                .length_frames = frames,
                .frames_left = frames},
               std::move(take)});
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

  TakeCache cache_;  // before the hits, whose takes go to its bin
  double rate_;
  VoiceList<Hit> hits_;
  TakeParams target_{0, 0, 0, 1};
  TakeParams last_on_wires_ = kUnknown;
  TakeParams last_steady_ = kUnknown;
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
          "on. A take keeps the settings that it had at its trigger.",
      .params =
          {{kModel,
            Param::file("model", 1,
                        "A model from `thrum train wavegan`, `hifi-wavegan` or `specsingan`.")
                .required()},
           {kTrigger, Param::trigger("trigger", "Starts a take; the velocity scales its level.")
                          .or_at_start()},
           {kClasses,
            Param::names("classes", TakeKey::kMaxClasses,
                         "The model's classes that the next two choose among. With none, the "
                         "model's first plays.")},
           {kClass, Param::choice_among("class", "classes", "The class to play.")},
           {kBlendClass,
            Param::choice_among("blend_class", "classes", "The class that `blend` leads to.")},
           {kBlend, Param::signal("blend", Unit::kNone, 0, {0, 1},
                                  "From `class` at 0 to `blend_class` at 1, in steps of 0.05.")},
           {kVariation,
            Param::signal("variation", Unit::kNone, 1, {0, kMaxVariation},
                          "How far takes differ, in steps of 0.05: at 0 all are alike, and at 1 "
                          "they vary as trained.")},
           {kRate, Param::signal("rate", Unit::kRatio, 1, kRates, "Speed and pitch.")},
           {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Level.")},
           {kVoices, Param::integer(
                         "voices", 16, {1, kMaxVoices},
                         "How many takes sound at once. One more fades out the oldest in 10 ms.")},
           {kStock,
            Param::integer("stock", 4, {1, 64},
                           "How many takes of each class are kept ready in live play: the longest "
                           "burst that never reuses one.")},
           {kRetarget,
            Param::number("retarget", Unit::kNone, kMaxRetarget, {0, kMaxRetarget},
                          "For a SpecSinGAN: by what share a layer may be longer or shorter, at a "
                          "`variation` of 1.")},
           {kLayerDelay,
            Param::number("layer_delay", Unit::kSeconds, 0, {0, kMaxLayerDelaySeconds},
                          "For a SpecSinGAN: how late a layer may start, at a `variation` of 1.")},
           {kLayerGain, Param::number("layer_gain", Unit::kGain, 1, {1, 16},
                                      "For a SpecSinGAN: how much louder or softer a layer may be, "
                                      "at a `variation` of 1.")}},
      .outputs = {{"out", "The takes."}},
      .example =
          "model: generator.safetensors, trigger: hit, classes: [wood, tin], blend_class: tin, "
          "blend: 0.3",
      .create = create,
      .works_ahead = true,
  };
}

}  // namespace thrum
