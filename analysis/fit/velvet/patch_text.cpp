#include "analysis/fit/velvet/patch_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

constexpr const char* kInputs = R"(inputs:
  hit:       {type: trigger, about: Plays the take; the velocity sets the level}
  variation: {default: 1, min: 0, max: 3, about: How much hits differ; 1 is like natural takes}
)";

std::vector<std::string> channel_names(std::size_t count) {
  if (count == 1) return {"out"};
  if (count == 2) return {"left", "right"};
  std::vector<std::string> names;
  for (std::size_t c = 1; c <= count; ++c) names.push_back(fmt::format("channel{}", c));
  return names;
}

std::string voice_text(const std::vector<std::string>& channels, const std::string& take_name,
                       const FilterText& filter) {
  const bool mono = channels.size() == 1;
  std::string nodes = mono ? "" : "  dice: {type: random, trigger: hit}\n";
  std::string outputs;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const std::string number = mono ? "" : std::to_string(c + 1);
    nodes += fmt::format("  take{}: {{type: sample_player, file: {}, trigger: hit, voices: 1{}}}\n",
                         number, yaml_scalar(take_name), mono ? "" : ", channel: " + number);
    if (c == 0) {
      nodes += fmt::format(
          "  vary{0}:{1}\n    type: {2}\n    in: take{0}\n    trigger: hit\n{3}{4}", number,
          mono ? "" : " &filter", filter.type, mono ? "" : "    draw: dice\n", filter.settings);
    } else {
      nodes += fmt::format("  vary{0}: {{<<: *filter, in: take{0}}}\n", number);
    }
    outputs += fmt::format("  {}: vary{}\n", channels[c], number);
  }
  return fmt::format(
      "thrum: 1\nabout: One hit, through a filter of its own\n\n{}\nnodes:\n{}\noutputs:\n{}",
      kInputs, nodes, outputs);
}

}  // namespace

FilterText velvet_text(const VelvetSettings& settings, double energy) {
  const auto number = [](double value) { return with_digits(value, 3); };
  return {"velvet",
          fmt::format("    length: {} ms\n    impulses: {}\n    decay: {} dB\n"
                      "    shelf_freq: {} Hz\n    shelf_gain: {} dB\n    wet: {} * variation\n",
                      number(1000 * settings.length_seconds), settings.impulses,
                      number(settings.decay_db), number(settings.shelf_hz),
                      number(settings.shelf_db), number(settings.wet)),
          fmt::format(" / (1 + {} * variation ^ 2) ^ 0.5",
                      with_decimals(std::max(energy - 1, 0.0), 3))};
}

FilterText equaliser_text(const EqCuts& deepest) {
  std::string cuts;
  for (const double cut : deepest) {
    cuts += fmt::format("{}{} dB", cuts.empty() ? "" : ", ", with_decimals(cut, 1));
  }
  return {"random_eq", fmt::format("    cuts: [{}]\n    amount: variation\n", cuts)};
}

void write_varied_take(const Audio& take, const FilterText& filter, const std::string& patch_path,
                       FitResult& result) {
  const std::vector<std::string> channels = channel_names(take.channels.size());
  const std::string take_name = asset_name(patch_path, "-take.wav");
  const std::string voice_name = asset_name(patch_path, "-voice.yaml");
  result.assets = {{take_name, take}};
  result.byte_assets = {{voice_name, voice_text(channels, take_name, filter)}};
  result.patch = fmt::format(
      "thrum: 1\nname: {}\nabout: One take, varied at each hit by {}\n\n{}\nnodes:\n"
      "  voice: {{type: patch, file: {}, voices: 32, hit: hit, variation: "
      "variation}}\n\noutputs:\n",
      yaml_scalar(asset_name(patch_path, "")), filter.type, kInputs, yaml_scalar(voice_name));
  if (!filter.makeup.empty())
    result.patch += "  # The divisor keeps the take's level on average.\n";
  for (const std::string& channel : channels) {
    result.patch += fmt::format("  {0}: voice.{0}{1}\n", channel, filter.makeup);
  }
}

}  // namespace thrum
