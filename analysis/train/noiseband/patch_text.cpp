#include "analysis/train/noiseband/patch_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/yaml/yaml_text.h"
#include "nodes/dsp/synthesis/noise_bank.h"

namespace thrum::train {
namespace {

using Kind = Control::Kind;

// The controls at a frame that is louder than nine in ten, so that the patch starts out sounding.
std::vector<double> loud_setting(const Dataset& data) {
  std::vector<std::pair<float, int>> energies;
  for (int frame = 0; frame < data.frames(); ++frame) {
    const float* hop = &data.samples[frame * kHop];
    energies.emplace_back(std::inner_product(hop, hop + kHop, hop, 0.0F), frame);
  }
  const auto chosen = energies.begin() + energies.size() * 9 / 10;
  std::ranges::nth_element(energies, chosen);
  std::vector<double> values;
  values.reserve(data.controls.size());
  for (const Control& control : data.controls) values.push_back(control.curve[chosen->second]);
  return values;
}

std::string meaning(const Control& control) {
  switch (control.kind) {
    case Kind::kLoudness:
      return fmt::format("A-weighted level from {:.0f} to {:.0f} dB", control.low, control.high);
    case Kind::kCentroid:
      return fmt::format("Brightness from {:.0f} to {:.0f} Hz", control.low, control.high);
    default:
      return fmt::format("The training curve from {:g} to {:g}", control.low, control.high);
  }
}

// A curve node's settings: the user's points, or an even choice of them if they are very many.
std::string curve_node(const Control& control, double seconds) {
  constexpr std::size_t kMaxPoints = 1000;
  std::vector<Breakpoint> points;
  const std::size_t count = std::min(kMaxPoints, control.points.size());
  for (std::size_t i = 0; i < count; ++i) {
    const Breakpoint& point = control.points[i * control.points.size() / count];
    if (point.seconds >= 0 && point.seconds < seconds) {
      points.push_back({point.seconds, (point.value - control.low) / (control.high - control.low)});
    }
  }
  if (points.empty() || points[0].seconds > 0) points.insert(points.begin(), {0, control.curve[0]});
  points.push_back({seconds, control.curve.back()});
  std::string text = "    type: curve\n    loop: true\n    points:\n";
  for (const Breakpoint& point : points) {
    text += fmt::format("      - [{}, {}]\n", with_decimals(point.seconds, 4),
                        with_decimals(std::clamp(point.value, 0.0, 1.0), 3));
  }
  return text;
}

class PatchWriter {
 public:
  PatchWriter(const NoisebandShape& shape, const Dataset& data, const TrainOptions& options)
      : shape_(shape),
        data_(data),
        options_(options),
        file_(yaml_scalar(asset_name(options.patch_path, ".safetensors"))),
        defaults_(loud_setting(data)) {}

  std::string playable() const {
    std::string text = head("", "Move the controls to play it") + "\ninputs:\n";
    for (std::size_t i = 0; i < data_.controls.size(); ++i) text += input(i);
    return text + "\nnodes:\n" + tail();
  }

  std::string resynthesis() const {
    std::string text = head(" (resynthesis)", "Replays the curves on which it was trained");
    text += fmt::format(
        "duration: {} s\n\nnodes:\n  # The curves start early by the model's delay, so that the "
        "sound lines up with the recording.\n",
        with_decimals(data_.seconds, 6));
    for (std::size_t i = 0; i < data_.controls.size(); ++i) {
      text += fmt::format(
          "  {}: {{type: stored_curve, file: {}, control: {}, start: {} ms, loop: true}}\n",
          yaml_scalar(data_.controls[i].name), file_, i + 1,
          with_decimals(1000.0 * shape_.delay_samples() / shape_.rate, 4));
    }
    return text + tail();
  }

  std::string drawable() const {
    std::string inputs;
    std::string nodes;
    for (std::size_t i = 0; i < data_.controls.size(); ++i) {
      const Control& control = data_.controls[i];
      if (control.kind != Kind::kDrawn) {
        inputs += input(i);
      } else {
        nodes +=
            fmt::format("  {}:\n{}", yaml_scalar(control.name), curve_node(control, data_.seconds));
      }
    }
    return head(" (curves)", "Draw its curves anew to play it") +
           (inputs.empty() ? "" : "\ninputs:\n" + inputs) + "\nnodes:\n" + nodes + tail();
  }

