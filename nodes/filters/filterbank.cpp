// filterbank: splits a sound into bands, scales each, and adds them up again.
#include <fmt/core.h>

#include <utility>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "graph/node/signal_math.h"
#include "nodes/common/sleep_tracker.h"
#include "nodes/dsp/filters/band_filters.h"

namespace thrum {
namespace {

enum { kIn, kScale, kBands, kLow, kHigh, kGains };

constexpr int kMaxBands = 256;

using Rows = std::array<BandGroup::Row, kMaxFrames>;

int count_bands(const Setup& setup) {
  const int gains = setup.list_size(kGains);
  if (gains == 0) return setup.integer(kBands);
  if (setup.given(kBands) && gains != setup.integer(kBands)) {
    setup.fail(kGains, fmt::format("{} bands need as many gains, but there are {}",
                                   setup.integer(kBands), gains));
  }
  return gains;
}

class Filterbank final : public BufferedNode<Filterbank> {
 public:
  explicit Filterbank(const Setup& setup)
      : gain_count_(setup.list_size(kGains)),
        first_gain_(gain_count_ > 0 ? setup.list_start(kGains) : 0) {
    const int bands = count_bands(setup);
    const auto scale = static_cast<BandScale>(setup.integer(kScale));
    const double low_hz = setup.number(kLow);
    const double high_hz = setup.number(kHigh);
    if (high_hz < low_hz + 1) {
      setup.fail(setup.given(kHigh) ? kHigh : kLow, "'high' must be at least 1 Hz above 'low'");
    }
    groups_ = setup.shared<std::vector<BandGroup>>(
        fmt::format("{} {} {} {}", setup.integer(kScale), bands, low_hz, high_hz),
        [&] { return design_band_filters(scale, bands, low_hz, high_hz, setup.rate()); });
    setup.claim_memory(groups_->size() * sizeof(BandGroup::State));
    states_.resize(groups_->size());
    rests_.resize(groups_->size());
    // A band answers about one period of its width late, and the first band is the narrowest.
    lag_seconds_ = 1 / (band_edges(scale, bands, low_hz, high_hz)[1] - low_hz);
  }

  void process(const Ports& io, Block block) noexcept override {
    const Signal& in = io.in(kIn);
    const int first = sleep_.first_frame(in, block);
    if (first == block.frames) return io.out().set(0);
    sleep_.wake();

    const std::size_t frames = block.frames - first;
    std::array<float, kMaxFrames> held;
    if (in.constant()) held.fill(in[0]);
    const std::span samples(in.constant() ? held.data() : in.at(first), frames);
    alignas(64) Rows sums;
    alignas(64) Rows gains;
    if (block.clock % kMaxFrames == 0) plan_rests(io, block.detail);
    bool sounds = false;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const BandGroup& group = (*groups_)[i];
      const int begin = first_frame_of(io, i, first, block);
      if (begin == block.frames) continue;
      if (!sounds) std::fill(sums.begin() + first, sums.begin() + begin, BandGroup::Row{});
      std::span<const BandGroup::Row> rows = gather_gains(io, group, begin, block, gains);
      if (rests_[i].is_fading()) rows = fade(rests_[i], rows.size() == 1, begin, block, gains);
      run_band_filters(group, states_[i], samples.subspan(begin - first), rows, &sums[begin],
                       std::exchange(sounds, true));
    }
    if (sounds) {
      sum_band_rows(&sums[first], {write_from(io.out(), first) + first, frames});
    } else {
      io.out().set(0);
    }

    sleep_.observe(in, first, block);
    if (sleep_.may_sleep(block) && died_away()) reset();
  }

  void reset() noexcept override {
    if (sleep_.awake()) std::ranges::fill(states_, BandGroup::State{});
    std::ranges::fill(rests_, Rest{});
    sleep_ = {};
  }

  void continue_from(const Filterbank& old) noexcept {
    reset();
    // What rings in one band means nothing to another.
    if (!std::ranges::equal(*groups_, *old.groups_, {}, &BandGroup::direct, &BandGroup::direct)) {
      return;
    }
    std::ranges::copy(old.states_, states_.begin());
    std::ranges::copy(old.rests_, rests_.begin());
    sleep_ = old.sleep_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    const auto closed = [](SteadyValue gain) { return gain == 0.0F; };
    return quiet_if(
        in[kIn] == 0.0F ||
        (gain_count_ > 0 && std::ranges::all_of(in.subspan(first_gain_, gain_count_), closed)));
  }

  double gap_seconds() const noexcept override { return sleep_.awake() ? lag_seconds_ : 0; }

 private:
  // At low detail, a group whose gains are all faint fades out over one stretch of kMaxFrames. Its
  // filters then stand still, so that a hit finds them at their full level.
  struct Rest {
    enum class Stage { kNone, kFadingOut, kResting, kFadingIn };
    Stage stage = Stage::kNone;
    float waking_gain = 0;

    bool is_fading() const { return stage == Stage::kFadingOut || stage == Stage::kFadingIn; }
  };

  float largest_gain(const Ports& io, int first_band, int last_band, int frame) const {
    float largest = gain_count_ == 0 ? 1 : 0;
    for (int band = first_band; gain_count_ > 0 && band <= last_band; ++band)
      largest = std::max(largest, std::abs(io.in(first_gain_ + band)[frame]));
    return largest;
  }

  float largest_gain(const Ports& io, const BandGroup& group, int frame) const {
    return largest_gain(io, group.band[0], group.band[group.lanes - 1], frame);
  }

