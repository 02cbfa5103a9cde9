// Reads and writes safetensors files: named arrays of F32, F16 or U8 numbers, and text metadata.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace thrum {

inline constexpr std::size_t kMaxTensorHeaderBytes = std::size_t{2} << 20;

enum class TensorType { kF32, kF16, kU8 };

// The value of an IEEE half-precision number; NaN for one that is not finite.
float from_half(std::uint16_t half);
// The nearest half-precision number to a value below 65520 in size; ties go to the even one.
std::uint16_t to_half(float value);

struct Tensor {
  std::vector<std::size_t> shape;
  std::vector<float> values;           // the last index runs fastest
  TensorType type = TensorType::kF32;  // in the file
};

struct TensorFile {
  static constexpr std::size_t kAnySize = ~std::size_t{0};

  std::map<std::string, Tensor> tensors{};
  std::map<std::string, std::string> metadata{};
  std::string path{};  // for messages

  // These throw Error when the entry is missing or has another shape.
  const Tensor& tensor(const std::string& name, std::initializer_list<std::size_t> shape) const;
  const std::string& text(const std::string& key) const;
};

// Checks every size and offset before it allocates a tensor, so the values take at most four times
// the file's size. They are all finite. Throws Error, naming `path`.
TensorFile decode_tensors(std::string_view bytes, const std::string& path);

// The same contents always give the same bytes. Throws Error for what decode_tensors() would
// refuse: a shape that does not fit its values, a value that its type cannot hold, or text that is
// not UTF-8.
std::string encode_tensors(const TensorFile& file);

}  // namespace thrum
