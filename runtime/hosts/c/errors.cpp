// The C API's version, statuses and errors.
#include <array>
#include <new>

#include "base/version.h"
#include "runtime/hosts/c/handles.h"

struct thrum_error {
  std::string message;
};

namespace thrum::api {
namespace {

// With no memory even for this, `error` stays null, which thrum_error_message() explains.
thrum_status report(thrum_status status, const char* message, thrum_error** error) noexcept {
  try {
    if (error != nullptr) *error = new thrum_error{message};
  } catch (const std::bad_alloc&) {
    return THRUM_ERROR_MEMORY;
  }
  return status;
}

}  // namespace

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw Failure(THRUM_ERROR_ARGUMENT, std::string(name) + " is null");
}

thrum_status report_exception(thrum_status usual, thrum_error** error) noexcept {
  try {
    throw;
  } catch (const Failure& failure) {
    return report(failure.status, failure.what(), error);
  } catch (const Error& failure) {
    return report(usual, failure.what(), error);
  } catch (const std::bad_alloc&) {
    return report(THRUM_ERROR_MEMORY, "out of memory", error);
  } catch (const std::exception& failure) {
    return report(THRUM_ERROR_INTERNAL, failure.what(), error);
  } catch (...) {
    return report(THRUM_ERROR_INTERNAL, "a callback threw an exception", error);
  }
}

}  // namespace thrum::api

const char* thrum_version() { return thrum::version(); }

const char* thrum_status_message(thrum_status status) {
  static constexpr std::array kMessages{"no error",
                                        "a pointer is null, or a count or size is impossible",
                                        "the patch has no such input of the right type",
                                        "the value is not one that this takes",
                                        "a file cannot be read",
                                        "the patch has a mistake",
                                        "too many events are waiting to be played",
                                        "a node went non-finite, and was silenced and reset",
                                        "a callback asked to stop",
                                        "out of memory",
                                        "an unexpected failure inside Thrum"};
  static_assert(kMessages.size() == THRUM_ERROR_INTERNAL + 1);
  return status >= 0 && status < std::ssize(kMessages) ? kMessages[status] : "an unknown status";
}

const char* thrum_error_message(const thrum_error* error) {
  return error != nullptr ? error->message.c_str() : "no error, or no memory to describe it";
}

void thrum_error_free(thrum_error* error) { delete error; }
