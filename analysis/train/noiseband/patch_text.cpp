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

// For a curve node: the user's points, or an even choice of them if they are very many.
std::string curve_points(const Control& control, double seconds) {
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
  std::vector<std::string> rows(points.size());
  std::ranges::transform(points, rows.begin(), [](const Breakpoint& point) {
    return PatchWriter::list(
        {with_decimals(point.seconds, 4), with_decimals(std::clamp(point.value, 0.0, 1.0), 3)});
  });
  return PatchWriter::rows(rows);
}

class NoisebandPatches {
 public:
  NoisebandPatches(const NoisebandShape& shape, const Dataset& data, const TrainOptions& options)
      : shape_(shape),
        data_(data),
        options_(options),
        file_(yaml_scalar(asset_name(options.patch_path, ".safetensors"))),
        defaults_(loud_setting(data)) {}

  std::string playable() const {
    PatchWriter patch = begin("", "Move the controls to play it");
    for (std::size_t i = 0; i < data_.controls.size(); ++i) add_input(patch, i);
    return finish(patch, shape_.controls);
  }

  std::string resynthesis() const {
    PatchWriter patch = begin(" (resynthesis)", "Replays the curves on which it was trained");
    patch.duration(data_.seconds);
    patch.comment(
        "The curves start early by the model's delay, so that the sound lines up with the "
        "recording.");
    const std::string start =
        with_decimals(1000.0 * shape_.delay_samples() / shape_.rate, 4) + " ms";
    for (std::size_t i = 0; i < data_.controls.size(); ++i) {
      patch.node(data_.controls[i].name, "stored_curve",
                 {{"file", file_},
                  {"control", std::to_string(i + 1)},
                  {"start", start},
                  {"loop", "true"}});
    }
    return finish(patch, shape_.controls, false);
  }

  std::string drawable() const {
    PatchWriter patch = begin(" (curves)", "Draw its curves anew to play it");
    for (std::size_t i = 0; i < data_.controls.size(); ++i) {
      const Control& control = data_.controls[i];
      if (control.kind != Kind::kDrawn) {
        add_input(patch, i);
      } else {
        patch.node(control.name, "curve",
                   {{"loop", "true"}, {"points", curve_points(control, data_.seconds)}});
      }
    }
    return finish(patch, shape_.controls);
  }

  // A model with no loudness is followed by its first control.
  std::string follower() const {
    const auto& controls = data_.controls;
    const std::size_t followed =
        (std::ranges::find(controls, Kind::kLoudness, &Control::kind) - controls.begin()) %
        controls.size();
    const Control& control = controls[followed];
    const bool measured = control.kind == Kind::kLoudness;
    PatchWriter patch = begin(
        " (follower)", fmt::format("Its {} follows the level of another sound", control.name));
    const auto add_level = [&](const std::string& name, double level_db, const char* about) {
      patch.input(
          fresh(name),
          {{"default", fmt::format("{:.1f} dB", level_db)}, {"min", "-300 dB"}, {"max", "40 dB"}},
          about);
    };
    patch.input(fresh("source"), {{"type", "audio"}}, "The sound to follow");
    add_level("floor", measured ? control.low : -70.0, "The level that gives 0");
    add_level("ceiling", measured ? control.high : -10.0, "The level that gives 1");
    patch.number(fresh("offset"), 0, {-1, 1}, "Added to the control");
    for (std::size_t i = 0; i < controls.size(); ++i) {
      if (i != followed) add_input(patch, i);
    }
    patch.comment("The A-weighted level, as training measures it.");
    patch.node(fresh("no_lows"), "filter",
               {{"in", fresh("source") + " * 2 dB"},
                {"mode", "highpass"},
                {"freq", "282 Hz"},
                {"q", "0.333"}});
    patch.node(fresh("weighted"), "filter",
               {{"in", fresh("no_lows")}, {"mode", "lowpass"}, {"freq", "12.2 kHz"}, {"q", "0.5"}});
    patch.node(fresh("level"), "follower",
               {{"in", fresh("weighted")},
                {"mode", "rms"},
                {"window", "8 ms"},
                {"attack", "0"},
                {"release", "0"}});
    std::vector<std::string> wires = shape_.controls;
    wires[followed] =
        fmt::format("log(max({0} / {1}, 1)) / log(max({2} / {1}, 1.01)) + {3}", fresh("level"),
                    fresh("floor"), fresh("ceiling"), fresh("offset"));
    return finish(patch, wires);
  }

 private:
  // `name`, changed if a control has taken it.
  std::string fresh(std::string name) const {
    while (std::ranges::count(shape_.controls, name) > 0) name += '_';
    return name;
  }

  PatchWriter begin(const std::string& suffix, const std::string& about) const {
    PatchWriter patch(asset_name(options_.patch_path, suffix), about);
    patch.heading("Trained with `thrum train noiseband`. It holds no recorded audio.");
    patch.credit(options_.credit);
    return patch;
  }

  void add_input(PatchWriter& patch, std::size_t index) const {
    const Control& control = data_.controls[index];
    patch.number(control.name, round_to_decimals(defaults_[index], 2), {0, 1}, meaning(control));
  }

  std::string finish(PatchWriter& patch, std::vector<std::string> wires,
                     bool shuffles = true) const {
    for (std::string& wire : wires) wire = yaml_scalar(wire);
    patch.node(fresh("net"), shape_.synth == NoiseSynth::kBands ? "noiseband_net" : "fir_noise_net",
               {{"file", file_},
                {"controls", PatchWriter::list(wires)},
                {"shuffle", shuffles && shape_.synth == NoiseSynth::kBands ? "150 ms" : ""}});
    patch.output("out", fresh("net"));
    return patch.text();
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
  const NoisebandPatches writer(shape, data, options);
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
