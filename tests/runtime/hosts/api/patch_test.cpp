// Loading, describing and rendering a patch through the C API.
#include <array>
#include <cmath>
#include <locale>
#include <map>

#include "handles.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Files = std::map<std::string, std::string>;

template <class Options>
Options defaults() {
  Options options{};
  options.struct_size = sizeof options;
  return options;
}

// A byte at a time.
int read_from(void* files, const char* path, thrum_file* file) {
  const auto found = static_cast<Files*>(files)->find(path);
  if (found == static_cast<Files*>(files)->end()) return 1;
  for (const char& byte : found->second) thrum_file_append(file, &byte, 1);
  return 0;
}

std::pair<thrum_status, std::string> failure(const std::string& text,
                                             const thrum_load_options* options = nullptr,
                                             double rate = 48000) {
  auto* patch = reinterpret_cast<thrum_patch*>(&rate);
  thrum_error* error = nullptr;
  const thrum_status status =
      thrum_patch_load_memory(text.data(), text.size(), nullptr, rate, options, &patch, &error);
  EXPECT_EQ(patch, nullptr);
  return {status, take_message(error)};
}

TEST(ApiPatch, TheHeaderAndTheLibraryHaveOneVersion) {
  EXPECT_EQ(thrum_version(), std::to_string(THRUM_VERSION_MAJOR) + '.' +
                                 std::to_string(THRUM_VERSION_MINOR) + '.' +
                                 std::to_string(THRUM_VERSION_PATCH));
}

TEST(ApiPatch, ListsItsInputsWithNamesRangesAndOptions) {
  const PatchHandle patch = load(R"(
name: Door
inputs:
  slam: {type: trigger, about: Shuts it}
  ring: {default: 250 ms, min: 0.1}
  wood: {type: choice, options: [oak, pine], default: pine}
  room: {type: audio}
nodes: {top: {type: limiter, in: room, lookahead: 1 ms}, spare: {type: noise}}
outputs: {left: top, right: ring + wood}
)");
  const thrum_patch_info* info = nullptr;
  ASSERT_EQ(thrum_patch_get_info(patch.get(), &info), THRUM_OK);
  EXPECT_STREQ(info->name, "Door");
  EXPECT_THAT((std::array{info->input_count, info->audio_input_count, info->output_count,
                          info->latency_frames, info->file_count, info->warning_count}),
              ElementsAre(4, 1, 2, 48, 1, 1));
  EXPECT_STREQ(info->outputs[1], "right");
  EXPECT_THAT(info->warnings[0], HasSubstr("'spare' reaches no output"));

  const thrum_input_info* input = nullptr;
  ASSERT_EQ(thrum_patch_get_input(patch.get(), 0, &input), THRUM_OK);
  EXPECT_EQ(input->type, THRUM_INPUT_TRIGGER);
  EXPECT_STREQ(input->about, "Shuts it");
  ASSERT_EQ(thrum_patch_get_input(patch.get(), 1, &input), THRUM_OK);
  EXPECT_STREQ(input->unit, "s");
  EXPECT_THAT((std::array{input->default_value, input->min, input->max}),
              ElementsAre(0.25, 0.1F, INFINITY));
  ASSERT_EQ(thrum_patch_get_input(patch.get(), 2, &input), THRUM_OK);
  EXPECT_EQ(input->option_count, 2);
  EXPECT_STREQ(input->options[std::lround(input->default_value)], "pine");
  EXPECT_STREQ(input->unit, "");

  float value = 0;
  EXPECT_EQ(thrum_patch_parse_value(patch.get(), 1, "500 ms", &value, nullptr), THRUM_OK);
  EXPECT_EQ(value, 0.5);
  EXPECT_EQ(thrum_patch_parse_value(patch.get(), 2, "elm", &value, nullptr), THRUM_ERROR_VALUE);
  int index = 0;
  thrum_error* error = nullptr;
  EXPECT_EQ(thrum_patch_find_input(patch.get(), "rong", &index, &error), THRUM_ERROR_INPUT);
  EXPECT_THAT(take_message(error), HasSubstr("did you mean 'ring'"));
  for (const int bad : {index, 4, INT32_MIN}) {
    EXPECT_EQ(thrum_patch_get_input(patch.get(), bad, &input), THRUM_ERROR_INPUT);
    EXPECT_EQ(thrum_patch_parse_value(patch.get(), bad, "1", &value, nullptr), THRUM_ERROR_INPUT);
  }
}

