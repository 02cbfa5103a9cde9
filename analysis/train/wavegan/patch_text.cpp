#include "analysis/train/wavegan/patch_text.h"

#include <fmt/format.h>

#include "base/yaml/yaml_text.h"

namespace thrum::wavegan {
namespace {

std::string inputs(const Shape& shape) {
  std::vector<std::string> names = shape.classes;
  for (std::string& name : names) name = yaml_scalar(name);
  std::string text = fmt::format(
      "inputs:\n"
      "  hit: {{type: trigger, about: Plays a new take}}\n"
      "  variation: {{default: 1, min: 0, max: 1, about: How far the takes differ}}\n"
      "  class:\n"
      "    type: choice\n"
      "    options: &classes [{}]\n"
      "    about: The kind of sound\n",
      fmt::join(names, ", "));
  if (names.size() == 1) return text;
  return text + fmt::format(
                    "  blend_class: {{type: choice, options: *classes, default: {}, about: Where "
                    "blend leads}}\n"
                    "  blend: {{default: 0, min: 0, max: 1, about: From class to blend_class}}\n",
                    names[1]);
}

}  // namespace

FitResult wavegan_files(TensorFile model, const Shape& shape,
                        const train::WaveganOptions& options) {
  const std::string file = asset_name(options.patch_path, ".safetensors");
  std::string patch = fmt::format(
      "# Trained with `thrum train {}`. It holds no recorded audio.\nthrum: 1\nname: {}\n"
      "about: A neural generator that makes a new take at every hit\n",
      options.method(), yaml_scalar(asset_name(options.patch_path, "")));
  if (!options.credit.empty()) {
    patch += fmt::format("credit: {}\n", yaml_scalar(options.credit));
    model.metadata["credit"] = printable(options.credit);
  }
  patch += fmt::format(
      "\n{}\nnodes:\n  takes:\n    type: neural_generator\n    model: {}\n    trigger: hit\n"
      "    variation: variation\n    classes: *classes\n    class: class\n{}\noutputs:\n"
      "  out: takes\n",
      inputs(shape), yaml_scalar(file),
      shape.class_count() == 1 ? "" : "    blend_class: blend_class\n    blend: blend\n");
  return {
      .patch = patch, .assets = {}, .report = {}, .byte_assets = {{file, encode_tensors(model)}}};
}

}  // namespace thrum::wavegan
