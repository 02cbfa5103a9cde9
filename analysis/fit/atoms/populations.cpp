#include "analysis/fit/atoms/populations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

namespace thrum::atoms {
namespace {

constexpr double kMinShare = 0.02;
// More impacts at once than this cost time, and sound like the bed.
constexpr double kMaxOverlap = 24;

double octave_centre_hz(int octave) {
  return std::ldexp(kFirstOctaveHz * std::numbers::sqrt2, octave);
}

// A positive quantity that is straight, in logarithms, between knots spread over the octaves.
struct Contour {
  std::span<const double> knots;
  double typical = 1;
  double step = 1;  // the factor for one unit of a trait

  double at(double freq_hz = 1000) const {
    const double octaves = std::log2(freq_hz / octave_centre_hz(0));
    const double place = std::clamp(octaves / (kOctaves - 1), 0.0, 1.0) * (knots.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    const std::size_t above = std::min(below + 1, knots.size() - 1);
    return typical * std::pow(step, std::lerp(knots[below], knots[above], place - below));
  }
};

struct NoiseTraits {
  Contour weight, rate_hz, decay_seconds, ripple, attack;
};

constexpr std::array kNoKnots{0.0};
constexpr Contour kSudden{kNoKnots, 0.001, 1};

// Weights are powers, over that of the bed.
class Traits {
  std::span<const double> unread_;
  PopulationSet dropped_;

  Contour read(std::size_t knots, double typical, double step) {
    const Contour contour{unread_.first(knots), typical, step};
    unread_ = unread_.subspan(knots);
    return contour;
  }

 public:
  Traits(std::span<const double> values, PopulationSet dropped)
      : unread_(values), dropped_(dropped) {
    assert(unread_.empty());
    if (dropped[kOctaves]) clicks.weight.typical = 0;
    if (dropped[kOctaves + 1]) patter.weight.typical = 0;
    if (dropped[kOctaves + 2]) accents.weight.typical = 0;
  }

  Contour chirp_weight = read(kOctaves, 0.2, 3);
  Contour chirp_rate_hz = read(4, 150, 2.5);
  Contour chirp_decay_seconds = read(3, 0.04, 1.8);
  Contour chirp_rise = read(2, 1, 1.2);
  NoiseTraits clicks{read(4, 0.05, 3), read(1, 60, 2.5), read(1, 0.003, 1.6), read(1, 1, 1.6),
                     kSudden};
  NoiseTraits patter{read(kOctaves, 0.3, 3), read(1, 150, 2.5), read(2, 0.03, 2), read(1, 1, 1.6),
                     read(1, 0.01, 2.5)};
  NoiseTraits accents{read(5, 0.08, 3), read(1, 8, 2), read(3, 0.05, 2), read(1, 1, 1.6),
                      read(1, 0.005, 2.5)};

  double total_weight(double freq_hz) const {
    // Accents are too rare to add all their power to the typical level.
    return 1 + chirp_weight_at(freq_hz) + clicks.weight.at(freq_hz) + patter.weight.at(freq_hz) +
           accents.weight.at(freq_hz) / 3;
  }

