// The one interface to every FFT in Thrum.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>

namespace thrum {

// A real transform of one even size. Constructing or copying one allocates and may lock; the
// transforms do neither, take spans of any alignment, and give the same bits on every run.
// One thread at a time may use an object; copies are independent.
class RealFft {
 public:
  explicit RealFft(std::size_t size);
  RealFft(const RealFft& other);
  RealFft(RealFft&&) noexcept;
  RealFft& operator=(RealFft&&) noexcept;
  ~RealFft();

  std::size_t size() const;
  std::size_t bins() const { return size() / 2 + 1; }

  // `samples` may be shorter than size(), and is then padded with zeros.
  void forward(std::span<const float> samples, std::span<std::complex<float>> spectrum) noexcept;
  // Unscaled: inverse(forward(x)) is size() times x. Writes the first samples.size() values.
  void inverse(std::span<const std::complex<float>> spectrum, std::span<float> samples) noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thrum