TEST(ApiPatch, ReadsEveryFileThroughTheCallbackAndAppliesSettings) {
  Files files{{"shared/sub.yaml",
               "thrum: 1\nnodes: {s: {type: sample_player, file: a.wav}}\noutputs: {out: s}"},
              {"shared/a.wav", wav_bytes({{0.5, 0.25, 0.125}}, 48000)}};
  const char* setting = "level=2";
  auto options = defaults<thrum_load_options>();
  options.read = read_from;
  options.user = &files;
  options.settings = &setting;
  options.setting_count = 1;
  const std::string body =
      "inputs: {level: {}}\nnodes: {p: {type: patch, file: ../shared/sub.yaml}}\n"
      "outputs: {out: p * level}";
  // The instance outlives its patch.
  EXPECT_THAT(next(create(load(body, &options)), 4), ElementsAre(1, 0.5, 0.25, 0));

  files["main.yaml"] =
      "thrum: 1\nnodes: {p: {type: patch, file: shared/sub.yaml}}\noutputs: {o: p}";
  files.erase("shared/a.wav");
  options.setting_count = 0;
  thrum_patch* patch = nullptr;
  thrum_error* error = nullptr;
  EXPECT_EQ(thrum_patch_load("main.yaml", 48000, &options, &patch, &error), THRUM_ERROR_FILE);
  EXPECT_THAT(take_message(error), HasSubstr("shared/sub.yaml:2:40: cannot read 'shared/a.wav'"));
}

TEST(ApiPatch, FindsTheLibraryByName) {
  for (const char* name : {"impacts/glass", "impacts/glass.yaml"}) {
    thrum_patch* patch = nullptr;
    EXPECT_EQ(thrum_patch_load(name, 44100, nullptr, &patch, nullptr), THRUM_OK);
    thrum_patch_free(patch);
  }
  thrum_patch* patch = nullptr;
  thrum_error* error = nullptr;
  EXPECT_EQ(thrum_patch_load("impacts/glas", 44100, nullptr, &patch, &error), THRUM_ERROR_FILE);
  EXPECT_THAT(take_message(error), HasSubstr("did you mean 'impacts/glass'"));
  EXPECT_EQ(thrum_patch_load("./impacts/glass", 44100, nullptr, &patch, nullptr), THRUM_ERROR_FILE);
}

TEST(ApiPatch, BrokenPatchesAndOptionsAreErrors) {
  const std::string good = "thrum: 1\nnodes: {n: {type: noise}}\noutputs: {out: n}\n";
  const auto [status, message] = failure("thrum: 1\noutputs: {out: nothing}");
  EXPECT_EQ(status, THRUM_ERROR_PATCH);
  EXPECT_THAT(message, HasSubstr("patch.yaml:2:16: "));
  for (std::size_t size = 0; size + 1 < good.size(); ++size) {
    EXPECT_EQ(failure(good.substr(0, size)).first, THRUM_ERROR_PATCH) << size;
  }
  EXPECT_EQ(failure(std::string("\0\xff\x01", 3)).first, THRUM_ERROR_PATCH);
  for (const double rate : {0.0, -1.0, 1e9, double{NAN}}) {
    EXPECT_EQ(failure(good, nullptr, rate).first, THRUM_ERROR_VALUE);
  }
  thrum_load_options options{};
  EXPECT_EQ(failure(good, &options).first, THRUM_ERROR_ARGUMENT);
  options = defaults<thrum_load_options>();
  options.setting_count = 1;
  EXPECT_EQ(failure(good, &options).first, THRUM_ERROR_ARGUMENT);

  const std::string named = "thrum: 1\nnodes: {p: {type: patch, file: a}}\noutputs: {out: p}";
  options = defaults<thrum_load_options>();
  options.read = [](void*, const char*, thrum_file*) -> int { throw 1; };
  EXPECT_EQ(failure(named, &options).first, THRUM_ERROR_INTERNAL);
  options.read = [](void*, const char*, thrum_file* file) {
    EXPECT_EQ(thrum_file_append(file, nullptr, 1), THRUM_ERROR_ARGUMENT);
    return 0;
  };
  EXPECT_EQ(failure(named, &options).first, THRUM_ERROR_FILE);
}

TEST(ApiPatch, TakesALaterReleasesOptionsUnlessTheyAreUsed) {
  struct {
    thrum_load_options known;
    std::size_t added;
  } later{};
  later.known.struct_size = sizeof later;
  EXPECT_NE(load("outputs: {out: 1}", &later.known), nullptr);
  later.added = 1;
  EXPECT_THAT(failure("thrum: 1\noutputs: {out: 1}", &later.known).second, HasSubstr("later"));
}

TEST(ApiPatch, IgnoresTheGlobalCppLocale) {
  struct German : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new German));
  EXPECT_THAT(next(create(load("inputs: {x: {default: 0.125}}\noutputs: {out: x + 1.500}")), 1),
              ElementsAre(1.625));
  std::locale::global(before);
}

