// The list of the kinds of generator.
#include "nodes/neural/generator/take_models.h"

#include <fmt/core.h>

#include "base/error.h"

// Each kind's header:
#include "nodes/neural/specsingan/specsingan.h"
#include "nodes/neural/wavegan/wavegan.h"

namespace thrum {

// A loader checks the version itself.
std::shared_ptr<const TakeModel> load_take_model(const TensorFile& file) {
  const auto entry = file.metadata.find("format");
  const std::string format = entry == file.metadata.end() ? "" : entry->second;
  // One line for each kind: if (format.starts_with("thrum-KIND-")) return load_KIND(file);
  if (format.starts_with("thrum-wavegan-")) return load_wavegan(file);
  if (format.starts_with("thrum-specsingan-")) return load_specsingan(file);
  throw Error(fmt::format(
      "'{}' is not a model from 'thrum train wavegan', 'hifi-wavegan' or 'specsingan'", file.path));
}

}  // namespace thrum
