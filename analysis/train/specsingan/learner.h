// The part of SpecSinGAN's training that runs on LibTorch, behind an interface that needs none.
#pragma once

#include <cstdint>
#include <memory>

#include "analysis/train/specsingan/recipe.h"
#include "analysis/train/specsingan/source.h"
#include "base/random.h"
#include "nodes/neural/specsingan/specsingan_generator.h"

namespace thrum::specsingan {

// A part of a spectrogram.
struct Window {
  int row = 0;
  int column = 0;
  GridSize size{};
};

class Learner {
 public:
  struct Losses {
    double reconstruction = 0;  // the mean squared error, in the standardised levels
    double distance = 0;        // between real and generated patches, as the critics see it
  };

  virtual ~Learner() = default;

  // The newest, from 0.
  virtual int stage() const = 0;
  virtual void grow() = 0;
  virtual Losses step(const Lesson& lesson, Random& random) = 0;

  virtual TensorFile save() const = 0;
  // Throws Error.
  virtual void restore(const TensorFile& checkpoint) = 0;

  // A model file with the stages so far.
  virtual TensorFile model() const = 0;
  // The generator's parameters: all of them, or those that now learn.
  virtual std::int64_t parameters(bool only_learning) const = 0;
  // A window of what Generator::run() gives. With batch normalisation it must be the whole.
  virtual Grid generate(const Noise& noise, double stretch, const Window& window) const = 0;
};

// It starts with one stage. Throws Error.
std::unique_ptr<Learner> make_learner(const Source& source, const Recipe& recipe,
                                      const train::TrainOptions& options);

}  // namespace thrum::specsingan
