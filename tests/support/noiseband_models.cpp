#include "tests/support/noiseband_models.h"

#include <cmath>

#include "base/random.h"

namespace thrum::test {

TensorFile random_noiseband_model(NoiseSynth synth, int size, int width, int rate) {
  const NoisebandShape shape{synth, size, width, rate, 0.25, {"loudness", "centroid"}};
  TensorFile file;
  shape.write(file);
  Random random(size);
  const auto fill = [&](const std::string& name, std::vector<std::size_t> sizes, double mean,
                        double reach) {
    std::vector<float> values(sizes.front() * (sizes.size() == 2 ? sizes.back() : 1));
    for (float& value : values) value = mean + reach * random.bipolar();
    file.tensors[name] = {std::move(sizes), std::move(values)};
  };
  const auto dense = [&](const std::string& name, std::size_t outputs, std::size_t inputs) {
    fill(name + ".weight", {outputs, inputs}, 0, 1.5 / std::sqrt(inputs));
    fill(name + ".bias", {outputs}, 0, 0.5);
  };
  const std::size_t units = width;
  for (const std::string name : {"control0", "control1", "layer0", "layer1", "layer2"}) {
    dense(name, units, name[0] == 'c' ? 1 : units + (name == "layer0" ? 2 : 0));
    fill(name + ".scale", {units}, 1, 0.2);
    fill(name + ".shift", {units}, 0, 0.2);
  }
  dense("gru_input", 3 * units, 2 * units);
  dense("gru_state", 3 * units, units);
  dense("output", shape.outputs(), units);
  Tensor rising{{1000}, {}};
  for (int i = 0; i < 1000; ++i) rising.values.push_back(i / 1000.0F);
  file.tensors["curve.loudness"] = rising;
  file.tensors["curve.centroid"] = {{1000}, {rising.values.rbegin(), rising.values.rend()}};
  return file;
}

}  // namespace thrum::test
