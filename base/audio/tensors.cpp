// A file is the length of its header in 8 bytes, the header in JSON, and the tensors' bytes end to
// end. All numbers are little-endian.
#include "base/audio/tensors.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>
#include <tuple>

#include "base/error.h"

namespace thrum {
namespace {

static_assert(std::endian::native == std::endian::little);

using Json = nlohmann::json;
using Sizes = std::vector<std::size_t>;

constexpr std::size_t kLengthBytes = 8;
constexpr const char* kMetadataKey = "__metadata__";
// Anything from here up rounds to infinity in half precision.
constexpr float kHalfOverflow = 65520;

template <class T>
T load(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <class T>
void append(std::string& bytes, T value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

// In the order of TensorType, which is from the widest down.
constexpr std::array<std::string_view, 3> kTypeNames{"F32", "F16", "U8"};

std::size_t width(TensorType type) { return std::size_t{4} >> static_cast<int>(type); }

// Counted in floating point, so that a huge shape cannot overflow.
double value_count(const Sizes& shape) {
  if (std::ranges::count(shape, 0) > 0) return 0;
  double count = 1;
  for (const std::size_t size : shape) count *= size;
  return count;
}

std::string shape_text(const Sizes& shape) {
  std::string text;
  for (const std::size_t size : shape) {
    text += text.empty() ? "" : ", ";
    text += size == TensorFile::kAnySize ? "any" : std::to_string(size);
  }
  return '[' + text + ']';
}

struct Entry {
  std::string name;
  TensorType type;
  Sizes shape;
  std::size_t begin;
  std::size_t end;
};

Sizes read_sizes(const Json& entry, const char* key, const std::string& name) {
  const auto list = entry.find(key);
  const auto is_size = [](const Json& item) { return item.is_number_unsigned(); };
  if (list == entry.end() || !list->is_array() ||
      !std::all_of(list->begin(), list->end(), is_size)) {
    throw Error(fmt::format("tensor '{}' needs a list of whole numbers as its '{}'", name, key));
  }
  return list->get<Sizes>();
}

Entry read_entry(const std::string& name, const Json& entry, std::size_t data_bytes) {
  const auto dtype = entry.find("dtype");
  if (dtype == entry.end() || !dtype->is_string()) {
    throw Error(fmt::format("tensor '{}' has no 'dtype'", name));
  }
  const auto& word = dtype->get_ref<const std::string&>();
  const auto* known = std::find(kTypeNames.data(), kTypeNames.data() + kTypeNames.size(), word);
  if (known == kTypeNames.data() + kTypeNames.size()) {
    throw Error(
        fmt::format("tensor '{}' is of type {}; expected F32 or F16, or U8 for codes", name, word));
  }
  const auto type = static_cast<TensorType>(known - kTypeNames.data());
  Sizes shape = read_sizes(entry, "shape", name);
  const Sizes offsets = read_sizes(entry, "data_offsets", name);
  if (offsets.size() != 2 || offsets[0] > offsets[1]) {
    throw Error(fmt::format("the 'data_offsets' of tensor '{}' are not a start and an end", name));
  }
  if (offsets[1] > data_bytes) {
    throw Error(fmt::format("it is cut short: tensor '{}' ends at byte {} of {}", name, offsets[1],
                            data_bytes));
  }
  if (value_count(shape) * width(type) != static_cast<double>(offsets[1] - offsets[0])) {
    throw Error(fmt::format("tensor '{}' has {} bytes, which do not fit its shape {}", name,
                            offsets[1] - offsets[0], shape_text(shape)));
  }
  return {name, type, std::move(shape), offsets[0], offsets[1]};
}

// Tensors that overlapped could ask for any multiple of the file's size.
void check_layout(std::vector<Entry>& entries, std::size_t data_bytes) {
  std::ranges::sort(entries, {}, [](const Entry& e) { return std::tie(e.begin, e.end); });
  std::size_t reached = 0;
  for (const Entry& entry : entries) {
    if (entry.begin != reached) {
      throw Error(fmt::format("tensor '{}' {} the one before it", entry.name,
                              entry.begin < reached ? "overlaps" : "leaves a gap after"));
    }
    reached = entry.end;
  }
  if (reached != data_bytes) {
    throw Error(fmt::format("its last {} bytes belong to no tensor", data_bytes - reached));
  }
}

Tensor read_values(const Entry& entry, std::string_view data) {
  const std::size_t step = width(entry.type);
  Tensor tensor{entry.shape, std::vector<float>((entry.end - entry.begin) / step), entry.type};
  const char* at = data.data() + entry.begin;
  for (float& value : tensor.values) {
    value = entry.type == TensorType::kF32   ? load<float>(at)
            : entry.type == TensorType::kF16 ? from_half(load<std::uint16_t>(at))
                                             : load<std::uint8_t>(at);
    if (!std::isfinite(value)) {
      throw Error(fmt::format("tensor '{}' holds a value that is not finite", entry.name));
    }
    at += step;
  }
  return tensor;
}

std::map<std::string, std::string> read_metadata(const Json& metadata) {
  std::map<std::string, std::string> texts;
  if (metadata.is_null()) return texts;
  if (!metadata.is_object()) throw Error("its metadata is not a mapping");
  for (const auto& [key, value] : metadata.get_ref<const Json::object_t&>()) {
    if (!value.is_string()) throw Error(fmt::format("the metadata '{}' is not text", key));
    texts[key] = value.get_ref<const std::string&>();
  }
  return texts;
}

std::string_view header_text(std::string_view bytes) {
  if (bytes.size() <= kLengthBytes || bytes[kLengthBytes] != '{') {
    throw Error("it is not a safetensors file");
  }
  const auto length = load<std::uint64_t>(bytes.data());
  if (length > bytes.size() - kLengthBytes) {
    throw Error(fmt::format("it is cut short: its header claims {} bytes of {}", length,
                            bytes.size() - kLengthBytes));
  }
  if (length > kMaxTensorHeaderBytes) {
    throw Error(fmt::format("its header is larger than {} MB", kMaxTensorHeaderBytes >> 20));
  }
  return bytes.substr(kLengthBytes, length);
}

TensorFile decode(std::string_view bytes) {
  const std::string_view text = header_text(bytes);
  const std::string_view data = bytes.substr(kLengthBytes + text.size());
  const Json header = Json::parse(text, nullptr, false);
  if (!header.is_object()) throw Error("its header is not valid JSON");

  TensorFile file;
  std::vector<Entry> entries;
  for (const auto& [name, entry] : header.get_ref<const Json::object_t&>()) {
    if (name == kMetadataKey) {
      file.metadata = read_metadata(entry);
    } else {
      entries.push_back(read_entry(name, entry, data.size()));
    }
  }
  check_layout(entries, data.size());
  for (const Entry& entry : entries) file.tensors[entry.name] = read_values(entry, data);
  return file;
}

void append_values(std::string& data, const std::string& name, const Tensor& tensor) {
  if (name == kMetadataKey) throw Error(fmt::format("a tensor cannot be named '{}'", name));
  if (value_count(tensor.shape) != static_cast<double>(tensor.values.size())) {
    throw Error(fmt::format("tensor '{}' has {} values, which do not fit its shape {}", name,
                            tensor.values.size(), shape_text(tensor.shape)));
  }
  const bool half = tensor.type == TensorType::kF16;
  for (const float value : tensor.values) {
    const bool fits = tensor.type == TensorType::kU8
                          ? value == std::clamp(std::floor(value), 0.0F, 255.0F)
                          : std::abs(value) < (half ? kHalfOverflow : INFINITY);
    if (!fits) {
      throw Error(fmt::format("tensor '{}' holds {}, which its type cannot store", name, value));
    }
    if (tensor.type == TensorType::kU8) {
      append(data, static_cast<std::uint8_t>(value));
    } else {
      half ? append(data, to_half(value)) : append(data, value);
    }
  }
}

std::string padded_text(const Json& header) {
  std::string text;
  try {
    text = header.dump();
  } catch (const Json::type_error&) {
    throw Error("the names and metadata of tensors must be UTF-8");
  }
  text.resize((text.size() + kLengthBytes - 1) / kLengthBytes * kLengthBytes, ' ');
  if (text.size() > kMaxTensorHeaderBytes) {
    throw Error(fmt::format("the names and metadata of tensors may take at most {} MB",
                            kMaxTensorHeaderBytes >> 20));
  }
  return text;
}

}  // namespace

// A fraction that rounds up to 2 carries into the exponent.
std::uint16_t to_half(float value) {
  const int exponent = std::ilogb(std::max(std::abs(value), 0x1p-14F));
  const long steps = std::lrint(std::ldexp(std::abs(value), 10 - exponent));
  return (std::signbit(value) ? 0x8000 : 0) | (((exponent + 14) << 10) + steps);
}

float from_half(std::uint16_t half) {
  const std::uint32_t exponent = (half >> 10) & 31;
  const std::uint32_t fraction = half & 1023;
  if (exponent == 31) return NAN;
  const float size = exponent == 0 ? fraction * 0x1p-24F
                                   : std::bit_cast<float>((exponent + 112) << 23 | fraction << 13);
  return (half & 0x8000) != 0 ? -size : size;
}

const Tensor& TensorFile::tensor(const std::string& name,
                                 std::initializer_list<std::size_t> shape) const {
  const auto found = tensors.find(name);
  if (found == tensors.end()) throw Error(fmt::format("'{}' has no tensor '{}'", path, name));
  const auto fits = [](std::size_t size, std::size_t wanted) {
    return wanted == kAnySize || size == wanted;
  };
  if (!std::ranges::equal(found->second.shape, shape, fits)) {
    throw Error(fmt::format("tensor '{}' of '{}' has the shape {}; expected {}", name, path,
                            shape_text(found->second.shape), shape_text(shape)));
  }
  return found->second;
}

const std::string& TensorFile::text(const std::string& key) const {
  const auto found = metadata.find(key);
  if (found == metadata.end()) throw Error(fmt::format("'{}' has no metadata '{}'", path, key));
  return found->second;
}

TensorFile decode_tensors(std::string_view bytes, const std::string& path) {
  try {
    TensorFile file = decode(bytes);
    file.path = path;
    return file;
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read '{}': {}", path, error.cause()));
  }
}

std::string encode_tensors(const TensorFile& file) {
  Json header = Json::object();
  for (const auto& [key, value] : file.metadata) header[kMetadataKey][key] = value;
  std::string data;
  // The wider type goes first, so that every value is aligned for readers that map the file.
  for (const TensorType type : {TensorType::kF32, TensorType::kF16, TensorType::kU8}) {
    for (const auto& [name, tensor] : file.tensors) {
      if (tensor.type != type) continue;
      const std::size_t begin = data.size();
      append_values(data, name, tensor);
      Json& entry = header[name];
      entry["dtype"] = kTypeNames[static_cast<int>(type)];
      entry["shape"] = tensor.shape;
      entry["data_offsets"] = Sizes{begin, data.size()};
    }
  }
  const std::string text = padded_text(header);
  std::string bytes;
  append(bytes, std::uint64_t{text.size()});
  return std::move(bytes) + text + data;
}

}  // namespace thrum
