// The search starts from the longest-ringing preset. It then takes each parameter in turn to its
// ends, or through its options, and keeps what rings longer.
#include "runtime/export/tail.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/random.h"
#include "graph/engine/instance.h"
#include "runtime/hosts/plugin/parameters.h"
#include "runtime/offline/audio_feed.h"

namespace thrum {
namespace {

using plugin::Parameter;
using Kind = Parameter::Kind;

constexpr double kLongestSeconds = 30;
constexpr double kMargin = 1.25;
// For this long the gates are open and the audio inputs get noise.
constexpr int kBurstFrames = 4096;

class TailSearch {
 public:
  TailSearch(const std::shared_ptr<const Program>& program, const Feedback& feedback)
      : program_(*program),
        feedback_(feedback),
        parameters_(plugin::parameters_of(program_)),
        instance_(program, 0, RenderMode::kOffline),
        noise_(kBurstFrames) {
    Random random;
    for (float& sample : noise_) sample = static_cast<float>(random.bipolar());
    std::erase_if(parameters_, [&](const Parameter& parameter) {
      return (parameter.kind != Kind::kNumber && parameter.kind != Kind::kChoice) ||
             program_.inputs[parameter.input].from_note == Input::FromNote::kGate;
    });
  }

  std::optional<double> run() {
    for (std::size_t option = 0; option <= program_.presets.size(); ++option) {
      std::vector<double> values(parameters_.size());
      std::ranges::transform(parameters_, values.begin(), [&](const Parameter& parameter) {
        return parameter.value_in_preset(option).value_or(parameter.default_value);
      });
      consider(values);
      if (longest_seconds_ < 0) return std::nullopt;
    }
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const Parameter& parameter = parameters_[i];
      const int steps = parameter.is_stepped() ? static_cast<int>(parameter.range.max) : 1;
      for (int step = 0; step <= steps && steps > 0; ++step) {
        std::vector<double> values = longest_values_;
        values[i] = parameter.denormalize(1.0 * step / steps);
        if (values != longest_values_) consider(values);
      }
    }
    if (longest_seconds_ >= kLongestSeconds) return std::nullopt;
    return kMargin * longest_seconds_;
  }

 private:
  void consider(const std::vector<double>& values) {
    if (longest_seconds_ >= kLongestSeconds) return;
    instance_.restart(0);
    for (std::size_t i = 0; i < values.size(); ++i) {
      instance_.set(parameters_[i].input, static_cast<float>(values[i]));
    }
    set_gates(0);
    if (instance_.endless()) return;
    const double seconds = ring_seconds();
    if (seconds <= longest_seconds_) return;
    longest_seconds_ = seconds;
    longest_values_ = values;
  }

  void set_gates(float value) {
    for (int i = 0; i < std::ssize(program_.inputs); ++i) {
      if (program_.inputs[i].from_note == Input::FromNote::kGate) instance_.set(i, value);
    }
  }

  double ring_seconds() {
    set_gates(1);
    for (int i = 0; i < std::ssize(program_.inputs); ++i) {
      if (program_.inputs[i].type == Input::Type::kTrigger) instance_.set(i, 1);
    }
    instance_.process(std::vector<const float*>(count_audio_inputs(program_), noise_.data()), {},
                      kBurstFrames);
    set_gates(0);
    while (!instance_.silent()) {
      if (instance_.clock() >= kLongestSeconds * program_.rate) return kLongestSeconds;
      feedback_.poll();
      instance_.process({}, {}, kBurstFrames);
    }
    return instance_.sounding_until() / program_.rate;
  }

  const Program& program_;
  const Feedback& feedback_;
  std::vector<Parameter> parameters_;
  Instance instance_;
  std::vector<float> noise_;
  double longest_seconds_ = -1;
  std::vector<double> longest_values_;
};

}  // namespace

std::optional<double> measure_tail_seconds(const std::shared_ptr<const Program>& program,
                                           const Feedback& feedback) {
  return TailSearch(program, feedback).run();
}

}  // namespace thrum
