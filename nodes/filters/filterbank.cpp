// filterbank: splits a sound into bands, scales each, and adds them up again.
#include <fmt/core.h>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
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
    if (states_.empty()) sums = {};
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const BandGroup& group = (*groups_)[i];
      run_band_filters(group, states_[i], samples, gather_gains(io, group, first, block, gains),
                       &sums[first], i > 0);
    }
    sum_band_rows(&sums[first], {write_from(io.out(), first) + first, frames});

    sleep_.observe(in, first, block);
    if (sleep_.may_sleep(block) && died_away()) reset();
  }

  void reset() noexcept override {
    if (sleep_.awake()) std::ranges::fill(states_, BandGroup::State{});
    sleep_ = {};
  }

  void continue_from(const Filterbank& old) noexcept {
    reset();
    // What rings in one band means nothing to another.
    if (!std::ranges::equal(*groups_, *old.groups_, {}, &BandGroup::direct, &BandGroup::direct)) {
      return;
    }
    std::ranges::copy(old.states_, states_.begin());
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
