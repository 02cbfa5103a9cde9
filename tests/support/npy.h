// The bytes of .npy files.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace thrum::test {

inline std::string npy_header(const std::string& type, const std::string& shape) {
  return "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }  \n";
}

// The header is shorter than 128 bytes.
inline std::string npy_bytes(const std::string& header, const std::string& data, char version = 1) {
  return std::string("\x93NUMPY") + version + '\0' + static_cast<char>(header.size()) +
         std::string(version == 1 ? 1 : 3, '\0') + header + data;
}

inline std::string npy_table(std::size_t columns, const std::vector<double>& values) {
  const std::string shape =
      std::to_string(values.size() / columns) + ", " + std::to_string(columns);
  return npy_bytes(npy_header("<f8", shape),
                   {reinterpret_cast<const char*>(values.data()), sizeof(double) * values.size()});
}

}  // namespace thrum::test
