#include "nodes/variation/dictionary.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "base/audio/tensors.h"
#include "base/error.h"
#include "base/limits.h"
#include "nodes/variation/atom_coding.h"

namespace thrum {
namespace {

constexpr std::size_t kAny = TensorFile::kAnySize;
constexpr const char* kFormat = "thrum.dictionary";
constexpr const char* kVersion = "2";
constexpr const char* kPlainVersion = "1";  // holds its atoms as F16
// The last whole number up to which F32 holds them all.
constexpr int kMaxCount = 1 << 24;

std::string source_key(std::size_t index) { return fmt::format("source.{}", index); }

class Reader {
 public:
  explicit Reader(const TensorFile& file) : file_(file) {}

  Dictionary read() {
    check_format();
    read_atoms();
    const std::size_t count = dictionary_.atoms.size();
    dictionary_.gram = file_.tensor("gram", {count, count}).values;
    read_patterns();
    return std::move(dictionary_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw Error(fmt::format("cannot read '{}' as a dictionary: {}", file_.path, cause));
  }

  void check_format() const {
    const auto format = file_.metadata.find("format");
    if (format == file_.metadata.end() || format->second != kFormat) {
      fail("'thrum fit dictionary' did not write it");
    }
    if (const std::string& version = file_.text("version");
        version != kVersion && version != kPlainVersion) {
      fail(fmt::format("its version is {}, which needs a newer Thrum", version));
    }
  }

  void check_count(std::size_t count, std::size_t max, const char* what) const {
    if (count < 1 || count > max)
      fail(fmt::format("it has {} {}, but must have from 1 to {}", count, what, max));
  }

  std::vector<int> integers(const std::string& name, std::initializer_list<std::size_t> shape,
                            double min, double max) const {
    std::vector<int> result;
    for (const float value : file_.tensor(name, shape).values) {
      if (value < min || value > max || value != std::floor(value)) {
        fail(fmt::format("'{}' holds {}, not a whole number from {} to {}", name, value, min, max));
      }
      result.push_back(static_cast<int>(value));
    }
    return result;
  }

  void read_atoms() {
    const double rate = integers("rate", {}, kMinRate, kMaxRate)[0];
    const std::vector<int> lengths = integers("atom_frames", {kAny}, 1, kMaxCount);
    check_count(lengths.size(), Dictionary::kMaxAtoms, "atoms");
    if (file_.text("version") == kPlainVersion) return read_plain_atoms(lengths, rate);
    std::string codes;
    for (const int byte : integers("atom_codes", {kAny}, 0, 255)) codes += static_cast<char>(byte);
    try {
      dictionary_.atoms = decode_atoms(codes, lengths, rate);
    } catch (const Error& error) {
      fail(error.cause());
    }
  }

  void read_plain_atoms(const std::vector<int>& lengths, double rate) {
    const std::size_t total = std::accumulate(lengths.begin(), lengths.end(), std::size_t{0});
    const Tensor& samples = file_.tensor("atoms", {kAny, total});
    check_count(samples.shape[0], Dictionary::kMaxChannels, "channels");
    dictionary_.atoms.resize(lengths.size(), {rate, {}});
    const float* at = samples.values.data();
    for (std::size_t channel = 0; channel < samples.shape[0]; ++channel) {
      for (std::size_t k = 0; k < lengths.size(); at += lengths[k++]) {
        dictionary_.atoms[k].channels.emplace_back(at, at + lengths[k]);
      }
    }
  }

  void read_patterns() {
    const Tensor& weights = file_.tensor("pattern_weights", {kAny, kAny});
    const std::size_t count = weights.shape[0];
    const std::size_t sparsity = weights.shape[1];
    check_count(count, kMaxCount, "patterns");
    check_count(sparsity, Dictionary::kMaxSparsity, "atoms in a pattern");
    const std::vector<int> typical = integers("source_typical", {kAny}, 0, count - 1.0);
    check_count(typical.size(), Dictionary::kMaxSources, "sources");
    const std::vector<int> atoms =
        integers("pattern_atoms", {count, sparsity}, 0, dictionary_.atoms.size() - 1.0);
    const std::vector<int> sources = integers("pattern_sources", {count}, 0, typical.size() - 1.0);
    const std::vector<int> frames = integers("pattern_frames", {count}, 1, kMaxCount);
    const std::vector<float>& radii = file_.tensor("pattern_radii", {count}).values;

    for (std::size_t i = 0; i < count; ++i) {
      const auto row = [&](const auto& all) {
        return std::vector(all.begin() + i * sparsity, all.begin() + (i + 1) * sparsity);
      };
      dictionary_.patterns.push_back(
          {sources[i], frames[i], radii[i], row(atoms), row(weights.values)});
    }
    for (int s = 0; s < std::ssize(typical); ++s) {
      dictionary_.sources.push_back({file_.text(source_key(s)), typical[s]});
      if (sources[typical[s]] != s) fail("a source's typical pattern belongs to another source");
    }
  }

  const TensorFile& file_;
  Dictionary dictionary_;
};

}  // namespace

std::string encode_dictionary(const Dictionary& dictionary) {
  TensorFile file{.metadata = {{"format", kFormat}, {"version", kVersion}}};
  const auto add = [&](const char* name, std::vector<std::size_t> shape) -> std::vector<float>& {
    return (file.tensors[name] = {std::move(shape), {}}).values;
  };
  const std::size_t atoms = dictionary.atoms.size();
  add("rate", {}) = {static_cast<float>(dictionary.atoms[0].rate)};
  add("gram", {atoms, atoms}) = dictionary.gram;

  std::vector<float>& lengths = add("atom_frames", {atoms});
  for (const Audio& atom : dictionary.atoms) lengths.push_back(atom.frames());
  const std::string codes = encode_atoms(dictionary.atoms);
  Tensor& bytes = file.tensors["atom_codes"] = {{codes.size()}, {}, TensorType::kU8};
  for (const char code : codes) bytes.values.push_back(static_cast<unsigned char>(code));

  const std::size_t count = dictionary.patterns.size();
  const std::size_t sparsity = dictionary.patterns[0].atoms.size();
  std::vector<float>& indices = add("pattern_atoms", {count, sparsity});
  std::vector<float>& weights = add("pattern_weights", {count, sparsity});
  std::vector<float>& sources = add("pattern_sources", {count});
  std::vector<float>& frames = add("pattern_frames", {count});
  std::vector<float>& radii = add("pattern_radii", {count});
  for (const Dictionary::Pattern& pattern : dictionary.patterns) {
    indices.insert(indices.end(), pattern.atoms.begin(), pattern.atoms.end());
    weights.insert(weights.end(), pattern.weights.begin(), pattern.weights.end());
    sources.push_back(pattern.source);
    frames.push_back(pattern.frames);
    radii.push_back(pattern.radius);
  }

  std::vector<float>& typical = add("source_typical", {dictionary.sources.size()});
  for (const Dictionary::Source& source : dictionary.sources) {
    file.metadata[source_key(typical.size())] = source.name;
    typical.push_back(source.typical);
  }
  return encode_tensors(file);
}

Dictionary decode_dictionary(std::string_view bytes, const std::string& path) {
  return Reader(decode_tensors(bytes, path)).read();
}

}  // namespace thrum
