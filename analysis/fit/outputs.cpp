// Width comes from two allpass filters whose phases turn opposite ways (Gerzon, "Signal processing
// for simulating realistic stereo images"). Neither changes any partial's level in its channel.
#include "analysis/fit/outputs.h"

#include <fmt/core.h>

#include <complex>
#include <numbers>

#include "analysis/fit/player.h"
#include "analysis/measure/bark.h"
#include "analysis/measure/series.h"
#include "base/audio/levels.h"
#include "base/yaml/edit/rewrite.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr double kMonoCorrelation = 0.995;
constexpr double kMaxFeedback = 0.75;
// A hit must answer at once. A longer delay widens lower sounds.
constexpr double kLongestHitDelayMs = 2;
constexpr double kLongestDelayMs = 12;
constexpr double kLongestMeasuredSeconds = 10;

constexpr int kHits = 8;
constexpr double kHitSeconds = 4;
constexpr float kCeiling = 0.89F;  // -1 dB
constexpr float kSafePeak = 0.4F;  // no other seed is likely to reach the ceiling from here

// Adds nodes to a patch, and replaces its outputs. Both are the insides of YAML flow mappings.
void reroute(FitResult& fit, const std::string& nodes, const std::string& outputs) {
  const ParsedText old{fit.patch, parse_yaml(fit.patch, "patch")};
  Yaml wanted = old.root;
  for (std::size_t i = 0; i < wanted.keys.size(); ++i) {
    const bool is_outputs = wanted.keys[i].text == "outputs";
    if (!is_outputs && wanted.keys[i].text != "nodes") continue;
    Yaml& map = wanted.items[i];
    if (is_outputs) map.keys = map.items = {};
    Yaml more = parse_yaml('{' + (is_outputs ? outputs : nodes) + '}', "patch");
    for (Yaml& key : more.keys) key.line = key.column = 0;
    map.keys.insert(map.keys.end(), more.keys.begin(), more.keys.end());
    map.items.insert(map.items.end(), more.items.begin(), more.items.end());
  }
  fit.patch = rewrite(old, wanted, "patch").text;
}

// Their formulas, each safe to multiply.
std::vector<std::string> outputs_of(const FitResult& fit) {
  const Yaml root = parse_yaml(fit.patch, "patch");
  std::vector<std::string> formulas;
  for (const Yaml& output : root.find("outputs")->items) {
    formulas.push_back(output.text.find(' ') == std::string::npos ? output.text
                                                                  : '(' + output.text + ')');
  }
  return formulas;
}

// Summed over the recordings.
struct StereoImage {
  double left = 1e-30;  // energies
  double right = 1e-30;
  double mono = 1e-30;
  double product = 0;
};

struct Allpass {
  double delay_ms = 1;
  double feedback = kMaxFeedback;
};

// Between the channels, for a sound with this spectrum.
double correlation_of(const Allpass& filter, const PowerSpectrum& spectrum) {
  double total = 0;
  for (std::size_t bin = 0; bin < spectrum.power.size(); ++bin) {
    const double sine =
        std::sin(2 * std::numbers::pi * bin * spectrum.bin_hz * filter.delay_ms / 1000);
    const double g = filter.feedback;
    const double tangent = 2 * g * sine / (1 - g * g);  // of half the difference in phase
    total += spectrum.power[bin] * (1 - tangent * tangent) / (1 + tangent * tangent);
  }
  return total / (sum(spectrum.power) + 1e-30);
}

// With the least feedback that does it, since feedback rings.
Allpass allpass_for(double correlation, const PowerSpectrum& spectrum, double longest_ms) {
  Allpass best{longest_ms};
  for (int step = 10; step >= 4; --step) {
    Allpass trial{longest_ms * step / 10, 0.9 * best.feedback};
    if (correlation_of(trial, spectrum) > correlation) continue;
    for (int halving = 1; halving <= 8; ++halving) {
      const double change = std::ldexp(0.9 * best.feedback, -halving);
      trial.feedback += correlation_of(trial, spectrum) > correlation ? change : -change;
    }
    best = trial;
  }
  return best;
}

// Bins a few Hz wide are fine enough for these delays.
PowerSpectrum coarse_spectrum(std::span<const float> samples, double rate) {
  constexpr double kBinHz = 4;
  const PowerSpectrum fine = power_spectrum(samples, rate);
  PowerSpectrum coarse{kBinHz,
                       std::vector<double>(static_cast<std::size_t>(rate / 2 / kBinHz) + 2)};
  for (std::size_t bin = 0; bin < fine.power.size(); ++bin) {
    coarse.power[std::lround(bin * fine.bin_hz / kBinHz)] += fine.power[bin];
  }
  return coarse;
}

}  // namespace

