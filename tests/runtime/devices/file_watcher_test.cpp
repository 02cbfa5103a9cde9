// The watcher, against the ways in which editors save. The test supplies the time.
#include "runtime/devices/file_watcher.h"

#include "base/error.h"
#include "tests/support/files.h"

namespace thrum::test {
namespace {

class Watcher : public testing::Test {
 protected:
  Watcher() { read_(folder_.write("a.yaml", "one")); }

  bool saved_after(int milliseconds) {
    return watcher_.saved(now_ += std::chrono::milliseconds(milliseconds));
  }

  TempFolder folder_;
  FileWatcher watcher_;
  FileReader read_ = watcher_.start_reading();
  FileWatcher::Clock::time_point now_;
};

TEST_F(Watcher, WaitsUntilTheWritingStops) {
  EXPECT_FALSE(saved_after(0));
  EXPECT_FALSE(saved_after(1000));
  folder_.write("a.yaml", "");
  EXPECT_FALSE(saved_after(10));
  EXPECT_FALSE(saved_after(200));
  folder_.write("a.yaml", "half");
  EXPECT_FALSE(saved_after(10));
  folder_.write("a.yaml", "half and half");
  EXPECT_FALSE(saved_after(40));
  EXPECT_FALSE(saved_after(40));
  EXPECT_TRUE(saved_after(40));
  watcher_.start_reading()(folder_ / "a.yaml");
  EXPECT_FALSE(watcher_.changed());
}

TEST_F(Watcher, SeesARenameThatKeepsTheSizeAndTheTime) {
  const std::string other = folder_.write("b.yaml", "two");
  std::filesystem::last_write_time(other, std::filesystem::last_write_time(folder_ / "a.yaml"));
  std::filesystem::rename(other, folder_ / "a.yaml");
  EXPECT_TRUE(watcher_.changed());
}

TEST_F(Watcher, SeesAMissingFileAppear) {
  EXPECT_THROW(read_(folder_ / "sub/drop.yaml"), Error);
  EXPECT_FALSE(watcher_.changed());
  std::filesystem::create_directory(folder_ / "sub");
  folder_.write("sub/drop.yaml", "here");
  EXPECT_FALSE(saved_after(0));
  EXPECT_TRUE(saved_after(60));
}

}  // namespace
}  // namespace thrum::test
