// Writes a model as a patch that people can read and edit.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/fit/atoms/model.h"
#include "base/yaml/yaml_text.h"

namespace thrum::atoms {
namespace {

std::string number(double value) { return with_digits(value, 3); }
std::string hertz(double value) { return with_digits(value, 3) + " Hz"; }
std::string millis(double seconds) { return with_digits(1000 * seconds, 3) + " ms"; }
std::string decibels(double gain) {
  return with_decimals(20 * std::log10(std::clamp(gain, 1e-9, 999.0)), 1) + " dB";
}

class Writer {
 public:
  explicit Writer(const Model& model) : model_(model) {}

  std::string write(const std::string& name, const std::string& source) {
    text_ = fmt::format("thrum: 1\nname: {}\nabout: {}\n", yaml_scalar(name),
                        yaml_scalar("Noise and impacts fitted to " + source + "."));
    inputs();
    text_ += "nodes:\n";
    for (const Motion& motion : model_.motions) wander(motion);
    bed();
    for (std::size_t i = 0; i < model_.peaks.size(); ++i) peak(model_.peaks[i], i + 1);
    for (const Noises& population : model_.noises) noises(population);
    for (const Chirps& population : model_.chirps) chirps(population);
    mix();
    return text_ + "layout:\n" + layout_;
  }

 private:
  void inputs() {
    text_ += "inputs:\n  bed: {default: 1, min: 0, max: 2, about: The level of the steady noise}\n";
    text_ += "  brightness: {default: 0, min: -1, max: 1, about: Tilts the sound dull or bright}\n";
    if (!model_.noises.empty() || !model_.chirps.empty()) {
      text_ += "  impacts: {default: 1, min: 0, max: 2, about: The level of the impacts}\n";
      text_ += "  density: {default: 1, min: 0, max: 4, about: How many impacts there are}\n";
    }
    if (!model_.motions.empty()) {
      text_ +=
          "  movement: {default: 1, min: 0, max: 2, about: How far the sound comes and goes}\n";
    }
  }

  void node(const std::string& name, int column, const std::string& body) {
    text_ += fmt::format("  {}:{}\n", name, body);
    // A node is about as tall as its text, up to the rows that a table folds into.
    const auto lines = std::ranges::count(body, '\n');
    layout_ += fmt::format("  {}: [{}, {}]\n", name, 240 * column, heights_[column]);
    heights_[column] += lines == 0 ? 160 : 280;
  }

  // The factor by which the movement and the brightness scale what lies at a frequency.
  std::string moved_at(double freq_hz) const {
    std::string sum;
    for (const Motion& motion : model_.motions) {
      const double depth = round_to_decimals(value_at(motion.depth, freq_hz), 2);
      if (depth == 0) continue;
      sum += fmt::format(" {} {} * {}", depth < 0 ? '-' : '+', with_decimals(std::abs(depth), 2),
                         motion.name);
    }
    return fmt::format("exp({} * brightness{})", with_decimals(std::log(freq_hz / 1000) / 3, 2),
                       sum);
  }

  void wander(const Motion& motion) {
    node(motion.name + "_lfo", 0,
         fmt::format(" {{type: lfo, shape: random, rate: {}}}", hertz(motion.rate_hz)));
    std::string body =
        fmt::format("\n    type: curve\n    position: movement * {}_lfo\n    points:", motion.name);
    const auto point = [&](double place, double value) {
      body += fmt::format("\n      - {{time: {}, value: {}}}", place, with_decimals(value, 2));
    };
    // Beyond the recording's own range the curve goes on, but less steeply.
    point(-2, 1.5 * motion.values.front());
    for (std::size_t i = 0; i < motion.values.size(); ++i) {
      point(Motion::kPlaces[i], motion.values[i]);
    }
    point(2, 1.25 * motion.values.back());
    node(motion.name, 1, body);
  }

  void bed() {
    node("air", 1, " {type: noise, gain: bed}");
    std::string body = "\n    type: filterbank\n    in: air\n    gains:";
    for (int band = 0; band < kBands; ++band) {
      body += fmt::format("\n      - {} * {}  # {}", decibels(model_.bed[band]),
                          moved_at(bed_centre_hz(band)), hertz(bed_centre_hz(band)));
    }
    node("bands", 2, body);
  }