void match_stereo(FitResult& fit, std::span<const Recording> recordings,
                  const std::string& patch_path) {
  const std::vector<std::string> outputs = outputs_of(fit);
  if (outputs.size() != 1) return;
  StereoImage image;
  for (const Recording& recording : recordings) {
    if (recording.audio.channels.size() != 2 || peak_of(recording.audio) < kSilentPeak) continue;
    const MonoSound sound = to_mono(recording);
    if (sound.has_dead_channel) continue;
    const std::vector<float>& left = recording.audio.channels[0];
    const std::vector<float>& right = recording.audio.channels[1];
    const auto covariance = [](const std::vector<float>& a, const std::vector<float>& b) {
      return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / a.size() - mean(a) * mean(b);
    };
    const double weight = recording.audio.seconds();
    const double scale =
        peak_of(recording.audio) > kLoudestPeak ? std::pow(peak_of(recording.audio), -2) : 1;
    image.left += weight * scale * covariance(left, left);
    image.right += weight * scale * covariance(right, right);
    image.product += weight * scale * covariance(left, right);
    image.mono += weight * covariance(sound.samples, sound.samples);
  }
  if (image.mono < 1e-20) return;
  const double correlation = image.product / std::sqrt(image.left * image.right);
  const std::string left = with_digits(std::sqrt(image.left / image.mono), 3);
  const std::string right = with_digits(std::sqrt(image.right / image.mono), 3);
  if (correlation > kMonoCorrelation) {
    return reroute(fit, "",
                   fmt::format("left: {}, right: {}", yaml_scalar(outputs[0] + " * " + left),
                               yaml_scalar(outputs[0] + " * " + right)));
  }
  FitPlayer player(fit, patch_path, kReferenceRate);
  const Allpass filter = allpass_for(
      correlation,
      coarse_spectrum(player.play(0, kLongestMeasuredSeconds).channels[0], kReferenceRate),
      player.is_endless() ? kLongestDelayMs : kLongestHitDelayMs);
  const double feedback = round_to_decimals(filter.feedback, 3);
  const std::string g = with_decimals(feedback, 3);
  reroute(fit,
          fmt::format("widen_left: {{type: delay, in: {0}, time: {1} ms, feedback: -{2}}}, "
                      "widen_right: {{type: delay, in: {0}, time: {1} ms, feedback: {2}}}",
                      yaml_scalar(outputs[0]), with_decimals(filter.delay_ms, 2), g),
          fmt::format(
              "left: {}, right: {}",
              yaml_scalar(fmt::format("{} * ({} * widen_left + {} * {})", left,
                                      with_decimals(1 - feedback * feedback, 3), g, outputs[0])),
              yaml_scalar(fmt::format("{} * ({} * widen_right - {} * {})", right,
                                      with_decimals(1 - feedback * feedback, 3), g, outputs[0]))));
  fit.report.push_back(
      fmt::format("the patch is stereo, and its channels correlate by {:.2f} as the recording's do",
                  correlation));
}

void prevent_clipping(FitResult& fit, const std::string& patch_path) {
  const std::vector<std::string> outputs = outputs_of(fit);
  FitPlayer player(fit, patch_path, kReferenceRate);
  std::vector<float> peaks(kHits);
  for (int take = 0; take < kHits; ++take) peaks[take] = peak_of(player.play(take, kHitSeconds));
  // A run's loudest event may not be among those hits.
  if ((std::ranges::max(peaks) < kSafePeak && !player.has_input("play")) || outputs.size() > 2)
    return;
  const double gain = std::min(1.0F, kCeiling / median(peaks));
  const auto input = [&](std::size_t i) {
    return yaml_scalar(gain < 1 ? with_digits(gain, 2) + " * " + outputs[i] : outputs[i]);
  };
  const bool is_mono = outputs.size() == 1;
  reroute(fit,
          fmt::format("ceiling: {{type: limiter, {}, ceiling: -0.1 dB, lookahead: 0.5 ms}}",
                      is_mono ? "in: " + input(0) : "left: " + input(0) + ", right: " + input(1)),
          is_mono ? "out: ceiling" : "left: ceiling.left, right: ceiling.right");
  if (gain < 0.9)
    fit.report.push_back(
        fmt::format("it was turned down by {:.1f} dB, so as not to clip", -2 * decibels(gain)));
}

}  // namespace thrum
