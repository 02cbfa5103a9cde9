// The C API's functions that load and describe a patch.
#include <fmt/core.h>

#include <cmath>

#include "base/limits.h"
#include "base/os/thread.h"
#include "nodes/registry.h"
#include "runtime/hosts/c/handles.h"
#include "runtime/installation.h"
#include "runtime/locate.h"
#include "runtime/offline/audio_feed.h"

struct thrum_file {
  std::string bytes;
  std::string trouble;  // with a piece, which the callback may have overlooked
};

namespace thrum::api {
namespace {

constexpr std::size_t kDefaultEvents = 512;
constexpr std::size_t kMaxEvents = 1 << 20;
constexpr std::size_t kFirstOptionsSize = offsetof(thrum_load_options, max_events) + sizeof(size_t);

static_assert(THRUM_INPUT_NUMBER == static_cast<int>(Input::Type::kNumber) &&
              THRUM_INPUT_TRIGGER == static_cast<int>(Input::Type::kTrigger) &&
              THRUM_INPUT_CHOICE == static_cast<int>(Input::Type::kChoice) &&
              THRUM_INPUT_AUDIO == static_cast<int>(Input::Type::kAudio));

std::string read_through(const thrum_load_options& options, const std::string& path) {
  if (options.read == nullptr) return read_file(path);
  thrum_file file;
  if (options.read(options.user, path.c_str(), &file) != 0 && file.trouble.empty()) {
    file.trouble = "the host's callback does not have it";
  }
  if (!file.trouble.empty()) throw Error(fmt::format("cannot read '{}': {}", path, file.trouble));
  return std::move(file.bytes);
}

const char* const* list(thrum_patch& patch, const std::vector<std::string>& texts) {
  std::vector<const char*>& pointers = patch.lists.emplace_back();
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  pointers.push_back(nullptr);
  return pointers.data();
}

void describe(thrum_patch& patch) {
  const Program& program = *patch.program;
  patch.info = {.name = program.name.c_str(),
                .about = program.about.c_str(),
                .rate = program.rate,
                .duration_seconds = program.duration_seconds.value_or(0),
                .latency_frames = program.latency_frames,
                .input_count = static_cast<int>(program.inputs.size()),
                .audio_input_count = static_cast<int>(count_audio_inputs(program)),
                .output_count = static_cast<int>(program.outputs.size()),
                .outputs = list(patch, program.outputs),
                .file_count = static_cast<int>(program.files.size()),
                .warning_count = static_cast<int>(program.warnings.size()),
                .files = list(patch, program.files),
                .warnings = list(patch, program.warnings),
                .preset_count = static_cast<int>(program.presets.size())};
  for (const Preset& preset : program.presets) {
    std::vector<float>& values = patch.preset_values.emplace_back();
    for (const auto& value : preset.values)
      values.push_back(static_cast<float>(value.value_or(NAN)));
    patch.presets.push_back({preset.name.c_str(), values.data()});
  }
  for (const Input& input : program.inputs) {
    patch.inputs.push_back({.name = input.name.c_str(),
                            .about = input.about.c_str(),
                            .unit = unit_name(input.unit).data(),  // of a literal
                            .type = static_cast<int>(input.type),
                            .option_count = static_cast<int>(input.options.size()),
                            .options = list(patch, input.options),
                            .default_value = static_cast<float>(input.default_value),
                            .min = static_cast<float>(input.range.min),
                            .max = static_cast<float>(input.range.max)});
  }
}

std::vector<std::string> settings_of(const thrum_load_options& options) {
  std::vector<std::string> settings;
  for (std::size_t i = 0; i < options.setting_count; ++i) {
    require(options.settings, "settings");
    require(options.settings[i], "a setting");
    settings.emplace_back(options.settings[i]);
  }
  return settings;
}

// With no `text`, the patch is read from `path`.
thrum_patch* load(std::optional<std::string_view> text, std::string path, double rate,
                  const thrum_load_options* given) {
  const thrum_load_options options = read_options(given, kFirstOptionsSize);
  if (options.max_events > kMaxEvents) {
    throw Failure(THRUM_ERROR_ARGUMENT, fmt::format("max_events is above {}", kMaxEvents));
  }
  if (!(rate >= kMinRate && rate <= kMaxRate)) {
    throw Failure(THRUM_ERROR_VALUE,
                  fmt::format("the rate must be {} to {} Hz, not {}", kMinRate, kMaxRate, rate));
  }
  CompileOptions compile{.rate = rate, .settings = settings_of(options)};
  if (options.preset != nullptr) compile.preset = options.preset;
  if (options.read == nullptr) compile.locate = locate_or_suggest;
  bool reading = true;  // the compiler rewords errors, so their type cannot tell
  compile.read = [&](const std::string& file) {
    reading = true;
    std::string bytes = read_through(options, file);
    reading = false;
    return bytes;
  };
  auto patch = std::make_unique<thrum_patch>();
  const bool manual = options.manual_workers != 0 || !os::kHasThreads;
  const ManualWorkers::Scope scope(manual ? &patch->workers : nullptr);
  try {
    if (!text && options.read == nullptr) path = find_patch(path);
    reading = false;
    patch->program = text ? compile_text(*text, path, builtin_nodes(), compile)
                          : compile_file(path, builtin_nodes(), compile);
  } catch (const Error& error) {
    throw Failure(reading ? THRUM_ERROR_FILE : THRUM_ERROR_PATCH, error.what());
  }
  patch->max_events = options.max_events != 0 ? options.max_events : kDefaultEvents;
  describe(*patch);
  return patch.release();
}

}  // namespace
}  // namespace thrum::api

