#include "nodes/dsp/core/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>

namespace thrum {
namespace {

struct FftwFree {
  void operator()(void* memory) const { fftwf_free(memory); }
};

template <class T>
std::unique_ptr<T, FftwFree> aligned(std::size_t count) {
  std::unique_ptr<T, FftwFree> memory(static_cast<T*>(fftwf_malloc(count * sizeof(T))));
  if (!memory) throw std::bad_alloc();
  return memory;
}

using SharedPlan = std::shared_ptr<fftwf_plan_s>;

// FFTW has one planner, with one number of threads, and neither is safe to share. So the build
// links a private copy where it can. Where it cannot, FFTW's own lock covers the host's plans too,
// except in the OpenMP flavour, where it does nothing; this one always covers ours.
std::mutex& planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

void destroy_plan(fftwf_plan plan) {
  const std::scoped_lock lock(planner_mutex());
  fftwf_destroy_plan(plan);
}

// A threaded plan would lock and wait on the audio thread.
template <class Make>
SharedPlan plan_for_one_thread(Make make) {
  std::unique_lock lock(planner_mutex());
  static std::once_flag locked;
  std::call_once(locked, fftwf_make_planner_thread_safe);
  const int threads = fftwf_planner_nthreads();
  if (threads > 1) fftwf_plan_with_nthreads(1);
  fftwf_plan plan = make();
  if (threads > 1) fftwf_plan_with_nthreads(threads);
  lock.unlock();
  return {plan, destroy_plan};
}

}  // namespace

struct RealFft::State {
  explicit State(std::size_t count)
      : size(count),
        samples(aligned<float>(count)),
        spectrum(aligned<std::complex<float>>(count / 2 + 1)) {}

  fftwf_complex* bins() const { return reinterpret_cast<fftwf_complex*>(spectrum.get()); }

  std::size_t size;
  std::unique_ptr<float, FftwFree> samples;
  std::unique_ptr<std::complex<float>, FftwFree> spectrum;
  SharedPlan forward;
  SharedPlan inverse;
};

RealFft::RealFft(std::size_t size) : state_(std::make_unique<State>(size)) {
  // Measured plans differ from run to run, and so would the last bits of a render.
  const int count = static_cast<int>(size);
  State& s = *state_;
  s.forward = plan_for_one_thread(
      [&] { return fftwf_plan_dft_r2c_1d(count, s.samples.get(), s.bins(), FFTW_ESTIMATE); });
  s.inverse = plan_for_one_thread(
      [&] { return fftwf_plan_dft_c2r_1d(count, s.bins(), s.samples.get(), FFTW_ESTIMATE); });
}

RealFft::RealFft(const RealFft& other) : state_(std::make_unique<State>(other.size())) {
  state_->forward = other.state_->forward;
  state_->inverse = other.state_->inverse;
}

RealFft::RealFft(RealFft&&) noexcept = default;
RealFft& RealFft::operator=(RealFft&&) noexcept = default;
RealFft::~RealFft() = default;

std::size_t RealFft::size() const { return state_->size; }

void RealFft::forward(std::span<const float> samples,
                      std::span<std::complex<float>> spectrum) noexcept {
  State& s = *state_;
  float* end = std::copy_n(samples.data(), std::min(samples.size(), s.size), s.samples.get());
  std::fill(end, s.samples.get() + s.size, 0.0F);
  fftwf_execute_dft_r2c(s.forward.get(), s.samples.get(), s.bins());
  std::copy_n(s.spectrum.get(), bins(), spectrum.data());
}

void RealFft::inverse(std::span<const std::complex<float>> spectrum,
                      std::span<float> samples) noexcept {
  State& s = *state_;
  std::copy_n(spectrum.data(), bins(), s.spectrum.get());
  fftwf_execute_dft_c2r(s.inverse.get(), s.bins(), s.samples.get());
  std::copy_n(s.samples.get(), std::min(samples.size(), s.size), samples.data());
}

}  // namespace thrum
