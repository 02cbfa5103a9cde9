// VST3's objects, from C++ classes. An interface is a pointer to a table of C functions, and an
// object has one such pointer for each interface that it offers.
#pragma once

#include <travesty/base.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "base/encodings.h"
#include "runtime/hosts/plugin/boundary.h"

namespace thrum::vst3 {

// On Windows the header's own are unsigned.
inline constexpr auto kOk = static_cast<v3_result>(V3_OK);
inline constexpr auto kInternalError = static_cast<v3_result>(V3_INTERNAL_ERR);
inline constexpr auto kInvalidArgument = static_cast<v3_result>(V3_INVALID_ARG);
inline constexpr auto kNoInterface = static_cast<v3_result>(V3_NO_INTERFACE);

// What a host holds.
template <class Object>
struct Interface {
  const void* table;
  Object* object;
};

template <auto Method>
struct Call;

template <class Object, class Result, class... Arguments, Result (Object::*Method)(Arguments...)>
struct Call<Method> {
  static Result V3_API function(void* self, Arguments... arguments) {
    const auto call = [&] {
      return (static_cast<Interface<Object>*>(self)->object->*Method)(arguments...);
    };
    if constexpr (std::is_same_v<Result, v3_result>) {
      return plugin::or_else(kInternalError, call);
    } else {
      return call();
    }
  }
};

// The C function that calls the method. An exception makes it return an error.
template <auto Method>
inline constexpr auto kCall = Call<Method>::function;

// A function for any place in a table, which only returns `Value`.
template <auto Value>
struct Returns {
  template <class Result, class... Arguments>
  using Function = Result(V3_API*)(Arguments...);

  template <class Result, class... Arguments>
  constexpr operator Function<Result, Arguments...>() const {
    return [](Arguments...) { return static_cast<Result>(Value); };
  }
};

// The first three functions of every table. An Object has `references`, and `find(iid)`, which
// gives an interface or null.
template <class Object>
struct Unknown {
  static Object* object(void* self) { return static_cast<Interface<Object>*>(self)->object; }

  static v3_result V3_API query(void* self, const v3_tuid iid, void** found) {
    if (found == nullptr) return kInvalidArgument;
    *found = object(self)->find(iid);
    if (*found == nullptr) return kNoInterface;
    ref(self);
    return kOk;
  }

  static std::uint32_t V3_API ref(void* self) { return ++object(self)->references; }

  static std::uint32_t V3_API unref(void* self) {
    const std::uint32_t left = --object(self)->references;
    if (left == 0) delete object(self);
    return left;
  }

  static constexpr v3_funknown kTable{query, ref, unref};
};

// As much as fits with a zero after it, in whole characters.
inline void copy_text(std::string_view text, std::span<std::int16_t> into) {
  const std::string bytes = convert(text, Encoding::kUtf8, Encoding::kUtf16Le).value_or("?");
  std::size_t size = std::min(bytes.size() / 2, into.size() - 1);
  const bool ends_in_high_surrogate = size > 0 && (bytes[2 * size - 1] & 0xFC) == 0xD8;
  if (ends_in_high_surrogate) --size;
  std::memcpy(into.data(), bytes.data(), 2 * size);
  into[size] = 0;
}

inline std::string to_utf8(const std::int16_t* text) {
  std::size_t size = 0;
  while (text[size] != 0) ++size;
  const std::string_view bytes(reinterpret_cast<const char*>(text), 2 * size);
  return convert(bytes, Encoding::kUtf16Le, Encoding::kUtf8).value_or("");
}

}  // namespace thrum::vst3
