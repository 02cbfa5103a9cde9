// Owners of the C API's handles, for its tests.
#pragma once

#include <gmock/gmock.h>
#include <thrum.h>

#include <memory>
#include <string>
#include <vector>

namespace thrum::test {

using PatchHandle = std::unique_ptr<thrum_patch, decltype(&thrum_patch_free)>;
using InstanceHandle = std::unique_ptr<thrum_instance, decltype(&thrum_instance_free)>;

// Frees the error.
inline std::string take_message(thrum_error*& error) {
  std::string message = error != nullptr ? thrum_error_message(error) : "";
  thrum_error_free(error);
  error = nullptr;
  return message;
}

// `body` is a patch without its "thrum: 1" line.
inline PatchHandle load(const std::string& body, const thrum_load_options* options = nullptr,
                        double rate = 48000) {
  const std::string text = "thrum: 1\n" + body;
  thrum_patch* patch = nullptr;
  thrum_error* error = nullptr;
  thrum_patch_load_memory(text.data(), text.size(), "game/test.yaml", rate, options, &patch,
                          &error);
  EXPECT_EQ(take_message(error), "");
  return {patch, thrum_patch_free};
}

inline InstanceHandle create(const PatchHandle& patch, std::uint64_t seed = 0) {
  thrum_instance* instance = nullptr;
  EXPECT_EQ(thrum_instance_create(patch.get(), seed, &instance, nullptr), THRUM_OK);
  return {instance, thrum_instance_free};
}

// The next frames of the first output.
inline std::vector<float> next(const InstanceHandle& instance, int frames) {
  std::vector<float> samples(frames, 99);
  float* out = samples.data();
  EXPECT_EQ(thrum_instance_process(instance.get(), nullptr, 0, &out, 1, frames), THRUM_OK);
  return samples;
}

inline bool silent(const InstanceHandle& instance) {
  int answer = -1;
  EXPECT_EQ(thrum_instance_is_silent(instance.get(), &answer), THRUM_OK);
  return answer == 1;
}

}  // namespace thrum::test
