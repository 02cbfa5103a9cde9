// Trains the classifier whose embedding and probabilities `compare` can use, as Comunità, Phan and
// Reiss train their own.
#pragma once

#include <memory>

#include "analysis/train/classifier/options.h"
#include "analysis/train/loop.h"
#include "base/feedback.h"

namespace thrum::train {

// Reads the recordings. Throws Error.
std::unique_ptr<Trainer> make_classifier_trainer(const ClassifierOptions& options,
                                                 const Feedback& feedback);

}  // namespace thrum::train
