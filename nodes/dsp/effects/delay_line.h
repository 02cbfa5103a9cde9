// The recent past of a signal. Clearing it takes the same short time whatever its length.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

namespace thrum {

class DelayLine {
 public:
  // The most frames that one window() holds.
  static constexpr int kWindowFrames = 48;

  // What a line that reaches back to `max_age` allocates.
  static std::size_t bytes(int max_age) { return (max_age + 3 * kWindowFrames) * sizeof(float); }

  explicit DelayLine(int max_age = 0)
      : max_age_(max_age),
        size_(max_age + kWindowFrames),
        samples_(bytes(max_age) / sizeof(float)) {}

  int max_age() const { return max_age_; }

  void write(float x) {
    samples_[head_] = x;
    // The ring's start is repeated after its end, so that no window has to wrap.
    if (head_ < kWindowFrames) samples_[size_ + head_] = x;
    if (++head_ == size_) head_ = 0;
    if (filled_ < size_) ++filled_;
  }

  void write(std::span<const float> samples) {
    if (const int count = static_cast<int>(samples.size());
        head_ >= kWindowFrames && head_ + count < size_) {
      std::memcpy(&samples_[head_], samples.data(), samples.size_bytes());
      head_ += count;
      filled_ = std::min(filled_ + count, size_);
      return;
    }
    while (!samples.empty()) {
      const int count = std::min(static_cast<int>(samples.size()), size_ - head_);
      std::copy_n(samples.begin(), count, samples_.begin() + head_);
      if (head_ < kWindowFrames) {
        std::copy_n(samples.begin(), std::min(count, kWindowFrames - head_),
                    samples_.begin() + size_ + head_);
      }
      head_ = head_ + count == size_ ? 0 : head_ + count;
      filled_ = std::min(filled_ + count, size_);
      samples = samples.subspan(count);
    }
  }

  // The frames from the one of this age onward. The newest has age 1.
  const float* window(int age) const {
    age = std::min(age, max_age_);
    // The buffer ends with a window of silence.
    if (age > filled_ + kWindowFrames) return &samples_[size_ + kWindowFrames];
    return &samples_[head_ - age + (head_ < age ? size_ : 0)];
  }

  void clear() {
    std::fill_n(samples_.begin() + (size_ - kWindowFrames), kWindowFrames, 0.0F);
    head_ = filled_ = 0;
  }

  // Takes as much of the past of `old` as fits.
  void continue_from(const DelayLine& old) {
    clear();
    for (int age = std::min({old.filled_, old.max_age_, max_age_}); age > 0; age -= kWindowFrames) {
      write({old.window(age), static_cast<std::size_t>(std::min(age, kWindowFrames))});
    }
  }

 private:
  int max_age_;
  int size_;
  std::vector<float> samples_;
  int head_ = 0;
  int filled_ = 0;
};

}  // namespace thrum
