#include "analysis/train/classifier/examples.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "analysis/measure/inception.h"
#include "analysis/train/classes.h"
#include "base/error.h"
#include "base/text.h"

namespace thrum::inception {
namespace {

constexpr int kMaxFrameShift = 2;
constexpr int kMaxBandShift = 1;
constexpr double kTintDb = 2;
constexpr int kMaxMaskedBands = 8;
// Of a longer file only the start is read.
constexpr double kMaxSeconds = 300;

Examples::File read_file_examples(const std::string& path, Excerpt excerpt,
                                  const Feedback& feedback) {
  excerpt.longest = kMaxSeconds;
  const Audio audio = read_excerpt(path, excerpt, feedback);
  Examples::File file = spectrograms(audio.mono(), audio.rate);
  if (file.empty()) throw Error(fmt::format("'{}' is silent in mono", path));
  return file;
}

Examples::Class read_class(const train::ClassFiles& files, const train::ClassifierOptions& options,
                           const Feedback& feedback) {
  Examples::Class read{files.name};
  for (const std::string& path : files.paths) {
    try {
      Examples::File file = read_file_examples(path, options.excerpt, feedback);
      const double count = read.training.size() + read.validation.size() + 1;
      // The small term keeps rounding from delaying a file by one.
      const bool held_out = options.validation * count + 1e-9 >= read.validation.size() + 1;
      (held_out ? read.validation : read.training).push_back(std::move(file));
    } catch (const Error& error) {
      feedback.warn(fmt::format("{}; it is left out", error.what()));
    }
  }
  return read;
}

void append_varied(const Grid& source, Random& random, std::vector<float>& out) {
  const auto [rows, bands] = kInputSize;
  const int frame_shift = random.below(2 * kMaxFrameShift + 1) - kMaxFrameShift;
  const int band_shift = random.below(2 * kMaxBandShift + 1) - kMaxBandShift;
  std::array<float, kInputSize.columns> tint{};
  for (int order = 0; order < 3; ++order) {
    const double size = 2 * kTintDb / kRangeDb * random.normal();
    for (int band = 0; band < bands; ++band) {
      tint[band] += static_cast<float>(size * std::cos(std::numbers::pi * order * band / bands));
    }
  }
  const int masked = random.below(kMaxMaskedBands + 1);
  std::fill_n(tint.begin() + random.below(bands - masked + 1), masked, -2);
  for (int row = 0; row < rows; ++row) {
    for (int band = 0; band < bands; ++band) {
      const float level = source.cell(std::clamp(row + frame_shift, 0, rows - 1),
                                      std::clamp(band + band_shift, 0, bands - 1))[0];
      out.push_back(level > -1 ? std::max(-1.0F, level + tint[band]) : level);
      out.push_back(source.cell(row, band)[1]);
    }
  }
}

}  // namespace

Examples read_examples(const train::ClassifierOptions& options, const Feedback& feedback) {
  Examples examples;
  for (const train::ClassFiles& files : train::find_classes(options.inputs)) {
    Examples::Class read = read_class(files, options, feedback);
    if (read.training.empty()) {
      feedback.warn(fmt::format("the class '{}' has no sound left", files.name));
    } else {
      examples.classes.push_back(std::move(read));
    }
  }
  if (examples.classes.size() < 2) {
    throw Error(fmt::format(
        "a classifier needs at least two classes, each a sub-folder of sounds, and there {}",
        examples.classes.empty() ? "are none" : "is only '" + examples.classes[0].name + "'"));
  }
  return examples;
}

Batch draw_batch(const Examples& examples, int size, Random& random) {
  const int classes = static_cast<int>(examples.classes.size());
  const auto any_of = [&](const auto& list) -> const auto& {
    return list[random.below(static_cast<int>(list.size()))];
  };
  Batch batch{{}, std::vector<float>(std::size_t{1} * size * classes)};
  for (int example = 0; example < size; ++example) {
    const int chosen = random.below(classes);
    batch.classes[example * classes + chosen] = 1;
    append_varied(any_of(any_of(examples.classes[chosen].training)), random, batch.spectrograms);
  }
  return batch;
}

}  // namespace thrum::inception
