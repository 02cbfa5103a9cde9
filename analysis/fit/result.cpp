#include "analysis/fit/result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "analysis/fit/source_note.h"
#include "base/error.h"
#include "base/files/commit_together.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;

StagedFile stage(const fs::path& path, std::span<const std::string> sources,
                 std::string_view reason = kIsBeingFitted) {
  for (const std::string& source : sources) {
    std::error_code missing;
    if (fs::equivalent(path, source, missing)) {
      throw Error(fmt::format("cannot write '{}': {}", path.string(), reason));
    }
  }
  return StagedFile(path.string());
}

}  // namespace

std::string asset_name(const std::string& patch_path, const std::string& suffix) {
  std::string stem = printable(fs::path(patch_path).stem().string());
  std::ranges::replace(stem, '\\', '_');
  return stem + suffix;
}

void add_hit_inputs(PatchWriter& patch, std::string_view what_a_hit_does) {
  patch.trigger("hit", fmt::format("{}; the velocity sets the level", what_a_hit_does));
  patch.number("variation", 1, {0, 3}, "How much hits differ; 1 is like natural takes");
}

std::string default_patch_path(const std::string& input) {
  fs::path path = fs::absolute(input).lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  return path.stem().string() + ".yaml";
}

void check_patch_path(const std::string& patch_path, std::span<const std::string> sources,
                      std::string_view reason) {
  stage(patch_path, sources, reason);
}

std::string describe_written(const FitResult& result, const std::string& patch_path) {
  std::vector<std::string> names;
  if (!result.patch.empty()) names.push_back(patch_path);
  for (const AudioAsset& asset : result.assets) names.push_back(asset.name);
  for (const ByteAsset& asset : result.byte_assets) names.push_back(asset.name);
  // The first has the folder of them all.
  if (result.patch.empty() && !names.empty())
    names[0] = fs::path(patch_path).replace_filename(names[0]).string();
  return fmt::format("wrote {}", fmt::join(names, ", "));
}

void write_fit(const FitResult& result, const std::string& patch_path,
               std::span<const std::string> sources) {
  std::vector<StagedFile> assets;
  for (const AudioAsset& asset : result.assets) {
    assets.push_back(stage(fs::path(patch_path).replace_filename(asset.name), sources));
    write_audio(assets.back(), asset.audio, asset.format);
  }
  for (const ByteAsset& asset : result.byte_assets) {
    assets.push_back(stage(fs::path(patch_path).replace_filename(asset.name), sources));
    assets.back().write(asset.bytes);
  }
  // The patch goes last, so that whoever watches it finds its assets in place.
  if (!result.patch.empty()) {
    assets.push_back(stage(patch_path, sources));
    assets.back().write(result.patch + source_note(patch_path, sources));
  }
  commit_together(assets);
}

}  // namespace thrum
