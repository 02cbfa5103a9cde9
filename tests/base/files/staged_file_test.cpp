// Files appear whole or not at all, and nothing but a regular file is ever replaced.
#include "base/files/staged_file.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "base/error.h"
#include "base/files/files.h"
#include "tests/support/files.h"

namespace thrum {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

long count_entries(const test::TempFolder& folder) {
  return std::distance(fs::directory_iterator(folder.path()), fs::directory_iterator());
}

void write_whole(const std::string& path, std::string_view bytes) {
  StagedFile file(path);
  file.write(bytes);
  file.commit();
}

TEST(StagedFile, ReplacesOnlyOnCommitAndKeepsPermissions) {
  const test::TempFolder folder;
  const std::string path = folder.write("a.txt", "old");
  fs::permissions(path, fs::perms(0640));
  StagedFile file(path);
  file.write("new");
  EXPECT_EQ(read_file(path), "old");
  file.commit();
  EXPECT_EQ(read_file(path), "new");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms(0640));
  EXPECT_EQ(count_entries(folder), 1);
}

TEST(StagedFile, LeavesNothingWhenDropped) {
  const test::TempFolder folder;
  StagedFile(folder / "a.txt").write("new");
  EXPECT_EQ(count_entries(folder), 0);
}

TEST(StagedFile, WritesThroughLinksEvenDanglingOnes) {
  const test::TempFolder folder;
  fs::create_symlink("target.txt", folder / "link.txt");
  for (const char* bytes : {"first", "second"}) {
    write_whole(folder / "link.txt", bytes);
    EXPECT_TRUE(fs::is_symlink(folder / "link.txt"));
    EXPECT_EQ(read_file(folder / "target.txt"), bytes);
  }
}

TEST(StagedFile, SendsToAPipeWithoutReplacingIt) {
  const test::TempFolder folder;
  const std::string path = folder / "pipe";
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_whole(path, "sound");
  std::string received(5, ' ');
  EXPECT_EQ(read(reader, received.data(), received.size()), 5);
  close(reader);
  EXPECT_EQ(received, "sound");
  EXPECT_TRUE(fs::is_fifo(path));
}

TEST(StagedFile, NamesWhatIsWrongWithThePath) {
  const test::TempFolder folder;
  fs::create_symlink("loop", folder / "loop");
  const auto fails = [](const char* cause) { return ThrowsMessage<Error>(HasSubstr(cause)); };
  EXPECT_THAT([&] { write_whole(folder.path(), ""); }, fails("it is a folder"));
  EXPECT_THAT([&] { write_whole(folder / "no/a.txt", ""); }, fails("does not exist"));
  EXPECT_THAT([&] { write_whole(folder / "loop", ""); }, fails("symbolic links"));
  EXPECT_THAT([&] { write_whole(folder / std::string(300, 'a'), ""); }, fails("too long"));
}

}  // namespace
}  // namespace thrum
