// Choosing a device by name.
#include "runtime/devices/devices.h"

#include <gmock/gmock.h>

#include "base/error.h"

namespace thrum::test {
namespace {

TEST(Devices, AreChosenByNameOrByAUniquePart) {
  const std::vector<std::string> names{"USB Audio 2", "USB Audio", "HDMI"};
  EXPECT_EQ(pick_by_name(names, "USB Audio", "device"), 1);
  EXPECT_EQ(pick_by_name(names, "hdm", "device"), 2);
  EXPECT_THAT([&] { pick_by_name(names, "usb", "device"); },
              testing::ThrowsMessage<Error>(testing::EndsWith("'USB Audio 2' or 'USB Audio'")));
}

TEST(Devices, ErrorsLoseTheirFunctionName) {
  EXPECT_EQ(device_error_cause("RtApiAlsa::probeDeviceOpen: it is busy."), "it is busy");
  EXPECT_EQ(device_error_cause("no luck: it is busy"), "no luck: it is busy");
}

}  // namespace
}  // namespace thrum::test