  double chirp_weight_at(double freq_hz) const {
    const double octaves = std::log2(freq_hz / kFirstOctaveHz);
    if (octaves < 0 || octaves >= kOctaves || dropped_[static_cast<int>(octaves)]) return 0;
    return chirp_weight.at(octave_centre_hz(static_cast<int>(octaves)));
  }
};

// The power of a population at a gain of 1, over that of one impact as it starts.
double duty(const Population& population, double decay_seconds) {
  const double skew = population.gain_skew;
  const double range = population.gain_range;
  const double mean_square =
      skew / (2 - skew) * (1 - std::pow(range, skew - 2)) / (std::pow(range, skew) - 1);
  const double fall = std::log(1e6) / decay_seconds;
  const double rise = fall * population.attack_seconds;
  const double after_attack = 2 * (1 - std::exp(-rise) * (1 + rise)) / (rise * rise);
  return population.rate_hz * mean_square * after_attack / fall;
}

void add_chirps(const Traits& traits, const Spectrum& levels, int octave, Model& model) {
  const double low_hz = std::ldexp(kFirstOctaveHz, octave);
  const double freq_hz = octave_centre_hz(octave);
  const double share = traits.chirp_weight_at(freq_hz) / traits.total_weight(freq_hz);
  if (share < kMinShare) return;

  Chirps chirps;
  chirps.name = fmt::format("rings{:.0f}", low_hz);
  chirps.freq_hz = freq_hz;
  chirps.decay_seconds = std::clamp(
      traits.chirp_decay_seconds.at(freq_hz) * std::sqrt(1000 / freq_hz), 4 / freq_hz, 1.0);
  chirps.rate_hz = std::min(traits.chirp_rate_hz.at(freq_hz) * std::sqrt(freq_hz / 1000),
                            kMaxOverlap / chirps.decay_seconds);
  chirps.rise = traits.chirp_rise.at(freq_hz) - 0.95;
  chirps.gain_range = 16;
  chirps.gain_skew = 1;
  chirps.attack_seconds = 1 / freq_hz;
  const double slope =
      (value_at(levels, 1.8 * low_hz) - value_at(levels, 1.1 * low_hz)) / std::log(1.8 / 1.1);
  chirps.gain_tilt = std::clamp(slope + 0.5, -2.0, 2.0);
  const double power = share * std::exp(2 * value_at(levels, freq_hz)) * kWhiteDensity * low_hz;
  chirps.gain = std::sqrt(2 * power / duty(chirps, chirps.decay_seconds));
  model.chirps.push_back(chirps);
}

void add_noises(const Traits& traits, const NoiseTraits& own, const Spectrum& levels, Noises noises,
                Model& model) {
  const double longest = std::max(own.decay_seconds.at(kLowHz), own.decay_seconds.at(kHighHz));
  noises.rate_hz = std::min(own.rate_hz.at(), kMaxOverlap / longest);
  noises.attack_seconds = std::min(own.attack.at(), 0.5) * own.decay_seconds.at();
  const double ripple = own.ripple.at() * std::numbers::ln2;
  noises.ripple = std::exp(std::min(ripple, 1.2));
  const double ripple_power =
      std::sinh(2 * std::log(noises.ripple)) / (2 * std::log(noises.ripple));
  bool heard = false;
  // A point for each of the node's subbands.
  for (int band = 0; band < kBands; band += 2) {
    const double freq_hz = bed_edges_hz()[band + 1];
    const double share = own.weight.at(freq_hz) / traits.total_weight(freq_hz);
    const double decay_seconds = own.decay_seconds.at(freq_hz);
    const double gain = std::exp(std::min(levels[band], levels[band + 1])) *
                        std::sqrt(share / ripple_power / duty(noises, decay_seconds));
    noises.points.push_back({freq_hz, decay_seconds, gain});
    heard = heard || share * std::max(1.0, 30 / noises.rate_hz) >= kMinShare;
  }
  if (heard) model.noises.push_back(noises);
}

}  // namespace

Model populate(std::span<const double> values, const Spectrum& levels, PopulationSet dropped) {
  const Traits traits(values, dropped);
  Model model;
  for (int band = 0; band < kBands; ++band) {
    model.bed[band] = std::exp(levels[band]) / std::sqrt(traits.total_weight(bed_centre_hz(band)));
  }
  add_noises(traits, traits.clicks, levels,
             {{.name = "clicks", .gain_range = 30, .gain_skew = 1.5}, {}}, model);
  add_noises(traits, traits.patter, levels,
             {{.name = "patter", .gain_range = 16, .gain_skew = 1.2}, {}}, model);
  add_noises(traits, traits.accents, levels,
             {{.name = "accents", .gain_range = 16, .gain_skew = 1.2}, {}}, model);
  for (int octave = 0; octave < kOctaves; ++octave) add_chirps(traits, levels, octave, model);
  return model;
}

}  // namespace thrum::atoms
