#include "library.h"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "nodes/registry.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

Tier tier_of(const std::string& name) {
  const std::string folder = folder_of(name);
  if (folder == "parts") return Tier::kPart;
  return folder == "variations" || folder == "neural" ? Tier::kFitted : Tier::kDesigned;
}

}  // namespace

std::vector<std::string> library_patches(Tier lowest) {
  const std::filesystem::path root = source_path("patches");
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::recursive_directory_iterator(root)) {
    const std::string name = file.path().lexically_relative(root).replace_extension();
    if (file.path().extension() == ".yaml" && tier_of(name) >= lowest) names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

std::string folder_of(const std::string& name) { return name.substr(0, name.find('/')); }

std::string patch_path(const std::string& name) { return source_path("patches/" + name + ".yaml"); }

Patch read_patch(const std::string& name) {
  return parse_patch(read_file(patch_path(name)), patch_path(name));
}

std::string PatchTest::label(const testing::TestParamInfo<std::string>& test) {
  std::string label = test.param;
  std::ranges::replace_if(
      label, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return label;
}

double peak_of(const Channels& sound) {
  double highest = 0;
  for (const Samples& channel : sound) highest = std::max(highest, peak(channel));
  return highest;
}

Player::Player(const std::string& name, const std::vector<std::string>& settings)
    : instance_(compile_file(patch_path(name), builtin_nodes(), {.settings = settings})) {}

Player& Player::restart(std::uint64_t seed) {
  instance_.restart(seed);
  return *this;
}

Player& Player::set(const std::string& input, double value) {
  instance_.set(find_input(program().inputs, input), static_cast<float>(value));
  return *this;
}

Player& Player::fire() {
  for (const Input& input : program().inputs) {
    if (input.type == Input::Type::kTrigger && input.default_value > 0) {
      set(input.name, input.default_value);
    }
  }
  return *this;
}

Channels Player::listen(double seconds) {
  constexpr int kStretch = kSecond / 10;
  Channels sound(program().outputs.size());
  for (int left = static_cast<int>(seconds * kSecond); left > 0; left -= kStretch) {
    const Channels more = play(instance_, std::min(left, kStretch));
    for (std::size_t c = 0; c < sound.size(); ++c) {
      sound[c].insert(sound[c].end(), more[c].begin(), more[c].end());
    }
    if (instance_.silent() && !instance_.endless()) break;
  }
  EXPECT_EQ(instance_.drain_faults(), std::vector<std::string>{}) << "these nodes went non-finite";
  return sound;
}

}  // namespace thrum::test
