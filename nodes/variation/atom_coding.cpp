// Each channel is rounded to whole steps and stored as differences, as in Robinson, "SHORTEN:
// Simple lossless and near-lossless waveform compression".
#include "nodes/variation/atom_coding.h"

#include <cmath>
#include <numeric>

#include "base/limits.h"
#include "nodes/common/golomb.h"
#include "nodes/variation/dictionary.h"

namespace thrum {
namespace {

constexpr double kErrorEnergy = 4e-8;
constexpr std::uint32_t kMaxOrder = 3;

// Rounding to a step adds a twelfth of its square to each sample.
double step_for(std::size_t samples) { return std::sqrt(12 * kErrorEnergy / samples); }

std::int64_t size_of(const std::vector<int>& values) {
  std::int64_t bits = 0;
  for (const int value : values) bits += std::bit_width(static_cast<unsigned>(std::abs(value)));
  return bits;
}

}  // namespace

std::string encode_atoms(std::span<const Audio> atoms) {
  GolombWriter writer;
  GolombContext counts;
  GolombContext samples;
  writer.put(counts, atoms[0].channels.size());
  for (const Audio& atom : atoms) {
    writer.put(counts, atom.frames());
    const double step = step_for(atom.frames() * atom.channels.size());
    for (const std::vector<float>& channel : atom.channels) {
      std::vector<int> values(channel.size());
      std::ranges::transform(channel, values.begin(),
                             [&](float x) { return std::lround(x / step); });
      // The silent end is left out.
      while (!values.empty() && values.back() == 0) values.pop_back();
      std::uint32_t order = 0;
      for (std::vector<int> next(values.size()); order < kMaxOrder; ++order) {
        std::adjacent_difference(values.begin(), values.end(), next.begin());
        if (size_of(next) >= size_of(values)) break;
        values = next;
      }
      writer.put(counts, order);
      writer.put(counts, values.size());
      for (const int value : values) writer.put_signed(samples, value);
    }
  }
  return std::move(writer).finish();
}

std::vector<Audio> decode_atoms(std::string_view bytes, std::span<const int> lengths, double rate) {
  GolombReader reader(bytes);
  GolombContext counts;
  GolombContext samples;
  const auto count = [&](std::uint32_t min, std::uint32_t max) {
    const std::uint32_t value = reader.get(counts);
    if (value < min || value > max) throw Error("it is damaged");
    return value;
  };
  const std::size_t channels = count(1, Dictionary::kMaxChannels);
  if (std::accumulate(lengths.begin(), lengths.end(), 0.0) * channels * sizeof(float) >
      2.0 * kMaxFileBytes) {
    throw Error("its atoms are too long");
  }
  std::vector<Audio> atoms;
  for (const int length : lengths) {
    count(length, length);
    Audio& atom =
        atoms.emplace_back(Audio{rate, std::vector(channels, std::vector<float>(length))});
    const double step = step_for(length * channels);
    for (std::vector<float>& channel : atom.channels) {
      std::vector<std::uint32_t> sums(count(0, kMaxOrder));  // they wrap around if it is damaged
      for (float& sample : std::span(channel).first(count(0, length))) {
        std::uint32_t value = reader.get_signed(samples);
        for (std::uint32_t& sum : sums) value = sum += value;
        sample = static_cast<float>(static_cast<int>(value) * step);
      }
    }
  }
  return atoms;
}

}  // namespace thrum
