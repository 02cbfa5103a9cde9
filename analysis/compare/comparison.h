// Compares two sets of sounds by every measure that suits them.
//
// A measure is a function that adds figures, curves and notes to a Comparison, and one entry of
// kMeasures in comparison.cpp. The text, the JSON and the plot show whatever was added.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/measure/distances.h"
#include "analysis/recordings/recordings.h"

namespace thrum {

inline constexpr std::string_view kOutsideModel = "outside";

struct NamedVectors {
  std::string name;  // of their file or their set
  Vectors vectors;
};

struct SoundSet {
  std::string name;
  // Mono, and none is silent. There may be none only where both sets have embeddings.
  std::vector<std::vector<float>> sounds;
  // From a trained classifier or an outside model. Embeddings take the place of the built-in ones.
  std::optional<NamedVectors> embeddings{};
  std::optional<NamedVectors> probabilities{};
};

struct ComparedSets {
  SoundSet a;
  SoundSet b;  // the reference
  double rate = 0;
  std::vector<std::string> notes{};  // what was done to the recordings
  // Measures call it now and then; to cancel, throw.
  std::function<void()> poll = [] {};
  std::string model_name{kOutsideModel};  // of the sets' embeddings and probabilities
};

// Mixes each recording down, and resamples it to the rate of the first in `b`. Silent ones are
// left out with a note. Throws Error if that empties a set.
ComparedSets prepare_sets(const std::string& a_name, std::span<const Recording> a,
                          const std::string& b_name, std::span<const Recording> b);

struct Figure {
  std::string key;  // in the JSON, where it must last; it ends with its unit
  std::string label;
  double value = 0;
  bool any_scale = false;  // it may be tiny or huge, so fixed decimals would not show it
};

// One quantity, for each sound that has it.
struct Feature {
  std::string key;
  std::string label;
  std::vector<double> a{};
  std::vector<double> b{};
};

// One quantity over frequency, for each set that has it.
struct Curves {
  std::string key;
  std::string label;
  std::vector<double> freq_hz;
  std::vector<double> a;
  std::vector<double> b;
};

struct Comparison {
  struct Side {
    std::string name;
    std::size_t count = 0;
  };

  // Where vectors came from. A side counts vectors, and has no name if it gave none.
  struct Model {
    std::string name;  // kEmbeddingName, Classifier::kFormat or kOutsideModel
    std::size_t dimensions = 0;
    Side a;
    Side b;
  };

  Side a;
  Side b;
  double rate = 0;  // 0 if there were no sounds
  std::vector<std::string> notes{};
  std::vector<Figure> figures{};
  std::vector<Curves> curves{};
  std::vector<Feature> features{};
  std::vector<std::string> warnings{};  // of figures that cannot be trusted
  std::optional<Model> embedding{};
  std::optional<Model> classifier{};
  std::optional<Projection> projection{};
};

// Throws Error.
Comparison compare(const ComparedSets& sets);

}  // namespace thrum
