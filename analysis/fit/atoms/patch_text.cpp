// Writes a model as a patch that people can read and edit.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/fit/atoms/model.h"
#include "base/yaml/yaml_text.h"
#include "graph/patch/patch_writer.h"

namespace thrum::atoms {
namespace {

std::string number(double value) { return with_digits(value, 3); }
std::string hertz(double value) { return with_digits(value, 3) + " Hz"; }
std::string millis(double seconds) { return with_digits(1000 * seconds, 3) + " ms"; }
std::string decibels(double gain) {
  return with_decimals(20 * std::log10(std::clamp(gain, 1e-9, 999.0)), 1) + " dB";
}

using Fields = PatchWriter::Fields;

class Writer {
 public:
  Writer(const Model& model, const std::string& name, const std::string& source)
      : model_(model), patch_(name, "Noise and impacts fitted to " + source + ".") {}

  std::string write() {
    inputs();
    for (const Motion& motion : model_.motions) wander(motion);
    bed();
    for (std::size_t i = 0; i < model_.peaks.size(); ++i) peak(model_.peaks[i], i + 1);
    for (const Noises& population : model_.noises) noises(population);
    for (const Chirps& population : model_.chirps) chirps(population);
    mix();
    return patch_.text();
  }

 private:
  void inputs() {
    patch_.number("bed", 1, {0, 2}, "The level of the steady noise");
    patch_.number("brightness", 0, {-1, 1}, "Tilts the sound dull or bright");
    if (!model_.noises.empty() || !model_.chirps.empty()) {
      patch_.number("impacts", 1, {0, 2}, "The level of the impacts");
      patch_.number("density", 1, {0, 4}, "How many impacts there are");
    }
    if (!model_.motions.empty())
      patch_.number("movement", 1, {0, 2}, "How far the sound comes and goes");
  }

  void node(const std::string& name, int column, const std::string& type, const Fields& fields) {
    patch_.node(name, type, fields);
    patch_.place(name, 240 * column, heights_[column]);
    heights_[column] += type == "lfo" || type == "noise" || type == "delay" ? 160 : 280;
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
    node(motion.name + "_lfo", 0, "lfo", {{"shape", "random"}, {"rate", hertz(motion.rate_hz)}});
    std::vector<std::string> points;
    const auto point = [&](double place, double value) {
      points.push_back(
          PatchWriter::mapping({{"time", number(place)}, {"value", with_decimals(value, 2)}}));
    };
    // Beyond the recording's own range the curve goes on, but less steeply.
    point(-2, 1.5 * motion.values.front());
    for (std::size_t i = 0; i < motion.values.size(); ++i) {
      point(Motion::kLfoValues[i], motion.values[i]);
    }
    point(2, 1.25 * motion.values.back());
    node(motion.name, 1, "curve",
         {{"position", "movement * " + motion.name + "_lfo"},
          {"points", PatchWriter::rows(points)}});
  }

  void bed() {
    node("air", 1, "noise", {{"gain", "bed"}});
    std::vector<std::string> gains(kBands);
    for (int band = 0; band < kBands; ++band) {
      gains[band] = fmt::format("{} * {}  # {}", decibels(model_.bed[band]),
                                moved_at(bed_centre_hz(band)), hertz(bed_centre_hz(band)));
    }
    node("bands", 2, "filterbank", {{"in", "air"}, {"gains", PatchWriter::rows(gains)}});
  }

  void peak(const Peak& peak, std::size_t index) {
    const std::string name = fmt::format("peak{}", index);
    node(name, 2, "band_noise",
         {{"freq", with_decimals(peak.freq_hz, 0) + " Hz"},
          {"bandwidth", hertz(peak.width_hz)},
          {"falloff", hertz(peak.width_hz)},
          {"gain", decibels(peak.gain) + " * bed * " + moved_at(peak.freq_hz)}});
    steady_ += " + " + name;
  }

  void scatter(const Population& population, const std::string& type, const Fields& own) {
    impacts_.push_back(population.name);
    Fields fields{{"rate", hertz(population.rate_hz) + " * density"},
                  {"gain_range", decibels(population.gain_range)},
                  {"gain_skew", number(population.gain_skew)},
                  {"decay_range", "1.6"},
                  {"attack", millis(population.attack_seconds)},
                  {"width", number(model_.width)}};
    fields.insert(fields.end(), own.begin(), own.end());
    node(population.name, 2, type, fields);
  }

  void noises(const Noises& population) {
    // The whole population moves as its loudest octave does.
    const auto loudest = std::ranges::max_element(population.points, {}, [](const auto& point) {
      return point.gain * point.gain * point.decay_seconds * point.freq_hz;
    });
    std::vector<std::string> bands(population.points.size());
    std::ranges::transform(population.points, bands.begin(), [](const Noises::Point& point) {
      return PatchWriter::mapping({{"freq", hertz(point.freq_hz)},
                                   {"decay", millis(point.decay_seconds)},
                                   {"gain", decibels(point.gain)}});
    });
    scatter(population, "noisy_impacts",
            {{"gain", "impacts * " + moved_at(loudest->freq_hz)},
             {"pitch", "2 ^ (0.5 * brightness)"},
             {"ripple", decibels(population.ripple)},
             {"bands", PatchWriter::rows(bands)}});
  }

  void chirps(const Chirps& population) {
    scatter(population, "chirped_impacts",
            {{"gain", decibels(population.gain) + " * impacts * " + moved_at(population.freq_hz)},
             {"freq", hertz(population.freq_hz)},
             {"pitch_range", "6 st"},
             {"gain_tilt", with_decimals(population.gain_tilt, 1)},
             {"decay", millis(population.decay_seconds)},
             {"rise", with_decimals(population.rise, 2)},
             {"rise_range", "2"}});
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
      node("mix", 3, "limiter", {{"in", steady_ + sum_of_impacts("", 1)}});
      patch_.output("out", "mix");
      return;
    }
    const double angle = model_.width * std::numbers::pi / 2;
    const double gain = 2 / std::sqrt(1 + std::sin(angle) / angle);
    patch_.comment("Noise is unrelated to its own past, which therefore widens it.");
    node("side", 3, "delay",
         {{"in", number(0.8 * model_.width) + " * " +
                     (model_.peaks.empty() ? steady_ : '(' + steady_ + ')')},
          {"time", "90 ms"}});
    node("mix", 4, "limiter",
         {{"left", steady_ + " + side" + sum_of_impacts(".left", gain)},
          {"right", steady_ + " - side" + sum_of_impacts(".right", gain)}});
    patch_.output("left", "mix.left");
    patch_.output("right", "mix.right");
  }

  const Model& model_;
  PatchWriter patch_;
  std::array<int, 5> heights_{};
  std::string steady_ = "bands";
  std::vector<std::string> impacts_;
};

}  // namespace

std::string patch_text(const Model& model, const std::string& name, const std::string& source) {
  return Writer(model, name, source).write();
}

}  // namespace thrum::atoms