  // A model with no loudness is followed by its first control.
  std::string follower() const {
    const auto& controls = data_.controls;
    const std::size_t followed =
        (std::ranges::find(controls, Kind::kLoudness, &Control::kind) - controls.begin()) %
        controls.size();
    const Control& control = controls[followed];
    const bool measured = control.kind == Kind::kLoudness;
    const auto named = [&](std::string_view form, const auto&... more) {
      return fmt::format(fmt::runtime(form), fmt::arg("source", fresh("source")),
                         fmt::arg("floor", fresh("floor")), fmt::arg("ceiling", fresh("ceiling")),
                         fmt::arg("offset", fresh("offset")), fmt::arg("lows", fresh("no_lows")),
                         fmt::arg("weighted", fresh("weighted")), fmt::arg("level", fresh("level")),
                         more...);
    };
    std::string text =
        head(" (follower)", fmt::format("Its {} follows the level of another sound", control.name));
    text += named(
        "\ninputs:\n"
        "  {source}: {{type: audio, about: The sound to follow}}\n"
        "  {floor}: {{default: {low:.1f} dB, min: -300 dB, max: 40 dB, about: The level that gives "
        "0}}\n"
        "  {ceiling}: {{default: {high:.1f} dB, min: -300 dB, max: 40 dB, about: The level that "
        "gives 1}}\n"
        "  {offset}: {{default: 0, min: -1, max: 1, about: Added to the control}}\n",
        fmt::arg("low", measured ? control.low : -70.0),
        fmt::arg("high", measured ? control.high : -10.0));
    for (std::size_t i = 0; i < controls.size(); ++i) text += i == followed ? "" : input(i);
    text += named(
        "\nnodes:\n  # The A-weighted level, as training measures it.\n"
        "  {lows}: {{type: filter, in: {source} * 2 dB, mode: highpass, freq: 282 Hz, q: 0.333}}\n"
        "  {weighted}: {{type: filter, in: {lows}, mode: lowpass, freq: 12.2 kHz, q: 0.5}}\n"
        "  {level}: {{type: follower, in: {weighted}, mode: rms, window: 8 ms, attack: 0, release: "
        "0}}\n");
    std::vector<std::string> wires = shape_.controls;
    wires[followed] =
        named("log(max({level} / {floor}, 1)) / log(max({ceiling} / {floor}, 1.01)) + {offset}");
    return text + tail(wires);
  }

 private:
  // `name`, changed if a control has taken it.
  std::string fresh(std::string name) const {
    while (std::ranges::count(shape_.controls, name) > 0) name += '_';
    return name;
  }

  std::string head(const std::string& suffix, const std::string& about) const {
    std::string text = fmt::format(
        "# Trained with `thrum train noiseband`. It holds no recorded audio.\nthrum: 1\n"
        "name: {}\nabout: {}\n",
        yaml_scalar(asset_name(options_.patch_path, suffix)), yaml_scalar(about));
    if (!options_.credit.empty()) text += fmt::format("credit: {}\n", yaml_scalar(options_.credit));
    return text;
  }

  std::string input(std::size_t index) const {
    const Control& control = data_.controls[index];
    return fmt::format("  {}: {{default: {}, min: 0, max: 1, about: {}}}\n",
                       yaml_scalar(control.name), with_decimals(defaults_[index], 2),
                       yaml_scalar(meaning(control)));
  }

  std::string tail() const { return tail(shape_.controls); }

  std::string tail(std::vector<std::string> wires) const {
    for (std::string& wire : wires) wire = yaml_scalar(wire);
    return fmt::format(
        "  {0}:\n    type: {1}\n    file: {2}\n    controls: [{3}]\n\noutputs:\n  out: {0}\n",
        fresh("net"), shape_.synth == NoiseSynth::kBands ? "noiseband_net" : "fir_noise_net", file_,
        fmt::join(wires, ", "));
  }

  const NoisebandShape& shape_;
  const Dataset& data_;
  const TrainOptions& options_;
  std::string file_;
  std::vector<double> defaults_;
};

}  // namespace

FitResult noiseband_files(TensorFile weights, const NoisebandShape& shape, const Dataset& data,
                          const TrainOptions& options) {
  // Biases are few, and a large one would lose more in half precision than all the weights do.
  for (auto& [name, tensor] : weights.tensors) {
    if (tensor.shape.size() == 2) tensor.type = TensorType::kF16;
  }
  for (const Control& control : data.controls) {
    weights.tensors[curve_tensor(control.name)] = {
        {control.curve.size()}, control.curve, TensorType::kF16};
  }
  shape.write(weights);
  if (!options.credit.empty()) weights.metadata["credit"] = printable(options.credit);
  const PatchWriter writer(shape, data, options);
  const std::string& path = options.patch_path;
  FitResult result{.patch = writer.playable(),
                   .assets = {},
                   .report = data.notes,
                   .byte_assets = {{asset_name(path, ".safetensors"), encode_tensors(weights)},
                                   {asset_name(path, ".resynth.yaml"), writer.resynthesis()},
                                   {asset_name(path, ".follow.yaml"), writer.follower()}}};
  if (std::ranges::count(data.controls, Kind::kDrawn, &Control::kind) > 0) {
    result.byte_assets.push_back({asset_name(path, ".curves.yaml"), writer.drawable()});
  }
  return result;
}

}  // namespace thrum::train
