#include "analysis/compare/npy.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

#include "base/audio/tensors.h"
#include "base/error.h"
#include "base/text.h"

namespace thrum {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
// Doubles of this many fill 1 GB.
constexpr std::size_t kMaxValues = std::size_t{1} << 27;
// KID takes sixth powers, which must not overflow.
constexpr double kLargestValue = 1e30;

using Shape = std::vector<std::size_t>;

struct Header {
  std::string_view type;
  bool fortran_order = false;
  Shape shape;
};

// The header is a Python dictionary with three keys, in any order.
class HeaderParser {
 public:
  explicit HeaderParser(std::string_view text) : rest_(text) {}

  Header parse() {
    std::optional<std::string_view> type;
    std::optional<bool> fortran_order;
    std::optional<Shape> shape;
    expect("{");
    list("}", [&] {
      const std::string_view key = quoted();
      expect(":");
      if (key == "descr" && !type) {
        if (take("[")) throw Error("it holds records with named fields; save a plain array");
        type = quoted();
      } else if (key == "fortran_order" && !fortran_order) {
        fortran_order = take("True");
        if (!*fortran_order) expect("False");
      } else if (key == "shape" && !shape) {
        shape = tuple();
      } else {
        fail();
      }
    });
    skip_space();
    if (!type || !fortran_order || !shape || !rest_.empty()) fail();
    return {*type, *fortran_order, *shape};
  }

 private:
  [[noreturn]] static void fail() { throw Error("its header is damaged"); }

  void skip_space() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
  }

  bool take(std::string_view word) {
    skip_space();
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void expect(std::string_view word) {
    if (!take(word)) fail();
  }

  template <class ReadItem>
  void list(std::string_view close, ReadItem read_item) {
    while (!take(close)) {
      read_item();
      if (!take(",")) return expect(close);
    }
  }

  std::string_view quoted() {
    const bool single = take("'");
    if (!single) expect("\"");
    const std::size_t end = rest_.find(single ? '\'' : '"');
    if (end == std::string_view::npos) fail();
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return text;
  }

  Shape tuple() {
    Shape shape;
    expect("(");
    list(")", [&] {
      const auto [end, failure] =
          std::from_chars(rest_.data(), rest_.data() + rest_.size(), shape.emplace_back());
      if (failure != std::errc{}) fail();
      rest_.remove_prefix(end - rest_.data());
      take("L");  // as Python 2 wrote long integers
    });
    return shape;
  }

  std::string_view rest_;
};

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

class NumberType {
 public:
  explicit NumberType(std::string_view name) {
    if (name.starts_with("|O")) {
      throw Error("it holds Python objects, such as rows of unequal length; save a plain array");
    }
    constexpr std::string_view kKnown = "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 ";
    if (name.size() != 3 || name.find_first_of("<>|") != 0 ||
        kKnown.find(std::string(name.substr(1)) + ' ') == std::string_view::npos) {
      throw Error(fmt::format("its values have the type '{}'; save them as float32",
                              printable(name.substr(0, 20))));
    }
    big_endian_ = name[0] == '>';
    kind_ = name[1];
    size_ = name[2] - '0';
  }

  std::size_t size() const { return size_; }

  double at(std::string_view data, std::size_t index) const {
    const std::uint64_t bits = unsigned_from(data.substr(index * size_, size_), big_endian_);
    const std::size_t spare = 64 - 8 * size_;
    if (kind_ == 'u') return bits;
    if (kind_ == 'i') return static_cast<std::int64_t>(bits << spare) >> spare;
    if (size_ == 2) return from_half(bits);
    if (size_ == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    return std::bit_cast<double>(bits);
  }

 private:
  bool big_endian_ = false;
  char kind_ = 'f';
  std::size_t size_ = 0;
};

// Leaves `bytes` at the data.
Header take_header(std::string_view& bytes) {
  const auto take = [&](std::size_t count) {
    if (bytes.size() < count) throw Error("it is cut short in its header");
    const std::string_view front = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return front;
  };
  if (bytes.starts_with("PK\3\4")) {
    throw Error("it is an archive, as from numpy.savez or torch.save; use numpy.save");
  }
  if (!bytes.starts_with(kMagic)) throw Error("it is not a .npy file");
  take(kMagic.size());
  const std::uint64_t version = unsigned_from(take(2).substr(0, 1), false);
  if (version < 1 || version > 3) {
    throw Error(fmt::format("it has version {} of the .npy format; 1 to 3 are known", version));
  }
  const std::size_t length = unsigned_from(take(version == 1 ? 2 : 4), false);
  return HeaderParser(take(length)).parse();
}

// Rows, then columns.
Shape as_table(const Shape& shape) {
  if (std::ranges::count(shape, 0U) > 0) throw Error("it is empty");
  Shape table = shape;
  for (std::size_t axis = table.size(); axis-- > 0 && table.size() > 2;) {
    if (table[axis] == 1) table.erase(table.begin() + axis);
  }
  if (table.size() != 2) {
    throw Error(fmt::format("its shape is ({:.80}), and must be (vectors, dimensions)",
                            fmt::format("{}", fmt::join(shape, ", "))));
  }
  if (table[0] > kMaxValues / table[1]) {
    throw Error(fmt::format("it has more than {} values", kMaxValues));
  }
  return table;
}

Vectors decode(std::string_view bytes) {
  const Header header = take_header(bytes);
  const NumberType type(header.type);
  const Shape table = as_table(header.shape);
  const std::size_t rows = table[0];
  const std::size_t columns = table[1];
  if (const std::size_t needed = rows * columns * type.size(); bytes.size() != needed) {
    throw Error(fmt::format("{}: {} by {} values take {} bytes, and it has {}",
                            bytes.size() < needed ? "it is cut short" : "more follows its array",
                            rows, columns, needed, bytes.size()));
  }
  Vectors vectors{columns, std::vector<double>(rows * columns)};
  for (std::size_t i = 0; i < vectors.values.size(); ++i) {
    const std::size_t row = i / columns;
    const std::size_t column = i % columns;
    const double value = type.at(bytes, header.fortran_order ? column * rows + row : i);
    if (!(std::abs(value) <= kLargestValue)) {
      throw Error(fmt::format("the value at [{}, {}] is {}", row, column,
                              std::isfinite(value) ? "too large" : "not finite"));
    }
    vectors.values[i] = value;
  }
  return vectors;
}

}  // namespace

Vectors decode_npy(std::string_view bytes, const std::string& path) {
  try {
    return decode(bytes);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read '{}': {}", path, error.cause()));
  }
}

}  // namespace thrum
