#include "analysis/fit/velvet/patch_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/audio/levels.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr std::size_t kMaxFlacChannels = 8;

std::vector<std::string> channel_names(std::size_t count) {
  if (count == 1) return {"out"};
  if (count == 2) return {"left", "right"};
  std::vector<std::string> names;
  for (std::size_t c = 1; c <= count; ++c) names.push_back(fmt::format("channel{}", c));
  return names;
}

std::string voice_text(const std::vector<std::string>& channels, const std::string& take_name,
                       double gain, const FilterText& filter) {
  const bool mono = channels.size() == 1;
  PatchWriter patch("", "One hit, through a filter of its own");
  add_hit_inputs(patch, "Plays the take");
  if (!mono) patch.node("dice", "random", {{"trigger", "hit"}});
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const std::string number = mono ? "" : std::to_string(c + 1);
    patch.node("take" + number, "sample_player",
               {{"file", yaml_scalar(take_name)},
                {"trigger", "hit"},
                {"voices", "1"},
                {"gain", gain == 1 ? "" : with_digits(gain, 12)},
                {"channel", number}});
    if (c == 0) {
      PatchWriter::Fields fields{
          {"in", "take" + number}, {"trigger", "hit"}, {"draw", mono ? "" : "dice"}};
      fields.insert(fields.end(), filter.settings.begin(), filter.settings.end());
      patch.node("vary" + number, filter.type, fields, mono ? "" : "filter");
    } else {
      patch.node("vary" + number, "", {{"<<", "*filter"}, {"in", "take" + number}});
    }
    patch.output(channels[c], "vary" + number);
  }
  return patch.text();
}

// Cuts off the silent end, and scales by a power of two to fill 16 bits. Returns the gain that
// undoes it.
double compact(Audio& take) {
  constexpr float kInaudible = 3e-5F;  // of the peak
  const float peak = peak_of(take);
  const double gain = std::exp2(std::ceil(std::log2(peak)));
  std::size_t frames = 1;
  for (const std::vector<float>& x : take.channels) {
    const auto last = std::find_if(
        x.rbegin(), x.rend(), [&](float sample) { return std::abs(sample) > kInaudible * peak; });
    frames = std::max<std::size_t>(frames, x.rend() - last);
  }
  for (std::vector<float>& x : take.channels) {
    x.resize(frames);
    for (float& sample : x) sample /= gain;
  }
  return gain;
}

}  // namespace

FilterText velvet_text(const VelvetSettings& settings, double energy) {
  const auto number = [](double value) { return with_digits(value, 3); };
  return {"velvet",
          {{"length", number(1000 * settings.length_seconds) + " ms"},
           {"impulses", std::to_string(settings.impulses)},
           {"decay", number(settings.decay_db) + " dB"},
           {"shelf_freq", number(settings.shelf_hz) + " Hz"},
           {"shelf_gain", number(settings.shelf_db) + " dB"},
           {"wet", number(settings.wet) + " * variation"}},
          fmt::format(" / (1 + {} * variation ^ 2) ^ 0.5",
                      with_decimals(std::max(energy - 1, 0.0), 3))};
}

FilterText equaliser_text(const EqCuts& deepest) {
  std::vector<std::string> cuts(deepest.size());
  std::ranges::transform(deepest, cuts.begin(),
                         [](double cut) { return with_decimals(cut, 1) + " dB"; });
  return {"random_eq", {{"cuts", PatchWriter::list(cuts)}, {"amount", "variation"}}};
}

void write_varied_take(const Audio& take, const FilterText& filter, const std::string& patch_path,
                       FitResult& result) {
  const std::vector<std::string> channels = channel_names(take.channels.size());
  const std::string take_name =
      asset_name(patch_path, channels.size() > kMaxFlacChannels ? "-take.wav" : "-take.flac");
  const std::string voice_name = asset_name(patch_path, "-voice.yaml");
  result.assets = {{take_name, take, SampleFormat::kPcm16}};
  const double gain = compact(result.assets[0].audio);
  result.byte_assets = {{voice_name, voice_text(channels, take_name, gain, filter)}};
  PatchWriter patch(asset_name(patch_path, ""), "One take, varied at each hit by " + filter.type);
  add_hit_inputs(patch, "Plays the take");
  patch.node("voice", "patch",
             {{"file", yaml_scalar(voice_name)},
              {"voices", "32"},
              {"hit", "hit"},
              {"variation", "variation"}});
  if (!filter.makeup.empty()) patch.comment("The divisor keeps the take's level on average.");
  for (const std::string& channel : channels)
    patch.output(channel, "voice." + channel + filter.makeup);
  result.patch = patch.text();
}

}  // namespace thrum
