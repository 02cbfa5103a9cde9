// The spectrograms of labelled recordings, and the batches that are drawn from them.
#pragma once

#include "analysis/train/classifier/learner.h"
#include "analysis/train/classifier/options.h"
#include "base/feedback.h"
#include "nodes/dsp/neural/grid.h"

namespace thrum::inception {

struct Examples {
  using File = std::vector<Grid>;  // at least one

  struct Class {
    std::string name;
    std::vector<File> training{};  // at least one
    std::vector<File> validation{};
  };

  std::vector<Class> classes;
};

// Whole files are held out, evenly through each class in the order of their names. Those that are
// unreadable or silent are left out with a warning. Throws Error for fewer than two classes.
Examples read_examples(const train::ClassifierOptions& options, const Feedback& feedback);

// Every class is drawn equally often. Each example is shifted in time and pitch, tinted, and partly
// masked, so that a few files cannot be learnt by heart.
Batch draw_batch(const Examples& examples, int size, Random& random);

}  // namespace thrum::inception
