// Whole numbers as exponential-Golomb codes, whose order adapts to the numbers before. Every number
// takes at least one bit, so a small file cannot ask for much memory.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/error.h"

namespace thrum {

// One for each kind of number. The reader's and the writer's must see the same numbers.
class GolombContext {
 public:
  int order() const { return std::max(0, mean_width_ - kOne / 4) / kOne; }
  void update(std::uint32_t value) {
    mean_width_ += (static_cast<int>(std::bit_width(value)) * kOne - mean_width_) / 8;
  }

 private:
  static constexpr int kOne = 256;
  int mean_width_ = 2 * kOne;  // in bits, as a fixed-point number
};

class GolombWriter {
 public:
  void put(GolombContext& context, std::uint32_t value) {
    const std::uint64_t code = value + (std::uint64_t{1} << context.order());
    const int width = static_cast<int>(std::bit_width(code));
    put_bits(0, width - 1 - context.order());
    put_bits(code, width);
    context.update(value);
  }

  // As 0, -1, 1, -2 and so on.
  void put_signed(GolombContext& context, int value) {
    put(context, value < 0 ? 2U * -(value + 1) + 1 : 2U * value);
  }

  std::string finish() && {
    put_bits(0, 7);
    return std::move(bytes_);
  }

 private:
  void put_bits(std::uint64_t bits, int count) {
    pending_ = pending_ << count | bits;
    for (pending_count_ += count; pending_count_ >= 8; pending_count_ -= 8) {
      bytes_ += static_cast<char>(pending_ >> (pending_count_ - 8));
    }
  }

  std::string bytes_;
  std::uint64_t pending_ = 0;
  int pending_count_ = 0;
};

// Throws Error at the end of the bytes, and for a code that no writer makes.
class GolombReader {
 public:
  explicit GolombReader(std::string_view bytes) : bytes_(bytes) {}

  std::size_t bits_left() const { return 8 * bytes_.size() + pending_count_; }

  std::uint32_t get(GolombContext& context) {
    int width = context.order();
    while (get_bits(1) == 0) {
      if (++width > 31) throw Error("it is damaged");
    }
    const std::uint32_t value = (1U << width | get_bits(width)) - (1U << context.order());
    context.update(value);
    return value;
  }

  int get_signed(GolombContext& context) {
    const std::uint32_t code = get(context);
    const auto half = static_cast<int>(code / 2);
    return code % 2 == 0 ? half : -half - 1;
  }

 private:
  std::uint32_t get_bits(int count) {
    for (; pending_count_ < count; pending_count_ += 8) {
      if (bytes_.empty()) throw Error("it is cut short");
      pending_ = pending_ << 8 | static_cast<unsigned char>(bytes_[0]);
      bytes_.remove_prefix(1);
    }
    pending_count_ -= count;
    return pending_ >> pending_count_ & ((std::uint64_t{1} << count) - 1);
  }

  std::string_view bytes_;
  std::uint64_t pending_ = 0;
  int pending_count_ = 0;
};

}  // namespace thrum
