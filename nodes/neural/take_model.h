// A trained generator that makes whole takes. It runs off the audio thread, and may allocate.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace thrum {

struct TakeRequest {
  std::uint64_t seed = 0;
  int from_class = 0;
  int to_class = 0;
  float blend = 0;      // 0 is from_class, 1 is to_class
  float variation = 1;  // 0 makes the same take from any seed; 1 is as trained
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