  void peak(const Peak& peak, std::size_t index) {
    const std::string name = fmt::format("peak{}", index);
    node(name, 2,
         fmt::format("\n    type: band_noise\n    freq: {} Hz\n    bandwidth: {}\n    falloff: {}\n"
                     "    gain: {} * bed * {}",
                     with_decimals(peak.freq_hz, 0), hertz(peak.width_hz), hertz(peak.width_hz),
                     decibels(peak.gain), moved_at(peak.freq_hz)));
    steady_ += " + " + name;
  }

  std::string scatter(const Population& population, const std::string& type) {
    impacts_.push_back(population.name);
    return fmt::format(
        "\n    type: {}\n    rate: {} * density\n    gain_range: {}\n    gain_skew: {}\n"
        "    decay_range: 1.6\n    attack: {}\n    width: {}",
        type, hertz(population.rate_hz), decibels(population.gain_range),
        number(population.gain_skew), millis(population.attack_seconds), number(model_.width));
  }

  void noises(const Noises& population) {
    // The whole population moves as its loudest octave does.
    const auto loudest = std::ranges::max_element(population.points, {}, [](const auto& point) {
      return point.gain * point.gain * point.decay_seconds * point.freq_hz;
    });
    std::string body = scatter(population, "noisy_impacts");
    body += fmt::format(
        "\n    gain: impacts * {}\n    pitch: 2 ^ (0.5 * brightness)\n    ripple: {}\n    bands:",
        moved_at(loudest->freq_hz), decibels(population.ripple));
    for (const Noises::Point& point : population.points) {
      body += fmt::format("\n      - {{freq: {}, decay: {}, gain: {}}}", hertz(point.freq_hz),
                          millis(point.decay_seconds), decibels(point.gain));
    }
    node(population.name, 2, body);
  }

  void chirps(const Chirps& population) {
    node(population.name, 2,
         scatter(population, "chirped_impacts") +
             fmt::format("\n    gain: {} * impacts * {}\n    freq: {}\n    pitch_range: 6 st\n"
                         "    gain_tilt: {}\n    decay: {}\n    rise: {}\n    rise_range: 2",
                         decibels(population.gain), moved_at(population.freq_hz),
                         hertz(population.freq_hz), with_decimals(population.gain_tilt, 1),
                         millis(population.decay_seconds), with_decimals(population.rise, 2)));
  }

  std::string sum_of_impacts(const std::string& port, double gain) const {
    if (impacts_.empty()) return "";
    std::string sum;
    for (const std::string& name : impacts_) {
      sum += fmt::format("{}{}{}", sum.empty() ? "" : " + ", name, port);
    }
    return gain == 1 ? " + " + sum : fmt::format(" + {} * ({})", number(gain), sum);
  }

  // The mean of the two channels has the level of the mono patch.
  void mix() {
    if (model_.width == 0) {
      node("mix", 3,
           fmt::format("\n    type: limiter\n    in: {}{}", steady_, sum_of_impacts("", 1)));
      text_ += "outputs:\n  out: mix\n";
      return;
    }
    const double angle = model_.width * std::numbers::pi / 2;
    const double gain = 2 / std::sqrt(1 + std::sin(angle) / angle);
    text_ += "  # Noise is unrelated to its own past, which therefore widens it.\n";
    node("side", 3,
         fmt::format(" {{type: delay, in: {} * {}, time: 90 ms}}", number(0.8 * model_.width),
                     model_.peaks.empty() ? steady_ : '(' + steady_ + ')'));
    node("mix", 4,
         fmt::format("\n    type: limiter\n    left: {0} + side{1}\n    right: {0} - side{2}",
                     steady_, sum_of_impacts(".left", gain), sum_of_impacts(".right", gain)));
    text_ += "outputs:\n  left: mix.left\n  right: mix.right\n";
  }

  const Model& model_;
  std::string text_;
  std::string layout_;
  std::array<int, 5> heights_{};
  std::string steady_ = "bands";
  std::vector<std::string> impacts_;
};

}  // namespace

std::string patch_text(const Model& model, const std::string& name, const std::string& source) {
  return Writer(model).write(name, source);
}

}  // namespace thrum::atoms
