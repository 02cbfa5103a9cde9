// The C API's functions on instances: they check their arguments, and call the Player.
#include <fmt/core.h>

#include <cmath>

#include "runtime/hosts/c/handles.h"
#include "runtime/hosts/c/player.h"

namespace {

using thrum::api::Command;
using thrum::api::Failure;
using thrum::api::guard;
using thrum::api::require;
using Type = thrum::Input::Type;

// Far beyond any session, and far from overflowing.
constexpr std::int64_t kLatestOffset = std::int64_t{1} << 60;

thrum_status send(thrum_instance* instance, const Command& command) {
  if (command.frame < 0 || command.frame > kLatestOffset) return THRUM_ERROR_ARGUMENT;
  return instance->send(command) ? THRUM_OK : THRUM_ERROR_QUEUE_FULL;
}

// The input must be of one of the two types.
thrum_status send_value(thrum_instance* instance, Type type, Type other, const Command& command) {
  if (instance == nullptr || command.ramp_frames < 0) return THRUM_ERROR_ARGUMENT;
  const auto keys = instance->keys();
  if (command.key < 0 || command.key >= std::ssize(keys)) return THRUM_ERROR_INPUT;
  const auto& key = keys[command.key];
  if (key.type != type && key.type != other) return THRUM_ERROR_INPUT;
  const float option = std::round(command.value);
  if (!std::isfinite(command.value) || (key.type == Type::kTrigger && command.value < 0) ||
      (key.type == Type::kChoice && (option < 0 || option >= key.option_count))) {
    return THRUM_ERROR_VALUE;
  }
  return send(instance, command);
}

}  // namespace

thrum_status thrum_instance_create(const thrum_patch* patch, uint64_t seed,
                                   thrum_instance** instance, thrum_error** error) {
  return guard(THRUM_ERROR_PATCH, error, [&] {
    require(instance, "instance");
    *instance = nullptr;
    require(patch, "patch");
    *instance = new thrum_instance(patch->program, seed, patch->max_events);
  });
}

void thrum_instance_free(thrum_instance* instance) { delete instance; }

thrum_status thrum_instance_set(thrum_instance* instance, int input, float value, int64_t offset) {
  return send_value(instance, Type::kNumber, Type::kChoice,
                    {.key = input, .value = value, .frame = offset});
}

thrum_status thrum_instance_glide(thrum_instance* instance, int input, float value, int frames,
                                  int64_t offset) {
  return send_value(instance, Type::kNumber, Type::kNumber,
                    {.key = input, .value = value, .ramp_frames = frames, .frame = offset});
}

thrum_status thrum_instance_set_preset(thrum_instance* instance, int preset, int frames,
                                       int64_t offset) {
  if (instance == nullptr || frames < 0) return THRUM_ERROR_ARGUMENT;
  if (preset < 0 || preset >= instance->preset_count()) return THRUM_ERROR_VALUE;
  return send(
      instance,
      {.kind = Command::Kind::kPreset, .key = preset, .ramp_frames = frames, .frame = offset});
}

thrum_status thrum_instance_fire(thrum_instance* instance, int input, float velocity,
                                 int64_t offset) {
  return send_value(instance, Type::kTrigger, Type::kTrigger,
                    {.key = input, .value = velocity, .frame = offset});
}

thrum_status thrum_instance_send_midi(thrum_instance* instance, const uint8_t* message, size_t size,
                                      int64_t offset) {
  if (instance == nullptr || message == nullptr || size == 0) return THRUM_ERROR_ARGUMENT;
  // Notes, bends and controllers have three bytes, and no input listens to anything else.
  if (size != 3) return THRUM_OK;
  return send(instance, {.kind = Command::Kind::kMidi,
                         .midi = {message[0], message[1], message[2]},
                         .frame = offset});
}

thrum_status thrum_instance_reset(thrum_instance* instance, uint64_t seed) {
  if (instance == nullptr) return THRUM_ERROR_ARGUMENT;
  return instance->reset(seed) ? THRUM_OK : THRUM_ERROR_QUEUE_FULL;
}

thrum_status thrum_instance_process(thrum_instance* instance, const float* const* in, int in_count,
                                    float* const* out, int out_count, int frames) {
  if (instance == nullptr || in_count < 0 || out_count < 0 || frames < 0 ||
      (in == nullptr && in_count > 0) || (out == nullptr && out_count > 0)) {
    return THRUM_ERROR_ARGUMENT;
  }
  instance->limit_detail(1);
  instance->process({in, static_cast<size_t>(in_count)}, {out, static_cast<size_t>(out_count)},
                    frames);
  return THRUM_OK;
}

thrum_status thrum_instance_is_silent(const thrum_instance* instance, int* silent) {
  if (instance == nullptr || silent == nullptr) return THRUM_ERROR_ARGUMENT;
  *silent = instance->silent() ? 1 : 0;
  return THRUM_OK;
}

thrum_status thrum_instance_set_detail(thrum_instance* instance, float detail) {
  if (instance == nullptr) return THRUM_ERROR_ARGUMENT;
  if (!std::isfinite(detail)) return THRUM_ERROR_VALUE;
  instance->set_detail(std::clamp(detail, 0.0F, 1.0F));
  return THRUM_OK;
}

thrum_status thrum_instance_get_detail(const thrum_instance* instance, float* detail) {
  if (instance == nullptr || detail == nullptr) return THRUM_ERROR_ARGUMENT;
  *detail = instance->detail();
  return THRUM_OK;
}

thrum_status thrum_instance_reload(thrum_instance* instance, const thrum_patch* patch,
                                   thrum_error** error) {
  return guard(THRUM_ERROR_VALUE, error, [&] {
    require(instance, "instance");
    require(patch, "patch");
    instance->reload(patch->program);
  });
}

thrum_status thrum_instance_find_input(const thrum_instance* instance, const char* name, int* input,
                                       thrum_error** error) {
  return guard(THRUM_ERROR_INPUT, error, [&] {
    require(input, "input");
    *input = -1;
    require(instance, "instance");
    require(name, "name");
    *input = instance->find_key(name);
  });
}

thrum_status thrum_instance_collect(thrum_instance* instance, thrum_error** error) {
  return guard(THRUM_ERROR_FAULT, error, [&] {
    require(instance, "instance");
    const auto faults = instance->collect();
    std::string names;
    for (const std::string& path : faults.non_finite) {
      names += fmt::format("{}'{}'", names.empty() ? "" : ", ", path);
    }
    std::string causes = faults.failure;
    if (!causes.empty() && !names.empty()) causes += "; ";
    if (!names.empty()) causes += "went non-finite, and was silenced and reset: " + names;
    if (!causes.empty()) throw Failure(THRUM_ERROR_FAULT, causes);
  });
}

thrum_status thrum_instance_set_offline(thrum_instance* instance, int offline) {
  if (instance == nullptr) return THRUM_ERROR_ARGUMENT;
  instance->set_render_mode(offline != 0 ? thrum::RenderMode::kOffline
                                         : thrum::RenderMode::kRealtime);
  return THRUM_OK;
}

thrum_status thrum_instance_prepare(thrum_instance* instance, thrum_error** error) {
  return guard(THRUM_ERROR_FAULT, error, [&] {
    require(instance, "instance");
    instance->prepare();
  });
}

thrum_status thrum_instance_get_reused_takes(thrum_instance* instance, int64_t* count) {
  return guard(THRUM_ERROR_INTERNAL, nullptr, [&] {
    require(instance, "instance");
    require(count, "count");
    *count = instance->reused_takes();
  });
}
