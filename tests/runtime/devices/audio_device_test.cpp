#include "runtime/devices/audio_device.h"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "runtime/devices/devices.h"
#include "tests/support/jack_rig.h"

namespace thrum::test {
namespace {

TEST(DeviceStream, AnOverloadedStreamCountsDropoutsAndCloses) {
  silence_device_libraries();
  JackServer server;
  server.start_for_this_process();
  const AudioDevice device = find_audio_device("");
  std::atomic<int> calls = 0;
  {
    DeviceStream stream(device, {.rate = device.rate}, [&](auto /*in*/, auto /*out*/, int frames) {
      ++calls;
      std::this_thread::sleep_for(std::chrono::duration<double>(6 * frames / device.rate));
    });
    ASSERT_TRUE(eventually([&] { return calls > 5; }));
    EXPECT_GE(stream.dropouts(), 5);
  }
  const int calls_when_closed = calls;
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  EXPECT_EQ(calls, calls_when_closed);
}

}  // namespace
}  // namespace thrum::test
