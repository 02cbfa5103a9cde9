// The design of the band filters. band_filters_simd.cpp runs them.
#include "nodes/dsp/filters/band_filters.h"

#include <algorithm>
#include <numbers>

namespace thrum {
namespace {

using Complex = std::complex<double>;

// The prototype, whose band runs from -1 to 1. A least-squares fit gave it: copies 2 apart sum to
// 1, each is near 1 inside its band, and each is small at its neighbours' centres.
constexpr std::array<Complex, BandGroup::kPoles> kPrototypePoles{
    {{-0.7603, 0}, {-0.6608, 0.6576}, {-0.6608, -0.6576}, {-0.2404, 0.9972}, {-0.2404, -0.9972}}};
constexpr double kPrototypeGain = 0.9516;

Complex prototype_residue(Complex pole) {
  Complex residue = kPrototypeGain;
  for (const Complex other : kPrototypePoles) {
    residue *= other == pole ? -other : -other / (pole - other);
  }
  return residue;
}

Complex on_circle(double freq_hz, double rate) {
  return std::polar(1.0, 2 * std::numbers::pi * freq_hz / rate);
}

void add_lane(BandGroup& group, int band, Complex low, Complex centre, Complex high) {
  const int lane = group.lanes++;
  // (z - centre) / (a z + b) is -1 at `low` and 1 at `high`.
  const Complex a = (high + low - 2.0 * centre) / (high - low);
  const Complex b = high - centre - a * high;
  const Complex j(0, 1);
  Complex direct = 0;
  for (int i = 0; i < BandGroup::kPoles; ++i) {
    const Complex analogue = kPrototypePoles[i];
    const Complex pole = (j * centre + analogue * b) / (j - analogue * a);
    // Taking the real part halves the gain.
    const Complex weight = 2.0 * prototype_residue(analogue) / (j - analogue * a);
    const Complex step = pole - 1.0;
    const Complex residue = weight * (a * pole + b);
    group.step[i].low[lane] = norm(step);
    group.step[i].band[lane] = 2 * step.real();
    group.weight[i].low[lane] = -(residue * conj(step)).real() / norm(step);
    group.weight[i].band[lane] = residue.real();
    direct += weight * a;
  }
  group.direct[lane] = direct.real();
  group.band[lane] = band;
}

// The map follows the scale only while a filter's centre is not far from the middle of its edges.
int filters_per_band(BandScale scale, int bands, double low_hz, double high_hz) {
  constexpr double kMaxLopsided = 1.6;
  for (int count = 1;; ++count) {
    const std::vector<double> hz = band_edges(scale, 2 * bands * count, low_hz, high_hz);
    // Every scale is most lopsided, or no less so, at its top.
    const auto top = hz.rbegin();
    if (top[0] - top[1] <= kMaxLopsided * (top[1] - top[2])) return count;
  }
}

// Ends a filter at Nyquist. The less is left of it, the higher its centre must sit for its lower
// slope still to fit its neighbour's; the line below keeps the sum flattest.
void cut_short(std::span<double> hz, double nyquist_hz) {
  const double left = (nyquist_hz - hz[0]) / (hz[2] - hz[0]);
  hz[1] = std::min(hz[1], std::lerp(hz[0], nyquist_hz, std::max(0.8 - 0.4 * left, 0.5)));
  hz[2] = nyquist_hz;
}

}  // namespace

std::vector<BandGroup> design_band_filters(BandScale scale, int bands, double low_hz,
                                           double high_hz, double rate) {
  const int per_band = filters_per_band(scale, bands, low_hz, high_hz);
  const std::vector<double> edges = band_edges(scale, bands * per_band, low_hz, high_hz);
  std::vector<BandGroup> groups;
  for (int i = 0; i < bands * per_band && edges[i] < 0.49 * rate; ++i) {
    std::vector<double> hz = band_edges(scale, 2, edges[i], edges[i + 1]);
    if (hz[2] > rate / 2) cut_short(hz, rate / 2);
    if (i % BandGroup::kLanes == 0) groups.emplace_back();
    add_lane(groups.back(), i / per_band, on_circle(hz[0], rate), on_circle(hz[1], rate),
             on_circle(hz[2], rate));
  }
  return groups;
}

Complex band_response(std::span<const BandGroup> groups, int band, double freq_hz, double rate) {
  const Complex change = on_circle(freq_hz, rate) - 1.0;
  Complex sum = 0;
  for (const BandGroup& group : groups) {
    for (int lane = 0; lane < group.lanes; ++lane) {
      if (group.band[lane] != band) continue;
      sum += group.direct[lane];
      for (int i = 0; i < BandGroup::kPoles; ++i) {
        const double pull = group.step[i].low[lane];
        const double damping = group.step[i].band[lane];
        sum += (pull * group.weight[i].low[lane] + change * double{group.weight[i].band[lane]}) /
               (change * (change - damping) + pull);
      }
    }
  }
  return sum;
}

}  // namespace thrum
