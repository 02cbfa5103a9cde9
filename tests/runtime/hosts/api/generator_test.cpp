// The C API's functions for generators.
#include <filesystem>

#include "handles.h"
#include "tests/support/example_files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

class ApiGenerator : public testing::Test {
 protected:
  static PatchHandle load_generator(bool manual_workers = false) {
    thrum_load_options options{};
    options.struct_size = sizeof options;
    options.manual_workers = manual_workers ? 1 : 0;
    options.read = [](void* /*user*/, const char* /*path*/, thrum_file* file) {
      const std::string bytes = example_file("generator.safetensors");
      return thrum_file_append(file, bytes.data(), bytes.size());
    };
    return load(
        "inputs: {hit: {type: trigger}, variation: {default: 1}}\n"
        "nodes: {it: {type: neural_generator, model: m, trigger: hit, variation: variation}}\n"
        "outputs: {out: it}\n",
        &options);
  }

  static std::vector<float> burst(const InstanceHandle& instance, int triggers) {
    for (int i = 0; i < triggers; ++i) thrum_instance_fire(instance.get(), 0, 1, i);
    return next(instance, 4000);
  }

  static std::int64_t reused(const InstanceHandle& instance) {
    std::int64_t count = -1;
    EXPECT_EQ(thrum_instance_get_reused_takes(instance.get(), &count), THRUM_OK);
    return count;
  }

  PatchHandle patch_ = load_generator();
  InstanceHandle live_ = create(patch_, 1);
  InstanceHandle offline_ = create(patch_, 2);
};

TEST_F(ApiGenerator, APreparedInstancePlaysAWholeStockAsAnOfflineOneDoes) {
  thrum_instance_set_offline(offline_.get(), 1);
  for (const InstanceHandle* each : {&live_, &offline_}) {
    thrum_instance_reset(each->get(), 7);
    thrum_instance_set(each->get(), 1, 0.5F, 0);
  }
  ASSERT_EQ(thrum_instance_prepare(live_.get(), nullptr), THRUM_OK);
  const std::vector<float> sound = burst(live_, 4);
  EXPECT_GT(peak(sound), 0.01);
  EXPECT_EQ(sound, burst(offline_, 4));
  EXPECT_EQ(reused(live_), 0);
}

TEST_F(ApiGenerator, AHostThatRunsTheWorkersGetsEveryTakeAndNoThread) {
  const auto threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  const auto before = threads();
  const PatchHandle patch = load_generator(/*manual_workers=*/true);
  const InstanceHandle manual = create(patch, 2);
  thrum_instance_set_offline(offline_.get(), 1);
  for (int round = 0; round < 3; ++round) {
    int made = -1;
    for (int worked = 1; worked != 0; ++made) {
      ASSERT_EQ(thrum_patch_work(patch.get(), &worked), THRUM_OK);
    }
    EXPECT_GE(made, 3);
    EXPECT_EQ(burst(manual, 4), burst(offline_, 4));
  }
  EXPECT_EQ(reused(manual), 0);
  EXPECT_LE(threads(), before);

  burst(manual, 2);
  EXPECT_EQ(reused(manual), 2) << "nobody else makes its takes";
  int worked = 1;
  EXPECT_EQ(thrum_patch_work(patch_.get(), &worked), THRUM_OK);
  EXPECT_EQ(worked, 0);
  EXPECT_EQ(thrum_patch_work(nullptr, &worked), THRUM_ERROR_ARGUMENT);
}

TEST_F(ApiGenerator, CountsReusedTakesAcrossAReloadAndIsNoFault) {
  thrum_instance_set_offline(offline_.get(), 1);
  burst(offline_, 20);
  EXPECT_EQ(reused(offline_), 0);

  burst(live_, 400);
  const std::int64_t count = reused(live_);
  EXPECT_GT(count, 0);
  thrum_instance_reload(live_.get(), load_generator().get(), nullptr);
  next(live_, 48000);
  EXPECT_EQ(thrum_instance_collect(live_.get(), nullptr), THRUM_OK);
  EXPECT_EQ(reused(live_), count);
}

TEST_F(ApiGenerator, RefusesNullPointers) {
  EXPECT_EQ(thrum_instance_set_offline(nullptr, 1), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(thrum_instance_prepare(nullptr, nullptr), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(thrum_instance_get_reused_takes(live_.get(), nullptr), THRUM_ERROR_ARGUMENT);
}

}  // namespace
}  // namespace thrum::test