TEST(ApiPatch, RendersSamplesFromMemoryAndCanBeCancelled) {
  const PatchHandle patch = load("inputs: {x: {type: audio}}\noutputs: {out: 2 * x}");
  const std::array<float, 3> left{1, 0, 3};
  const std::array<float, 3> right{3, 0, 5};
  const std::array channels{left.data(), right.data()};
  auto options = defaults<thrum_render_options>();
  options.input = channels.data();
  options.input_channel_count = 2;
  options.input_frames = 3;
  const auto keep = [](void* user, const float* const* out, int /*count*/, int frames) {
    auto& samples = *static_cast<std::vector<float>*>(user);
    samples.insert(samples.end(), out[0], out[0] + frames);
    return samples.size() > 10000 ? 1 : 0;
  };
  std::vector<float> made;
  EXPECT_EQ(thrum_patch_render(patch.get(), 0, &options, keep, &made, nullptr), THRUM_OK);
  EXPECT_THAT(made, ElementsAre(4, 0, 8));
  options.duration_seconds = 3600;
  EXPECT_EQ(thrum_patch_render(patch.get(), 0, &options, keep, &made, nullptr),
            THRUM_ERROR_CANCELLED);
  options.duration_seconds = NAN;
  EXPECT_EQ(thrum_patch_render(patch.get(), 0, &options, keep, &made, nullptr), THRUM_ERROR_VALUE);
  options.input = nullptr;
  EXPECT_EQ(thrum_patch_render(patch.get(), 0, &options, keep, &made, nullptr),
            THRUM_ERROR_ARGUMENT);
}

TEST(ApiPatch, EveryPointerMayBeNull) {
  const PatchHandle owned = load("inputs: {x: {}}\noutputs: {out: x}");
  const InstanceHandle playing = create(owned);
  thrum_patch* patch = owned.get();
  thrum_instance* instance = playing.get();
  thrum_patch* new_patch = nullptr;
  thrum_instance* new_instance = nullptr;
  const thrum_patch_info* info = nullptr;
  const thrum_input_info* input = nullptr;
  const std::array<std::uint8_t, 3> note{0x90, 60, 1};
  const auto write = [](void*, const float* const*, int, int) { return 0; };
  int number = 0;
  float value = 0;
  EXPECT_THAT(
      (std::array{thrum_file_append(nullptr, "", 0),
                  thrum_patch_load(nullptr, 48000, nullptr, &new_patch, nullptr),
                  thrum_patch_load("impacts/glass", 48000, nullptr, nullptr, nullptr),
                  thrum_patch_load_memory(nullptr, 9, "", 48000, nullptr, &new_patch, nullptr),
                  thrum_patch_load_memory("", 0, "", 48000, nullptr, nullptr, nullptr),
                  thrum_patch_get_info(nullptr, &info),
                  thrum_patch_get_info(patch, nullptr),
                  thrum_patch_get_input(nullptr, 0, &input),
                  thrum_patch_get_input(patch, 0, nullptr),
                  thrum_patch_find_input(nullptr, "x", &number, nullptr),
                  thrum_patch_find_input(patch, nullptr, &number, nullptr),
                  thrum_patch_find_input(patch, "x", nullptr, nullptr),
                  thrum_patch_parse_value(nullptr, 0, "1", &value, nullptr),
                  thrum_patch_parse_value(patch, 0, nullptr, &value, nullptr),
                  thrum_patch_parse_value(patch, 0, "1", nullptr, nullptr),
                  thrum_patch_render(nullptr, 0, nullptr, write, nullptr, nullptr),
                  thrum_patch_render(patch, 0, nullptr, nullptr, nullptr, nullptr),
                  thrum_instance_create(nullptr, 0, &new_instance, nullptr),
                  thrum_instance_create(patch, 0, nullptr, nullptr),
                  thrum_instance_set(nullptr, 0, 1, 0),
                  thrum_instance_glide(nullptr, 0, 1, 1, 0),
                  thrum_instance_fire(nullptr, 0, 1, 0),
                  thrum_instance_send_midi(nullptr, note.data(), 3, 0),
                  thrum_instance_send_midi(instance, nullptr, 3, 0),
                  thrum_instance_reset(nullptr, 0),
                  thrum_instance_process(nullptr, nullptr, 0, nullptr, 0, 1),
                  thrum_instance_process(instance, nullptr, 1, nullptr, 0, 1),
                  thrum_instance_process(instance, nullptr, 0, nullptr, 1, 1),
                  thrum_instance_is_silent(nullptr, &number),
                  thrum_instance_is_silent(instance, nullptr),
                  thrum_instance_reload(nullptr, patch, nullptr),
                  thrum_instance_reload(instance, nullptr, nullptr),
                  thrum_instance_find_input(nullptr, "x", &number, nullptr),
                  thrum_instance_find_input(instance, nullptr, &number, nullptr),
                  thrum_instance_find_input(instance, "x", nullptr, nullptr),
                  thrum_instance_collect(nullptr, nullptr)}),
      testing::Each(THRUM_ERROR_ARGUMENT));
  thrum_patch_free(nullptr);
  thrum_instance_free(nullptr);
  thrum_error_free(nullptr);
  EXPECT_STRNE(thrum_error_message(nullptr), "");
  for (const int status : {-1, 0, 10, 11, INT32_MAX})
    EXPECT_STRNE(thrum_status_message(status), "");
}

}  // namespace
}  // namespace thrum::test
