// Running other programs, and the text conversions that stand in for the system's.
#include <gmock/gmock.h>
#include <iconv.h>

#include <csignal>
#include "base/encodings.h"
#include "base/os/process.h"

namespace thrum {
namespace {

TEST(ChildProcess, GivesOutputErrorsAndStatus) {
  // More on standard error than a pipe holds, before any output.
  os::ChildProcess child(
      {"sh", "-c", "head -c 200000 /dev/zero >&2; cat; printf %s \"$0\"; exit 3", "a \"b\" $c"});
  std::string output(100, '\0');
  output.resize(child.read(output));
  EXPECT_EQ(output, "a \"b\" $c");
  const os::ChildProcess::Exit exit = child.wait();
  EXPECT_EQ(exit.status, 3);
  EXPECT_EQ(exit.errors.size(), 200000);
}

TEST(ChildProcess, TellsAMissingProgramFromOtherFailures) {
  EXPECT_THROW(os::ChildProcess({"thrum-no-such-program"}), os::ProgramNotFound);
  EXPECT_THAT([] { os::ChildProcess({"/"}); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("denied")));
}

TEST(ChildProcess, IsKilledIfNobodyWaits) {
  std::string id(10, '\0');
  os::ChildProcess({"sh", "-c", "printf %10d $$; exec sleep 1000"}).read(id);
  EXPECT_EQ(kill(std::stoi(id), 0), -1);
}

std::optional<std::string> by_iconv(std::string bytes, const char* from) {
  iconv_t converter = iconv_open("UTF-8", from);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  return in_left == 0 ? std::optional(text.substr(0, text.size() - out_left)) : std::nullopt;
}

TEST(Encodings, AgreeWithIconvBothWays) {
  for (const auto& [encoding, name] :
       {std::pair(Encoding::kUtf8, "UTF-8"), std::pair(Encoding::kUtf16Le, "UTF-16LE"),
        std::pair(Encoding::kUtf16Be, "UTF-16BE"), std::pair(Encoding::kWindows1252, "CP1252")}) {
    for (int first = 0; first < 0xF4; ++first) {
      for (const char* rest : {"", "a", "\x80", "\xA0\x80", "\x9F\x98\x80", "\xD8\xDC\xDC"}) {
        const std::string bytes = static_cast<char>(first) + std::string(rest);
        const std::optional<std::string> text = convert(bytes, encoding, Encoding::kUtf8);
        ASSERT_EQ(text, by_iconv(bytes, name)) << name << ' ' << first;
        if (text) {
          ASSERT_EQ(convert(*text, Encoding::kUtf8, encoding), bytes);
        }
      }
    }
  }
}

}  // namespace
}  // namespace thrum