using thrum::api::Failure;
using thrum::api::guard;
using thrum::api::require;

thrum_status thrum_file_append(thrum_file* file, const void* bytes, size_t size) {
  if (file == nullptr) return THRUM_ERROR_ARGUMENT;
  const thrum_status status = guard(THRUM_ERROR_FILE, nullptr, [&] {
    if (size == 0) return;
    require(bytes, "bytes");
    if (size > thrum::kMaxFileBytes - file->bytes.size()) throw thrum::Error("");
    file->bytes.append(static_cast<const char*>(bytes), size);
  });
  // Both are short enough to need no memory.
  if (status != THRUM_OK) file->trouble = bytes == nullptr ? "a piece is null" : "it is too large";
  return status;
}

thrum_status thrum_patch_load(const char* path, double rate, const thrum_load_options* options,
                              thrum_patch** patch, thrum_error** error) {
  return guard(THRUM_ERROR_PATCH, error, [&] {
    require(patch, "patch");
    *patch = nullptr;
    require(path, "path");
    *patch = thrum::api::load(std::nullopt, path, rate, options);
  });
}

thrum_status thrum_patch_load_memory(const void* bytes, size_t size, const char* path, double rate,
                                     const thrum_load_options* options, thrum_patch** patch,
                                     thrum_error** error) {
  return guard(THRUM_ERROR_PATCH, error, [&] {
    require(patch, "patch");
    *patch = nullptr;
    require(bytes, "bytes");
    *patch = thrum::api::load(std::string_view(static_cast<const char*>(bytes), size),
                              path != nullptr ? path : "patch.yaml", rate, options);
  });
}

void thrum_patch_free(thrum_patch* patch) { delete patch; }

thrum_status thrum_patch_get_info(const thrum_patch* patch, const thrum_patch_info** info) {
  if (info != nullptr) *info = nullptr;
  if (patch == nullptr || info == nullptr) return THRUM_ERROR_ARGUMENT;
  *info = &patch->info;
  return THRUM_OK;
}

thrum_status thrum_patch_get_input(const thrum_patch* patch, int input,
                                   const thrum_input_info** info) {
  if (info != nullptr) *info = nullptr;
  if (patch == nullptr || info == nullptr) return THRUM_ERROR_ARGUMENT;
  if (input < 0 || input >= patch->info.input_count) return THRUM_ERROR_INPUT;
  *info = &patch->inputs[input];
  return THRUM_OK;
}

thrum_status thrum_patch_find_input(const thrum_patch* patch, const char* name, int* input,
                                    thrum_error** error) {
  return guard(THRUM_ERROR_INPUT, error, [&] {
    require(input, "input");
    *input = -1;
    require(patch, "patch");
    require(name, "name");
    *input = thrum::find_input(patch->program->inputs, name);
  });
}

thrum_status thrum_patch_get_preset(const thrum_patch* patch, int preset,
                                    const thrum_preset_info** info) {
  if (info != nullptr) *info = nullptr;
  if (patch == nullptr || info == nullptr) return THRUM_ERROR_ARGUMENT;
  if (preset < 0 || preset >= patch->info.preset_count) return THRUM_ERROR_VALUE;
  *info = &patch->presets[preset];
  return THRUM_OK;
}

thrum_status thrum_patch_find_preset(const thrum_patch* patch, const char* name, int* preset,
                                     thrum_error** error) {
  return guard(THRUM_ERROR_VALUE, error, [&] {
    require(preset, "preset");
    *preset = -1;
    require(patch, "patch");
    require(name, "name");
    *preset = thrum::find_preset(patch->program->presets, name);
  });
}

thrum_status thrum_patch_parse_value(const thrum_patch* patch, int input, const char* text,
                                     float* value, thrum_error** error) {
  return guard(THRUM_ERROR_VALUE, error, [&] {
    require(patch, "patch");
    require(text, "text");
    require(value, "value");
    if (input < 0 || input >= patch->info.input_count) {
      throw Failure(THRUM_ERROR_INPUT, fmt::format("the patch has no input number {}", input));
    }
    *value = static_cast<float>(patch->program->inputs[input].parse(text));
  });
}

thrum_status thrum_patch_work(const thrum_patch* patch, int* worked) {
  return guard(THRUM_ERROR_INTERNAL, nullptr, [&] {
    require(worked, "worked");
    *worked = 0;
    require(patch, "patch");
    *worked = patch->workers.work() ? 1 : 0;
  });
}
