// What the C API's functions share: the insides of its handles, and the wall against exceptions.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "graph/compiler/compile.h"
#include "nodes/neural/generator/manual_workers.h"
#include "runtime/hosts/c/thrum.h"

struct thrum_patch {
  std::shared_ptr<const thrum::Program> program;
  std::size_t max_events = 0;
  mutable thrum::ManualWorkers workers{};
  thrum_patch_info info{};
  std::vector<thrum_input_info> inputs{};
  std::vector<thrum_preset_info> presets{};
  std::vector<std::vector<float>> preset_values{};
  std::vector<std::vector<const char*>> lists{};  // what the infos' arrays point into
};

namespace thrum::api {

// An Error with the status that the caller gets.
class Failure : public Error {
 public:
  Failure(thrum_status code, const std::string& cause) : Error(cause), status(code) {}

  thrum_status status;
};

// Throws Failure, calling the argument `name`.
void require(const void* pointer, const char* name);

// Inside a catch block: stores the exception in `error`, and returns its status, which for a plain
// Error is `usual`.
thrum_status report_exception(thrum_status usual, thrum_error** error) noexcept;

template <class Work>
thrum_status guard(thrum_status usual, thrum_error** error, Work work) noexcept {
  if (error != nullptr) *error = nullptr;
  try {
    work();
    return THRUM_OK;
  } catch (...) {
    return report_exception(usual, error);
  }
}

// A caller built against an older header has a shorter struct, and gets defaults for the rest. One
// built against a newer header may leave what this library does not know at zero.
template <class Options>
Options read_options(const Options* given, std::size_t first_size) {
  Options options{};
  if (given == nullptr) return options;
  constexpr std::size_t kLargest = 4096;
  if (given->struct_size < first_size || given->struct_size > kLargest) {
    throw Failure(THRUM_ERROR_ARGUMENT, "the options' struct_size must be sizeof their struct");
  }
  const std::size_t known = std::min(given->struct_size, sizeof options);
  const auto* bytes = reinterpret_cast<const char*>(given);
  if (std::any_of(bytes + known, bytes + given->struct_size, [](char c) { return c != 0; })) {
    throw Failure(THRUM_ERROR_ARGUMENT, "an option is set that needs a later release of Thrum");
  }
  std::memcpy(&options, given, known);
  return options;
}

}  // namespace thrum::api
