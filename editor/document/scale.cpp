#include "editor/document/scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace thrum::editor {
namespace {

// A gain that only runs up to 1, such as a sustain or a feedback, reads better as a share.
bool in_decibels(const Param& param, double value) {
  return param.unit == Unit::kGain && value > 0 && (param.range.max > 1 || param.range.min > 0);
}

Scale usual_scale(const Param& param, double value) {
  const Range& range = param.range;
  const double usual = param.default_value;
  if (param.kind == Param::Kind::kInteger) return {range.min, std::max(64.0, 4 * usual)};
  if (value >= 0 && param.unit == Unit::kHertz) {
    return usual > 0 && usual < 20 ? Scale{0.02, 200, true} : Scale{20, 20000, true};
  }
  if (value >= 0 && param.unit == Unit::kSeconds) return {1e-4, 20, true};
  if (in_decibels(param, value == 0 ? 1 : value)) return {1e-3, 16, true};
  if (value > 0 && param.unit == Unit::kRatio) return {0.25, 4, true};
  if (range.max - range.min <= 40)
    return {range.min, range.max, range.min > 0 && range.max >= 8 * range.min};
  if (range.min > 0) {
    const double middle = std::max(usual, range.min);
    return {middle / 16, middle * 64, true};
  }
  // The next power of ten, so that the scale holds still while the value moves along it.
  const double reach =
      std::pow(10, std::ceil(std::log10(std::max({1.0, std::abs(value), 2 * usual}))));
  return {value < 0 ? -reach : 0, reach};
}

}  // namespace

double Scale::position(double value) const {
  if (value <= min) return 0;
  if (value >= max) return 1;
  return logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
}

double Scale::value_at(double position) const {
  position = std::clamp(position, 0.0, 1.0);
  return logarithmic ? min * std::pow(max / min, position) : std::lerp(min, max, position);
}

Scale fitting_scale(const Param& param, double value) {
  Scale scale = usual_scale(param, value);
  if (!scale.logarithmic || value > 0) scale.min = std::min(scale.min, value);
  scale.max = std::max(scale.max, value);
  scale.min = std::clamp(scale.min, param.range.min, param.range.max);
  scale.max = std::clamp(scale.max, param.range.min, param.range.max);
  scale.logarithmic = scale.logarithmic && scale.min > 0;
  return scale;
}

Scale whole_scale(const Param& param, double value) {
  const Range& range = param.range;
  if (!std::isfinite(range.max - range.min)) return fitting_scale(param, value);
  return {range.min, range.max, range.min > 0 && range.max >= 4 * range.min};
}

std::string spell_number(double value, int digits) {
  if (value == 0 || !std::isfinite(value)) return "0";
  const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  if (decimals > 9) return fmt::format("{:.{}g}", value, digits);
  std::string text = fmt::format("{:.{}f}", value, std::max(decimals, 0));
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string spell_value(const Param& param, double value, int digits) {
  value = std::clamp(value, param.range.min, param.range.max);
  std::string text = spell_number(value, digits);
  if (param.kind == Param::Kind::kInteger) {
    text = spell_number(std::round(value));
  } else if (param.unit == Unit::kHertz) {
    text = std::abs(value) >= 1000 ? spell_number(value / 1000, digits) + " kHz" : text + " Hz";
  } else if (param.unit == Unit::kSeconds) {
    text = std::abs(value) < 1 ? spell_number(value * 1000, digits) + " ms" : text + " s";
  } else if (in_decibels(param, value)) {
    text = spell_number(std::round(200 * std::log10(value)) / 10, 6) + " dB";
  }
  // Rounding must not carry it past an end of the range.
  const double written = parse_quantity(text);
  return written < param.range.min || written > param.range.max ? fmt::format("{}", value) : text;
}

std::string spell_exactly(const Param& param, double value) {
  const auto is_exact = [&](const std::string& text) {
    return static_cast<float>(parse_quantity(text)) == static_cast<float>(value);
  };
  for (int digits = 3; digits <= 9; ++digits) {
    if (std::string text = spell_value(param, value, digits); is_exact(text)) return text;
  }
  value = std::clamp(value, param.range.min, param.range.max);
  const std::string text = fmt::format("{}", static_cast<float>(value));
  const double written = parse_quantity(text);
  return written < param.range.min || written > param.range.max ? fmt::format("{}", value) : text;
}

std::string with_number_dragged(const Param& param, const std::string& formula, NumberSpan number,
                                double pixels) {
  constexpr double kPixelsPerDoubling = 50;
  constexpr double kSliderPixels = 400;
  const std::string text = formula.substr(number.offset, number.length);
  const Quantity old = scan_quantity(text).value_or(Quantity{constant_value(text).value_or(0)});
  if (pixels == 0) return formula;
  const auto tenths = [](double x) { return spell_number(std::round(10 * x) / 10, 6); };
  const bool alone = text == formula;
  std::string moved;
  if (old.unit == Unit::kGain) {
    moved = tenths(20 * std::log10(std::max(old.value, 1e-6)) + pixels / 5) + " dB";
  } else if (old.unit == Unit::kRatio) {
    moved = tenths(12 * std::log2(old.value) + pixels / 5) + " st";
  } else if (const Scale scale = fitting_scale(param, old.value);
             alone && !text.ends_with('%') && (old.value == 0 || !scale.logarithmic)) {
    return spell_value(param, scale.value_at(scale.position(old.value) + pixels / kSliderPixels));
  } else {
    const double from_zero = pixels / (old.unit == Unit::kHertz ? 1 : kSliderPixels);
    const double value =
        old.value == 0 ? from_zero : old.value * std::exp2(pixels / kPixelsPerDoubling);
    moved = text.ends_with('%') ? spell_number(100 * value) + " %"
                                : spell_value(Param::number("", old.unit, 0, {}, ""), value);
  }
  if (!alone) return replace_number(formula, number, moved);
  const double value = constant_value(moved).value_or(old.value);
  return value < param.range.min || value > param.range.max ? spell_value(param, value) : moved;
}

}  // namespace thrum::editor
