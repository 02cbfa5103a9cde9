#include "analysis/compare/compare_files.h"

#include <fmt/core.h>

#include "analysis/compare/comparison_report.h"
#include "analysis/compare/npy.h"
#include "analysis/measure/classifier.h"
#include "analysis/measure/inception.h"
#include "analysis/recordings/read_recordings.h"
#include "base/audio/audio_files.h"
#include "base/files/files.h"
#include "base/files/protected_files.h"
#include "base/files/staged_file.h"
#include "base/options.h"
#include "base/text.h"

namespace thrum {
namespace {

bool is_table(const CompareOptions::Side& side) { return lower_case(side.input).ends_with(".npy"); }

void check_usage(const CompareOptions& options) {
  if (is_table(options.a) != is_table(options.b)) {
    throw UsageError("A and B must both be sounds, or both be .npy files of embeddings");
  }
  if (is_table(options.a) && !(options.a.embeddings.empty() && options.b.embeddings.empty())) {
    throw UsageError("A and B are embeddings already; drop --embeddings-a and --embeddings-b");
  }
  if (options.a.embeddings.empty() != options.b.embeddings.empty()) {
    throw UsageError("give both --embeddings-a and --embeddings-b, from one model");
  }
  if (options.classifier.empty()) return;
  if (is_table(options.a))
    throw UsageError("--classifier needs sounds, and A and B are embeddings");
  if (!options.a.embeddings.empty() || !options.a.probabilities.empty() ||
      !options.b.probabilities.empty()) {
    throw UsageError("--classifier gives the embeddings and probabilities; drop their .npy files");
  }
}

std::optional<NamedVectors> read_table(const std::string& path) {
  if (path.empty()) return {};
  return NamedVectors{path, decode_npy(read_file(path), path)};
}

void read_tables(const CompareOptions::Side& side, SoundSet& set) {
  set.embeddings = read_table(is_table(side) ? side.input : side.embeddings);
  set.probabilities = read_table(side.probabilities);
}

// From the recordings at their own rates, so that neither set's figures depend on the other's.
void classify_set(Classifier& classifier, std::span<const Recording> recordings, SoundSet& set,
                  const Feedback& feedback) {
  set.embeddings = {set.name, {}};
  set.probabilities = {set.name, {}};
  for (const Recording& recording : recordings) {
    const Classifier::Output output = classifier.classify(
        inception::spectrograms(recording.audio.mono(), recording.audio.rate), feedback.poll);
    set.embeddings->vectors.append(output.embeddings);
    set.probabilities->vectors.append(output.probabilities);
  }
  if (set.embeddings->vectors.count() == 0) {
    throw Error(fmt::format("the classifier hears nothing in '{}'", set.name));
  }
}

ComparedSets read_sounds(const CompareOptions& options, const Feedback& feedback) {
  std::optional<Classifier> classifier;
  if (!options.classifier.empty()) {
    classifier.emplace(decode_tensors(read_file(options.classifier), options.classifier));
  }
  const std::vector<Recording> a = read_recordings({&options.a.input, 1}, feedback);
  const std::vector<Recording> b = read_recordings({&options.b.input, 1}, feedback);
  ComparedSets sets = prepare_sets(options.a.input, a, options.b.input, b);
  if (!classifier) return sets;
  sets.model_name = Classifier::kFormat;
  classify_set(*classifier, a, sets.a, feedback);
  classify_set(*classifier, b, sets.b, feedback);
  return sets;
}

ComparedSets read_sets(const CompareOptions& options, const Feedback& feedback) {
  ComparedSets sets = is_table(options.a)
                          ? ComparedSets{{options.a.input, {}}, {options.b.input, {}}}
                          : read_sounds(options, feedback);
  if (options.classifier.empty()) {
    read_tables(options.a, sets.a);
    read_tables(options.b, sets.b);
  }
  sets.poll = feedback.poll;
  return sets;
}

std::vector<std::string> files_read(const CompareOptions& options) {
  std::vector<std::string> files = gather_audio_files(std::array{options.a.input, options.b.input});
  for (const std::string& table :
       {options.a.embeddings, options.b.embeddings, options.a.probabilities,
        options.b.probabilities, options.classifier}) {
    if (!table.empty()) files.push_back(table);
  }
  return files;
}

}  // namespace

Comparison compare_files(const CompareOptions& options, const Feedback& feedback) {
  check_usage(options);
  if (options.plot.empty()) return compare(read_sets(options, feedback));
  refuse_to_overwrite(options.plot, files_read(options));
  StagedFile picture(options.plot);
  Comparison comparison = compare(read_sets(options, feedback));
  picture.write(comparison_png(comparison));
  picture.commit();
  return comparison;
}

}  // namespace thrum
