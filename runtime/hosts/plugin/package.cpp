// A package is a list of fields, each as its length in decimal, a colon and its bytes. Its own
// length in 20 digits and a mark end the file.
#include "runtime/hosts/plugin/package.h"

#include <fmt/core.h>

#include <charconv>
#include <string_view>

#include "base/error.h"
#include "base/os/file.h"

namespace thrum::plugin {
namespace {

constexpr std::string_view kMark = "thrum plug-in 1\n";
constexpr std::int64_t kLengthDigits = 20;
constexpr std::int64_t kTrailerBytes = kLengthDigits + kMark.size();

[[noreturn]] void refuse() { throw Error("its patch is missing or damaged; export it again"); }

std::int64_t integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) refuse();
  return value;
}

std::string take_field(std::string_view& rest) {
  const std::size_t colon = rest.find(':');
  if (colon == std::string_view::npos) refuse();
  const std::int64_t length = integer(rest.substr(0, colon));
  rest.remove_prefix(colon + 1);
  if (length < 0 || length > std::ssize(rest)) refuse();
  std::string field(rest.substr(0, length));
  rest.remove_prefix(length);
  return field;
}

std::string read_fields(const std::string& path) {
  const os::Descriptor file = os::open_to_read(path);
  const auto bytes_before = [&](std::int64_t end, std::int64_t count) {
    if (count < 0 || count > end) refuse();
    std::string bytes(count, '\0');
    if (os::read_at(file.get(), end - count, bytes) != bytes.size()) refuse();
    return bytes;
  };
  const std::int64_t size = os::status(file.get()).size;
  const std::string trailer = bytes_before(size, kTrailerBytes);
  if (!trailer.ends_with(kMark)) refuse();
  return bytes_before(size - kTrailerBytes, integer(trailer.substr(0, kLengthDigits)));
}

}  // namespace

std::string pack(const Package& package) {
  std::string bytes;
  const auto add = [&](std::string_view field) {
    bytes.append(fmt::format("{}:", field.size())).append(field);
  };
  add(package.id);
  add(package.name);
  add(package.about);
  add(package.is_effect ? "effect" : "instrument");
  add(fmt::format("{}", package.tail_ms));
  add(package.patch);
  for (const auto& [name, contents] : package.files) {
    add(name);
    add(contents);
  }
  bytes += fmt::format("{:0{}}{}", bytes.size(), kLengthDigits, kMark);
  return bytes;
}

Package read_package(const std::string& binary_path) {
  try {
    const std::string fields = read_fields(binary_path);
    std::string_view rest = fields;
    Package package;
    package.id = take_field(rest);
    package.name = take_field(rest);
    package.about = take_field(rest);
    package.is_effect = take_field(rest) == "effect";
    package.tail_ms = integer(take_field(rest));
    package.patch = take_field(rest);
    while (!rest.empty()) {
      std::string& contents = package.files[take_field(rest)];
      contents = take_field(rest);
    }
    return package;
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read the plug-in '{}': {}", binary_path, error.cause()));
  }
}

}  // namespace thrum::plugin
