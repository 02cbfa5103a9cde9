#include "analysis/fit/dictionary/alignment.h"

#include <algorithm>
#include <cmath>

#include "base/audio/levels.h"
#include "nodes/dsp/core/mix.h"

namespace thrum {
namespace {

using Frame = std::ptrdiff_t;
using Samples = std::span<const float>;

// Takes are matched from kShiftSeconds before their attack, and may move that far either way.
constexpr double kShiftSeconds = 0.008;
constexpr double kMatchSeconds = 0.048;
constexpr int kPasses = 3;
// Sources whose peaks come later than this keep their own timing.
constexpr double kMaxLeadSeconds = 0.012;
// As shares of a take's peak.
constexpr float kAttackLevel = 0.3F;
constexpr float kSilentLevel = 0.003F;
constexpr float kLoudestNoise = 0.02F;

Frame highest_peak(Samples x) {
  return std::ranges::max_element(x, {}, [](float v) { return std::abs(v); }) - x.begin();
}

struct Take {
  Samples samples;
  Frame start = 0;   // where the sound leaves the silence or noise before it
  Frame anchor = 0;  // the frame that is lined up
};

Take find_attack(Samples samples, double rate) {
  const float peak = peak_of(samples);
  const auto is_loud = [&](float v) { return std::abs(v) >= kAttackLevel * peak; };
  const Frame attack = std::ranges::find_if(samples, is_loud) - samples.begin();
  const auto step = static_cast<Frame>(0.001 * rate);
  const auto level_before = [&](Frame end) { return peak_of(samples.subspan(end - step, step)); };
  float quietest = peak;
  for (Frame end = attack; end >= step; end -= step)
    quietest = std::min(quietest, level_before(end));
  const float quiet = std::clamp(2 * quietest, kSilentLevel * peak, kLoudestNoise * peak);
  Frame start = 0;
  while (start + step <= attack && level_before(start + step) <= quiet) start += step;
  return {samples, std::max<Frame>(0, start - step), attack};
}

// Moves the anchors of one source's takes onto the highest peak of what they have in common.
void match(std::span<Take* const> takes, double rate) {
  const auto shift = static_cast<Frame>(kShiftSeconds * rate);
  const auto length = static_cast<Frame>(kMatchSeconds * rate);
  std::vector<Frame> attacks;
  for (const Take* take : takes) attacks.push_back(take->anchor);
  std::vector<float> common = excerpt(takes[0]->samples, attacks[0] - shift, length);
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<float> next(length);
    for (std::size_t i = 0; i < takes.size(); ++i) {
      const std::vector<float> x =
          excerpt(takes[i]->samples, attacks[i] - 2 * shift, length + 2 * shift);
      std::vector<float> correlation(2 * shift + 1);
      for (Frame n = 0; n < length; ++n) add_scaled(&x[n], common[n], correlation);
      const Frame lag = std::ranges::max_element(correlation) - correlation.begin();
      takes[i]->anchor = attacks[i] - 2 * shift + lag;
      add_scaled(&x[lag], 1 / peak_of(x), next);
    }
    common = std::move(next);
  }
  for (Take* take : takes) take->anchor += highest_peak(common);
}

// Enough to hold each take's sound before its anchor, unless it has far more than the others.
Frame lead_of(std::span<Take* const> takes, double rate) {
  std::vector<Frame> leads;
  for (const Take* take : takes) leads.push_back(take->anchor - take->start);
  std::ranges::sort(leads);
  return std::min(leads.back(), leads[leads.size() / 2] + static_cast<Frame>(kShiftSeconds * rate));
}

}  // namespace

std::vector<float> excerpt(Samples samples, Frame begin, Frame frames) {
  std::vector<float> result(frames);
  const Frame end = std::min(begin + frames, std::ssize(samples));
  for (Frame n = std::max<Frame>(begin, 0); n < end; ++n) result[n - begin] = samples[n];
  return result;
}

std::vector<Frame> align_takes(std::span<const Samples> takes, std::span<const int> sources,
                               double rate, Frame max_frames) {
  const Frame max_lead = std::min(static_cast<Frame>(kMaxLeadSeconds * rate), max_frames / 4);
  std::vector<Take> found(takes.size());
  std::vector<std::vector<Take*>> by_source(*std::ranges::max_element(sources) + 1);
  for (std::size_t i = 0; i < takes.size(); ++i) {
    found[i] = find_attack(takes[i], rate);
    by_source[sources[i]].push_back(&found[i]);
  }
  std::vector<Frame> leads;
  Frame common_lead = 0;
  for (const std::vector<Take*>& members : by_source) {
    match(members, rate);
    leads.push_back(lead_of(members, rate));
    if (leads.back() <= max_lead) common_lead = std::max(common_lead, leads.back());
  }
  std::vector<Frame> begins(takes.size());
  for (std::size_t i = 0; i < takes.size(); ++i) {
    const Take& take = found[i];
    const Frame aligned = take.anchor - std::max(leads[sources[i]], common_lead);
    const bool in_reach = aligned <= take.start && aligned >= take.start - 2 * max_lead;
    begins[i] = std::max(in_reach ? aligned : take.start, take.anchor - max_frames / 2);
  }
  return begins;
}

}  // namespace thrum
