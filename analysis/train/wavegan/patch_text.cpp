#include "analysis/train/wavegan/patch_text.h"

#include <fmt/format.h>

#include "base/yaml/yaml_text.h"

namespace thrum::wavegan {

FitResult wavegan_files(TensorFile model, const Shape& shape,
                        const train::WaveganOptions& options) {
  const std::string file = asset_name(options.patch_path, ".safetensors");
  std::vector<std::string> names = shape.classes;
  for (std::string& name : names) name = yaml_scalar(name);
  const bool blends = names.size() > 1;
  PatchWriter patch(asset_name(options.patch_path, ""),
                    "A neural generator that makes a new take at every hit");
  patch.heading(
      fmt::format("Trained with `thrum train {}`. It holds no recorded audio.", options.method()));
  patch.credit(options.credit);
  if (!options.credit.empty()) model.metadata["credit"] = printable(options.credit);
  patch.trigger("hit", "Plays a new take");
  patch.number("variation", 1, {0, 1}, "How far the takes differ");
  patch.input("class", {{"type", "choice"}, {"options", "&classes " + PatchWriter::list(names)}},
              "The kind of sound");
  if (blends) {
    patch.input("blend_class", {{"type", "choice"}, {"options", "*classes"}, {"default", names[1]}},
                "Where blend leads");
    patch.number("blend", 0, {0, 1}, "From class to blend_class");
  }
  patch.node("takes", "neural_generator",
             {{"model", yaml_scalar(file)},
              {"trigger", "hit"},
              {"variation", "variation"},
              {"classes", "*classes"},
              {"class", "class"},
              {"blend_class", blends ? "blend_class" : ""},
              {"blend", blends ? "blend" : ""}});
  patch.output("out", "takes");
  return {.patch = patch.text(),
          .assets = {},
          .report = {},
          .byte_assets = {{file, encode_tensors(model)}}};
}

}  // namespace thrum::wavegan
