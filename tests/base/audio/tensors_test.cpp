// The safetensors reader and writer, against files spelled out byte by byte.
#include "base/audio/tensors.h"

#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "base/random.h"

namespace thrum::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string file_of(const std::string& header, const std::string& data) {
  std::string bytes;
  for (int i = 0; i < 8; ++i) bytes += static_cast<char>(header.size() >> (8 * i));
  return bytes + header + data;
}

std::string entry(const std::string& name, const std::string& dtype, const std::string& shape,
                  const std::string& offsets) {
  return '"' + name + R"(":{"data_offsets":)" + offsets + R"(,"dtype":")" + dtype +
         R"(","shape":)" + shape + '}';
}

std::string sample_file() {
  std::string header = R"({"__metadata__":{"by":"a \"b\" é"},)" +
                       entry("a", "F16", "[1,3]", "[8,14]") + ',' +
                       entry("b", "F32", "[2]", "[0,8]") + '}';
  header.resize((header.size() + 7) / 8 * 8, ' ');
  return file_of(header, "\0\0\x80\x3f\0\0\x20\xc0\x00\x3c\xff\xfb\x01\x00"s);
}

std::string refusal(const std::string& bytes) {
  try {
    decode_tensors(bytes, "m.safetensors");
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(Tensors, ReadsAndRewritesAFileOfBothTypes) {
  const TensorFile file = decode_tensors(sample_file(), "m");
  EXPECT_THAT(file.tensor("a", {1, TensorFile::kAnySize}).values, ElementsAre(1, -65504, 0x1p-24));
  EXPECT_THAT(file.tensor("b", {2}).values, ElementsAre(1, -2.5));
  EXPECT_EQ(file.text("by"), "a \"b\" é");
  EXPECT_EQ(encode_tensors(file), sample_file());
}

TEST(Tensors, NamesWhatIsMissingOrOfAnotherShape) {
  const TensorFile file = decode_tensors(sample_file(), "m");
  EXPECT_THAT([&] { file.tensor("c", {}); }, ThrowsMessage<Error>(HasSubstr("no tensor 'c'")));
  EXPECT_THAT([&] { file.tensor("a", {3}); }, ThrowsMessage<Error>(HasSubstr("[1, 3]; expected")));
  EXPECT_THAT([&] { file.text("to"); }, ThrowsMessage<Error>(HasSubstr("no metadata 'to'")));
}

TEST(Tensors, HalfPrecisionRoundsToTheNearestAndTiesToEven) {
  const Tensor tensor{
      {6}, {1 + 0x1p-11, 1 + 0x3p-11, 2 - 0x1p-12, 0x1p-26, -0x3p-25, 65519}, TensorType::kF16};
  EXPECT_THAT(decode_tensors(encode_tensors({{{"x", tensor}}}), "m").tensor("x", {6}).values,
              ElementsAre(1, 1 + 0x1p-9, 2, 0, -0x1p-23, 65504));
}

TEST(Tensors, KeepsScalarsAndEmptyTensors) {
  const TensorFile file =
      decode_tensors(encode_tensors({{{"one", {{}, {7}}}, {"none", {{4, 0}, {}}}}}), "m");
  EXPECT_THAT(file.tensor("one", {}).values, ElementsAre(7));
  EXPECT_THAT(file.tensor("none", {4, 0}).values, ElementsAre());
}

TEST(Tensors, RefusesEveryTruncation) {
  const std::string whole = sample_file();
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THAT(refusal(whole.substr(0, size)), HasSubstr(size > 8 ? "cut short" : "not a safe"));
  }
}

TEST(Tensors, RefusesHeadersThatLie) {
  const std::string first = entry("a", "F32", "[2]", "[0,8]");
  const std::vector<std::pair<std::string, std::string>> cases{
      {entry("a", "F32", "[1000000000000]", "[0,8]"), "do not fit its shape"},
      {entry("a", "F32", "[4611686018427387906]", "[0,8]"), "do not fit its shape"},
      {entry("a", "F32", "[1000000000000]", "[0,4000000000000]"), "cut short"},
      {entry("a", "F32", "[-2]", "[0,8]"), "whole numbers as its 'shape'"},
      {entry("a", "F32", "[2]", "[8,0]"), "not a start and an end"},
      {entry("a", "I64", "[1]", "[0,8]"), "of type I64"},
      {entry("a", "F32", "[1]", "[4,8]"), "leaves a gap"},
      {entry("a", "F32", "[1]", "[0,4]"), "last 4 bytes"},
      {first + ',' + entry("b", "F32", "[2]", "[0,8]"), "overlaps"},
      {first + R"(,"__metadata__":{"rate":1})", "'rate' is not text"},
      {R"("a":3)", "no 'dtype'"},
      {R"("a":)" + std::string(100000, '['), "not valid JSON"},
      {first + std::string(kMaxTensorHeaderBytes, ' '), "larger than"}};
  for (const auto& [header, cause] : cases) {
    EXPECT_THAT(refusal(file_of('{' + header + '}', std::string(8, '\0'))),
                testing::AllOf(HasSubstr("'m.safetensors'"), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal(file_of('{' + first + '}', std::string(8, '\xff'))), HasSubstr("not finite"));
}

TEST(Tensors, DamagedBytesGiveAnErrorOrTensorsThatFitTheirShapes) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = sample_file();
    bytes[random.below(bytes.size())] = static_cast<char>(random.bits());
    if (!refusal(bytes).empty()) continue;
    for (const auto& [name, tensor] : decode_tensors(bytes, "m").tensors) {
      std::size_t count = 1;
      for (const std::size_t size : tensor.shape) count *= size;
      EXPECT_EQ(tensor.values.size(), count) << name;
    }
  }
}

TEST(Tensors, WritesNothingThatItCouldNotRead) {
  EXPECT_THROW(encode_tensors({{{"x", {{3}, {1, 2}}}}}), Error);
  EXPECT_THROW(encode_tensors({{{"x", {{1}, {NAN}}}}}), Error);
  EXPECT_THROW(encode_tensors({{{"x", {{1}, {65520}, TensorType::kF16}}}}), Error);
  EXPECT_THROW(encode_tensors({{}, {{"name", "\xff"}}}), Error);
}

}  // namespace
}  // namespace thrum::test
