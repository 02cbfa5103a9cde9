// Quiet libraries, and names as users type them.
#include "runtime/devices/devices.h"

#include <fmt/core.h>

#include <iostream>
#include <vector>

#include "base/error.h"
#include "base/os/process.h"
#include "base/text.h"

namespace thrum {
namespace {

void ignore_jack(const char* /*message*/) {}
void ignore_alsa(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                 const char* /*format*/, ...) {}

// Looked up by name, because RtAudio may have been built without that system.
template <class Handler>
void install(const char* setter, Handler* handler) {
  if (void* found = os::find_symbol(setter)) reinterpret_cast<void (*)(Handler*)>(found)(handler);
}

}  // namespace

void silence_device_libraries() {
  install("jack_set_error_function", ignore_jack);
  install("jack_set_info_function", ignore_jack);
  install("snd_lib_error_set_handler", ignore_alsa);
  std::cerr.setstate(std::ios::failbit);
}

std::size_t pick_by_name(std::span<const std::string> names, std::string_view wanted,
                         std::string_view kind) {
  std::vector<std::size_t> matches;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == wanted) return i;
    if (lower_case(names[i]).find(lower_case(wanted)) != std::string::npos) matches.push_back(i);
  }
  if (matches.size() == 1) return matches[0];
  std::vector<std::string> offered;
  if (matches.empty()) {
    for (const std::string& name : names) offered.push_back("'" + name + "'");
    throw Error(fmt::format("no {} is called '{}'; {}", kind, wanted,
                            names.empty() ? "there are none" : "choose " + alternatives(offered)));
  }
  for (const std::size_t i : matches) offered.push_back("'" + names[i] + "'");
  throw Error(
      fmt::format("'{}' matches more than one {}; choose {}", wanted, kind, alternatives(offered)));
}

std::string device_error_cause(std::string_view message) {
  const std::size_t colon = message.find(": ");
  if (colon != std::string_view::npos && message.find(' ') > colon)
    message.remove_prefix(colon + 2);
  message = trim(message);
  while (message.ends_with('.') || message.ends_with('!')) message.remove_suffix(1);
  return std::string(message);
}

}  // namespace thrum
