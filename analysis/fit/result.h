// What every fitting method gives back, and how it reaches the disk.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/audio/audio.h"
#include "base/audio/audio_writer.h"
#include "graph/patch/patch_writer.h"

namespace thrum {

// Called now and then with the share of the work that is done. To cancel, throw: the exception
// reaches the fit's caller, and nothing is left behind.
using FitProgress = std::function<void(double fraction)>;

struct AudioAsset {
  std::string name;  // as the patch spells it; the file goes beside the patch
  Audio audio;
  std::optional<SampleFormat> format{};
};

// Any other file: tensors, or a sub-patch.
struct ByteAsset {
  std::string name;
  std::string bytes;
};

struct FitResult {
  std::string patch;  // YAML; empty if the method makes only assets
  std::vector<AudioAsset> assets;
  std::vector<std::string> report;  // lines for the user: what was found, and how close it is
  std::vector<ByteAsset> byte_assets{};
  std::vector<std::string> warnings{};
};

// A name for an asset of the patch at `patch_path`: its stem, then `suffix`. Bytes that a patch
// could not spell as a file name are replaced.
std::string asset_name(const std::string& patch_path, const std::string& suffix);

// The inputs `hit` and `variation`, which every fitted one-shot has.
void add_hit_inputs(PatchWriter& patch, std::string_view what_a_hit_does);

// STEM.yaml in the current folder, for a recording or a folder of them.
std::string default_patch_path(const std::string& input);

inline constexpr std::string_view kIsBeingFitted = "it is a recording being fitted";

// Throws Error if a patch could not be written there or, with `reason`, if it would replace one of
// `sources`.
void check_patch_path(const std::string& patch_path, std::span<const std::string> sources,
                      std::string_view reason = kIsBeingFitted);

// "wrote PATCH, ASSET, ASSET"
std::string describe_written(const FitResult& result, const std::string& patch_path);

// Writes the patch and its assets, or none of them. It refuses to replace any of `sources`, the
// files that were fitted. Throws Error.
void write_fit(const FitResult& result, const std::string& patch_path,
               std::span<const std::string> sources = {});

}  // namespace thrum
