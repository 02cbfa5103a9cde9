// stored_curve: plays a control curve that a model's file holds, with too many points for a patch.
#include <fmt/core.h>

#include <cmath>

#include "base/error.h"
#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/neural/metadata.h"
#include "nodes/neural/noiseband/noiseband_model.h"

namespace thrum {
namespace {

enum { kFile, kControl, kTrigger, kSpeed, kStart, kLoop };

struct Curves {
  double rate = 0;
  std::vector<std::vector<float>> values;
};

Curves read_curves(const TensorFile& file) {
  Curves curves{metadata_number(file, "curve_rate", {1e-3, 1e6}), {}};
  for (const std::string& control : NoisebandShape::read(file).controls) {
    curves.values.push_back(file.tensor(curve_tensor(control), {TensorFile::kAnySize}).values);
    if (curves.values.back().empty())
      throw Error(fmt::format("'{}' has an empty curve", file.path));
  }
  return curves;
}

std::shared_ptr<const Curves> load_curves(const Setup& setup) {
  const std::string& path = setup.paths(kFile).at(0);
  std::shared_ptr<const Curves> curves;
  try {
    curves = setup.shared<Curves>(
        path, [&] { return read_curves(decode_tensors(setup.read_file(path), path)); });
  } catch (const Error& error) {
    setup.fail(kFile, error.what());
  }
  return curves;
}

struct Playhead {
  bool started = false;
  double place = 0;  // in points, from the start
};

class StoredCurve final : public SimpleNode<StoredCurve, Playhead> {
 public:
  explicit StoredCurve(const Setup& setup)
      : curves_(load_curves(setup)),
        step_(curves_->rate / setup.rate()),
        start_(setup.number(kStart) * curves_->rate),
        loops_(setup.flag(kLoop)) {
    const std::size_t control = setup.integer(kControl);
    if (control > curves_->values.size()) {
      setup.fail(kControl, fmt::format("the model has no control {}; its last is {}", control,
                                       curves_->values.size()));
    }
    values_ = curves_->values[control - 1];
  }

  void process(const Ports& io, Block block) noexcept override {
    const auto size = static_cast<double>(values_.size());
    float* out = io.out().write();
    for (int frame = 0; frame < block.frames; ++frame) {
      if (io.in(kTrigger)[frame] != 0) state_ = {.started = true};
      double place = start_ + state_.place;
      if (place >= size - 1) place = loops_ ? std::fmod(place, size) : size - 1;
      const auto index = static_cast<std::size_t>(place);
      const float next = values_[index + 1 < values_.size() ? index + 1 : 0];
      out[frame] = values_[index] + (next - values_[index]) * static_cast<float>(place - index);
      if (state_.started) state_.place += step_ * io.in(kSpeed)[frame];
    }
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    if (loops_ || in[kTrigger] != 0.0F || in[kSpeed] == 0.0F) return std::nullopt;
    return values_.back();
  }

 private:
  std::shared_ptr<const Curves> curves_;
  std::span<const float> values_;
  double step_;
  double start_;
  bool loops_;
};

}  // namespace

NodeType stored_curve_type() {
  return {
      .name = "stored_curve",
      .category = "neural",
      .help = "Plays one of the control curves on which a model was trained.",
      .params =
          {{kFile, Param::file("file", 1, "A model from `thrum train noiseband`.").required()},
           {kControl, Param::integer("control", 1, {1, kMaxControls},
                                     "Which of the model's controls, from 1.")},
           {kTrigger, Param::trigger("trigger", "Plays the curve from its start.").or_at_start()},
           {kSpeed,
            Param::signal("speed", Unit::kNone, 1, {0, 1000}, "2 plays it in half the time.")},
           {kStart, Param::number("start", Unit::kSeconds, 0, {0, 100'000}, "Where it starts.")},
           {kLoop,
            Param::flag("loop", false, "Repeats the curve; otherwise it stays at its end.")}},
      .outputs = {{"out", "The control, from 0 to 1."}},
      .example = "file: noiseband.safetensors, control: 2, loop: true",
      .create = create_node<StoredCurve>,
  };
}

}  // namespace thrum