  void plan_rests(const Ports& io, Detail detail) {
    using Stage = Rest::Stage;
    const float faint =
        detail.is_full() ? 0 : detail.faint * largest_gain(io, 0, gain_count_ - 1, 0);
    for (std::size_t i = 0; i < rests_.size(); ++i) {
      Rest& rest = rests_[i];
      const bool is_off = rest.stage == Stage::kFadingOut || rest.stage == Stage::kResting;
      if (!detail.is_full() && largest_gain(io, (*groups_)[i], 0) <= (is_off ? 2 : 1) * faint) {
        rest = {is_off ? Stage::kResting : Stage::kFadingOut, 4 * faint};
      } else {
        // A hit may not wait for a fade.
        const bool is_hit = is_off && largest_gain(io, (*groups_)[i], 0) > rest.waking_gain;
        rest.stage = is_off && !is_hit ? Stage::kFadingIn : Stage::kNone;
      }
    }
  }

  // block.frames if the group rests throughout.
  int first_frame_of(const Ports& io, std::size_t index, int first, Block block) {
    Rest& rest = rests_[index];
    if (rest.stage != Rest::Stage::kResting) return first;
    const BandGroup& group = (*groups_)[index];
    int begin = block.frames;
    for (int band = group.band[0]; band <= group.band[group.lanes - 1]; ++band) {
      const Signal& gain = io.in(first_gain_ + band);
      if (peak(gain, block.frames) <= rest.waking_gain) continue;
      for (int frame = first; frame < begin; ++frame) {
        if (std::abs(gain[frame]) > rest.waking_gain) begin = frame;
      }
    }
    if (begin < block.frames) rest = {};
    return begin;
  }

  static std::span<const BandGroup::Row> fade(const Rest& rest, bool is_steady, int begin,
                                              Block block, Rows& rows) {
    if (is_steady) std::fill(rows.begin() + begin + 1, rows.begin() + block.frames, rows[begin]);
    for (int frame = begin; frame < block.frames; ++frame) {
      const float part = static_cast<float>((block.clock + frame) % kMaxFrames + 1) / kMaxFrames;
      for (float& gain : rows[frame])
        gain *= rest.stage == Rest::Stage::kFadingIn ? part : 1 - part;
    }
    return std::span(rows).subspan(begin, block.frames - begin);
  }

  // Fills and returns a row for each frame from `first`, or just one if no gain moves.
  std::span<const BandGroup::Row> gather_gains(const Ports& io, const BandGroup& group, int first,
                                               Block block, Rows& rows) const {
    static constexpr Signal kUnused;
    if (gain_count_ == 0) {
      rows[first].fill(1);
      return {&rows[first], 1};
    }
    std::array<MaskedSignal, BandGroup::kLanes> lanes;
    bool moves = false;
    for (int lane = 0; lane < BandGroup::kLanes; ++lane) {
      const Signal& gain = lane < group.lanes ? io.in(first_gain_ + group.band[lane]) : kUnused;
      lanes[lane] = {gain.at(0), gain.constant() ? 0 : ~0};
      rows[first][lane] = gain[0];
      moves = moves || !gain.constant();
    }
    if (moves) gather_band_rows(lanes, block.frames, rows.data());
    return std::span(rows).subspan(first, moves ? block.frames - first : 1);
  }

  bool died_away() const {
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (rests_[i].stage == Rest::Stage::kResting) continue;
      for (const BandGroup::Pair& pole : states_[i]) {
        for (int lane = 0; lane < (*groups_)[i].lanes; ++lane) {
          if (std::abs(pole.low[lane]) + std::abs(pole.band[lane]) >= kInaudible) return false;
        }
      }
    }
    return true;
  }

  int gain_count_;
  int first_gain_;
  double lag_seconds_ = 0;
  std::shared_ptr<const std::vector<BandGroup>> groups_;
  std::vector<BandGroup::State> states_;
  std::vector<Rest> rests_;
  SleepTracker sleep_;
};

}  // namespace

NodeType filterbank_type() {
  return {
      .name = "filterbank",
      .category = "filters",
      .help =
          "Splits a sound into steep bands and mixes them, each with its own gain. Equal gains "
          "give a flat response from `low` to `high`, and nothing outside. A band passes sound "
          "about 1 / its width in Hz late, but follows its gain at once. Bands above Nyquist "
          "are dropped.",
      .params = {{kIn, Param::audio("in", "The sound to split.")},
                 {kScale, Param::choice("scale", {"erb", "bark", "log", "linear"},
                                        "The scale on which the bands are equally wide.")
                              .fixed()},
                 {kBands,
                  Param::integer("bands", 16, {1, kMaxBands},
                                 "The number of bands. With `gains`, the length of that list.")},
                 {kLow, Param::number("low", Unit::kHertz, 20, {1, 96000},
                                      "The lower edge of the first band.")},
                 {kHigh, Param::number("high", Unit::kHertz, 20000, {1, 96000},
                                       "The upper edge of the last band.")},
                 {kGains, Param::signal_list(
                              "gains", Unit::kGain, {-1000, 1000}, kMaxBands,
                              "One gain for each band, lowest first. Without it, all are 1.")}},
      .outputs = {{"out", "The sum of the bands."}},
      .example = "in: source, scale: erb, gains: [1, 0.5, 0.25, 1, 0.7, 0.2, 0.4, 0.3]",
      .create = create_node<Filterbank>,
  };
}

}  // namespace thrum
