// A trained generator that makes whole takes. It runs off the audio thread, and may allocate.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace thrum {

inline constexpr double kMaxRetarget = 0.15;
inline constexpr double kMaxLayerDelaySeconds = 0.25;

struct TakeRequest {
  std::uint64_t seed = 0;
  int from_class = 0;
  int to_class = 0;
  float blend = 0;      // 0 is from_class, 1 is to_class
  float variation = 1;  // 0 makes the same take from any seed; 1 is as trained
  // For a SpecSinGAN: how far chance may move each layer, at a variation of 1.
  double retarget = kMaxRetarget;  // as a share of its length, either way
  double layer_delay_seconds = 0;
  double layer_gain_db = 0;  // either way
};

// Holds the scratch memory of one thread.
class TakeMaker {
 public:
  virtual ~TakeMaker() = default;

  // Mono, at the model's rate and no longer than its max_frames(). It depends on the request alone.
  virtual std::vector<float> make(const TakeRequest& request) = 0;
};

// Never changes, so any number of threads may share it.
class TakeModel {
 public:
  virtual ~TakeModel() = default;

  virtual double rate() const = 0;
  virtual int max_frames() const = 0;
  // At least one.
  virtual std::vector<std::string> classes() const = 0;
  // The model must outlive it.
  virtual std::unique_ptr<TakeMaker> maker() const = 0;
};

}  // namespace thrum
