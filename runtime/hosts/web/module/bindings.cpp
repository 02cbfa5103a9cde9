// The calls of the C API that take structs or callbacks, in a form that JavaScript can make.
#include <fmt/core.h>

#include <cmath>

#include "base/json.h"
#include "graph/engine/instance.h"
#include "runtime/hosts/c/handles.h"
#include "runtime/hosts/web/module/host.h"

namespace thrum::web {
namespace {

std::string json_number(double value) {
  return std::isfinite(value) ? fmt::format("{}", value) : "null";
}

std::string input_json(const Input& input) {
  constexpr const char* kTypes[] = {"number", "trigger", "choice", "audio"};
  return fmt::format(
      R"({{"name": {}, "type": "{}", "about": {}, "unit": {}, "default": {}, "min": {}, "max": {},
"options": {}}})",
      json_string(input.name), kTypes[static_cast<int>(input.type)], json_string(input.about),
      json_string(unit_name(input.unit)), json_number(input.default_value),
      json_number(input.range.min), json_number(input.range.max),
      json_array(input.options, json_string));
}

std::string preset_json(const Preset& preset) {
  const auto value_json = [](std::optional<double> value) {
    return json_number(value.value_or(NAN));
  };
  return fmt::format(R"({{"name": {}, "values": {}}})", json_string(preset.name),
                     json_array(preset.values, value_json));
}

std::string patch_json(const std::shared_ptr<const Program>& program) {
  return fmt::format(
      R"({{"name": {}, "about": {}, "rate": {}, "duration": {}, "latencyFrames": {}, "endless": {},
"inputs": {}, "presets": {}, "outputs": {}, "files": {}, "warnings": {}}})",
      json_string(program->name), json_string(program->about), program->rate,
      json_number(program->duration_seconds.value_or(NAN)), program->latency_frames,
      Instance(program, 0, RenderMode::kOffline).endless(), json_array(program->inputs, input_json),
      json_array(program->presets, preset_json), json_array(program->outputs, json_string),
      json_array(program->files, json_string), json_array(program->warnings, json_string));
}

}  // namespace
}  // namespace thrum::web

extern "C" {

THRUM_API thrum_status thrum_web_load(const char* path, double rate, const char* const* settings,
                                      size_t setting_count, const char* preset, size_t max_events,
                                      thrum_patch** patch, thrum_error** error) {
  const thrum_load_options options{.struct_size = sizeof options,
                                   .settings = settings,
                                   .setting_count = setting_count,
                                   .read = host_read,
                                   .user = nullptr,
                                   .max_events = max_events,
                                   .preset = preset,
                                   .manual_workers = 1};
  return thrum_patch_load(path, rate, &options, patch, error);
}

// Gives host_text() the patch's description, as JSON.
THRUM_API thrum_status thrum_web_describe(const thrum_patch* patch, thrum_error** error) {
  return thrum::api::guard(THRUM_ERROR_PATCH, error, [&] {
    host_text(nullptr, thrum::web::patch_json(patch->program).c_str());
  });
}

// Gives host_write() the sound, and host_text() the warnings.
THRUM_API thrum_status thrum_web_render(const thrum_patch* patch, uint64_t seed, double seconds,
                                        const char* score_path, const float* const* input,
                                        size_t input_channel_count, size_t input_frames,
                                        thrum_error** error) {
  const thrum_render_options options{.struct_size = sizeof options,
                                     .duration_seconds = seconds,
                                     .score_path = score_path,
                                     .input_path = nullptr,
                                     .input = input,
                                     .input_channel_count = input_channel_count,
                                     .input_frames = input_frames,
                                     .warn = host_text};
  return thrum_patch_render(patch, seed, &options, host_write, nullptr, error);
}

}  // extern "C"
